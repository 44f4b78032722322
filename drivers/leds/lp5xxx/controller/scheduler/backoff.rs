// SPDX-License-Identifier: GPL-2.0

//! When to try a chip again that cannot be reached.

use crate::model::time::{Delta, Instant};

/// The wait before a retry doubles from `FIRST_MS` to `LONGEST_MS`, and so is never much longer
/// than the outage has lasted.
const FIRST_MS: u32 = 10;
const LONGEST_MS: u32 = 2000;

/// How many synchronous callers may try the chip themselves, ahead of the retry.
const SYNC_RETRIES: u8 = 3;

/// Each retry after a wait of this length gives back one of the [`SYNC_RETRIES`].
const REFILL_MS: u32 = 300;

/// The state of an outage, which lasts from a failure to the next success.
#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) struct Backoff<E> {
    pub(super) last_error: E,
    wait_ms: u32,
    due: Instant,
    sync_retries: u8,
}

impl<E: Copy> Backoff<E> {
    pub(super) fn new(error: E, now: Instant) -> Self {
        Self {
            last_error: error,
            wait_ms: FIRST_MS,
            due: now + Delta::from_millis(FIRST_MS),
            sync_retries: SYNC_RETRIES,
        }
    }

    pub(super) fn due(&self) -> Instant {
        self.due
    }

    pub(super) fn retry_failed(&mut self, now: Instant) {
        if self.wait_ms >= REFILL_MS {
            self.sync_retries = SYNC_RETRIES.min(self.sync_retries + 1);
        }
        self.wait_ms = LONGEST_MS.min(2 * self.wait_ms);
        self.due = now + Delta::from_millis(self.wait_ms);
    }

    /// Lets a caller try the chip now, or gives it the last error.
    pub(super) fn take_sync_retry(&mut self) -> Result<(), E> {
        self.sync_retries = self.sync_retries.checked_sub(1).ok_or(self.last_error)?;
        Ok(())
    }
}
