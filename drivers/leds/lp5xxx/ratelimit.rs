// SPDX-License-Identifier: GPL-2.0

//! Keeps lasting trouble from flooding the log.

use crate::time::{self, Instant};

const INTERVAL_MS: u32 = 10_000;

/// Lets some messages through in each [`INTERVAL_MS`].
#[derive(Default)]
pub(crate) struct RateLimit {
    interval_end: Option<Instant>,
    count: u8,
}

impl RateLimit {
    /// Whether a message is among the first `burst` of its interval.
    pub(crate) fn allows(&mut self, burst: u8) -> bool {
        if self.interval_end.and_then(time::ms_until).is_none() {
            self.interval_end = Some(time::in_ms(INTERVAL_MS));
            self.count = 0;
        }
        self.count = self.count.saturating_add(1);
        self.count <= burst
    }
}
