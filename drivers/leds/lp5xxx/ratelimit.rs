// SPDX-License-Identifier: GPL-2.0

//! Keeps lasting trouble from flooding the log.

use crate::time::{self, Instant};

const INTERVAL_MS: u32 = 10_000;

/// Lets `BURST` messages through in each [`INTERVAL_MS`].
#[derive(Default)]
pub(crate) struct RateLimit<const BURST: u8> {
    interval_end: Option<Instant>,
    count: u8,
}

impl<const BURST: u8> RateLimit<BURST> {
    pub(crate) fn allows(&mut self) -> bool {
        if self.interval_end.and_then(time::ms_until).is_none() {
            self.interval_end = Some(time::in_ms(INTERVAL_MS));
            self.count = 0;
        }
        self.count = self.count.saturating_add(1);
        self.count <= BURST
    }
}
