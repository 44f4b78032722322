// SPDX-License-Identifier: GPL-2.0

//! Keeps lasting trouble from flooding the log.

use kernel::time::{Delta, Instant, Monotonic};

/// The least time between two messages about the same kind of trouble.
const LOG_INTERVAL: Delta = Delta::from_secs(10);

/// Lets one message through every [`LOG_INTERVAL`].
#[derive(Default)]
pub(super) struct RateLimit(Option<Instant<Monotonic>>);

impl RateLimit {
    pub(super) fn allows(&mut self) -> bool {
        let allowed = self.0.is_none_or(|last| last.elapsed() >= LOG_INTERVAL);
        if allowed {
            self.0 = Some(Instant::now());
        }
        allowed
    }
}
