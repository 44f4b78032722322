// SPDX-License-Identifier: GPL-2.0

//! Keeps lasting trouble from flooding the log.

use crate::{
    model::time::{Delta, Instant},
    time,
};

const INTERVAL: Delta = Delta::from_millis(10_000);

/// Lets some messages through in each [`INTERVAL`].
#[derive(Default)]
pub(crate) struct RateLimit {
    interval_end: Option<Instant>,
    count: u8,
}

impl RateLimit {
    /// Whether a message is among the first `burst` of its interval.
    pub(crate) fn allows(&mut self, burst: u8) -> bool {
        let now = time::now();
        if self.interval_end.is_none_or(|end| end <= now) {
            self.interval_end = Some(now + INTERVAL);
            self.count = 0;
        }
        self.count = self.count.saturating_add(1);
        self.count <= burst
    }
}
