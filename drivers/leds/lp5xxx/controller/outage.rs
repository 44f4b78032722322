// SPDX-License-Identifier: GPL-2.0

//! When to try a chip again that cannot be reached.

use crate::time::{self, Instant};
use kernel::prelude::*;

/// The wait before a retry doubles from the first of these to the second. So it is never much
/// longer than the outage has lasted.
const FIRST_MS: u32 = 10;
const LONGEST_MS: u32 = 2000;

/// How many callers who wait for the chip get a try of their own, ahead of the retry.
const SPARE_TRIES: u8 = 3;

/// Each retry after a wait this long earns one more of those.
const EARNING_MS: u32 = 300;

/// The time from a failure to the next success.
pub(super) struct Outage {
    /// What the last try gave.
    pub(super) error: Error,
    wait_ms: u32,
    due: Instant,
    spare_tries: u8,
}

impl Outage {
    pub(super) fn new(error: Error) -> Self {
        Self {
            error,
            wait_ms: FIRST_MS,
            due: time::in_ms(FIRST_MS),
            spare_tries: SPARE_TRIES,
        }
    }

    /// How long it is until the retry, unless that is due.
    pub(super) fn ms_left(&self) -> Option<u32> {
        time::ms_until(self.due)
    }

    /// Notes that the retry has failed too.
    pub(super) fn back_off(&mut self) {
        if self.wait_ms >= EARNING_MS {
            self.spare_tries = SPARE_TRIES.min(self.spare_tries + 1);
        }
        self.wait_ms = LONGEST_MS.min(2 * self.wait_ms);
        self.due = time::in_ms(self.wait_ms);
    }

    /// Lets a caller try the chip now, or gives it the last error.
    pub(super) fn spare_try(&mut self) -> Result {
        self.spare_tries = self.spare_tries.checked_sub(1).ok_or(self.error)?;
        Ok(())
    }
}
