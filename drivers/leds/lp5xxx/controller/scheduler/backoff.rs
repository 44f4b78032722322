// SPDX-License-Identifier: GPL-2.0

//! When to try a chip again that cannot be reached.

use crate::model::time::{Delta, Instant};

/// The wait before a retry doubles from `FIRST_MS` to `LONGEST_MS`, and so is never much longer
/// than the outage has lasted.
const FIRST_MS: u32 = 10;
const LONGEST_MS: u32 = 2000;

/// How many synchronous callers may try the chip themselves, ahead of the retry.
const SYNC_RETRIES: u8 = 3;

/// Each failed retry that followed a wait of at least this length allows one more synchronous
/// caller, up to [`SYNC_RETRIES`].
const REFILL_MS: u32 = 300;

/// A chip may hang in a way that only its EN pin clears. EN is cycled at the first retry that comes
/// this long after the outage began. The wait then doubles, up to `LONGEST_CYCLE_MS`.
const FIRST_CYCLE_MS: u32 = 5000;
const LONGEST_CYCLE_MS: u32 = 60_000;

/// The state of an outage, which lasts from a failure to the next success.
#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) struct Backoff<E> {
    pub(super) last_error: E,
    wait_ms: u32,
    due: Instant,
    sync_retries: u8,
    cycle_wait_ms: u32,
    cycle_due: Instant,
}

impl<E: Copy> Backoff<E> {
    pub(super) fn new(error: E, now: Instant) -> Self {
        Self {
            last_error: error,
            wait_ms: FIRST_MS,
            due: now + Delta::from_millis(FIRST_MS),
            sync_retries: SYNC_RETRIES,
            cycle_wait_ms: FIRST_CYCLE_MS,
            cycle_due: now + Delta::from_millis(FIRST_CYCLE_MS),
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

    /// Whether it is time to cycle EN. If so, the caller does that.
    pub(super) fn take_enable_cycle(&mut self, now: Instant) -> bool {
        let is_due = self.cycle_due <= now;
        if is_due {
            self.cycle_wait_ms = LONGEST_CYCLE_MS.min(2 * self.cycle_wait_ms);
            self.cycle_due = now + Delta::from_millis(self.cycle_wait_ms);
        }
        is_due
    }

    /// Lets a caller try the chip now, or gives it the last error.
    pub(super) fn take_sync_retry(&mut self) -> Result<(), E> {
        self.sync_retries = self.sync_retries.checked_sub(1).ok_or(self.last_error)?;
        Ok(())
    }
}
