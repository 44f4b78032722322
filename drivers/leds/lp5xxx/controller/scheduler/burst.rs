// SPDX-License-Identifier: GPL-2.0

//! Gathers the writes of a program that sets a chip's LEDs one after another.
//!
//! The first write of a burst is due at once. The rest are due when every LED has been written,
//! when the writes pause for [`PAUSE`], or [`LONGEST_WAIT`] after the oldest of them.

use crate::model::{
    board::OutputSet,
    time::{Delta, Instant},
};

/// Several times what a write to sysfs takes on a slow CPU.
const PAUSE: Delta = Delta::from_micros(200);

/// The manual promises 1 ms, which leaves the workqueue 100 us to start the flush.
const LONGEST_WAIT: Delta = Delta::from_micros(900);

#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) struct Burst {
    /// The chip's number of LEDs.
    led_count: usize,
    written: OutputSet,
    written_count: usize,
    /// A write from then on begins another burst.
    ends: Instant,
    /// When the changes that no flush has taken yet are due, even if the writes go on.
    deadline: Option<Instant>,
}

impl Burst {
    pub(super) fn new(led_count: usize) -> Self {
        Self {
            led_count,
            written: OutputSet::EMPTY,
            written_count: 0,
            ends: Instant::BOOT,
            deadline: None,
        }
    }

    /// Notes a change of the LED with the index `led`.
    pub(super) fn add(&mut self, led: usize, now: Instant) {
        // A program that writes one LED over and over has nothing to gather.
        let starts_over = self.deadline.is_none() && self.written.contains(led);
        let is_first = now >= self.ends || starts_over;
        if is_first {
            self.written = OutputSet::EMPTY;
            self.written_count = 0;
        }
        if !self.written.contains(led) {
            self.written.insert(led);
            self.written_count += 1;
        }

        let is_last = self.written_count == self.led_count;
        self.ends = if is_last { now } else { now + PAUSE };
        if is_first || is_last {
            self.deadline = Some(Instant::BOOT);
        } else {
            self.deadline.get_or_insert(now + LONGEST_WAIT);
        }
    }

    pub(super) fn due(&self) -> Option<Instant> {
        self.deadline.map(|deadline| deadline.min(self.ends))
    }

    /// Notes that a flush has taken the changes.
    pub(super) fn clear(&mut self) {
        self.deadline = None;
    }
}
