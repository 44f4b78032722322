// SPDX-License-Identifier: GPL-2.0

//! Time as plain numbers, so that the state machines can be given any time by a test.

use core::ops::Add;

/// A length of time, in nanoseconds.
#[derive(Clone, Copy, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(crate) struct Delta(i64);

impl Delta {
    pub(crate) const fn from_micros(microseconds: u32) -> Self {
        Self(microseconds as i64 * 1_000)
    }

    pub(crate) const fn from_millis(milliseconds: u32) -> Self {
        Self(milliseconds as i64 * 1_000_000)
    }
}

/// A reading of `CLOCK_MONOTONIC`, in nanoseconds.
#[derive(Clone, Copy, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(crate) struct Instant(pub(crate) i64);

impl Instant {
    /// No later than any reading, and so the deadline of what is due at once.
    pub(crate) const BOOT: Self = Self(0);
}

impl Add<Delta> for Instant {
    type Output = Self;

    fn add(self, delta: Delta) -> Self {
        Self(self.0.saturating_add(delta.0))
    }
}
