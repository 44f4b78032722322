// SPDX-License-Identifier: GPL-2.0

//! Gathers the writes of a program that sets a chip's LEDs one after another.
//!
//! Such writes form a *series*. The first write of a series is due at once. The others are due when
//! every LED has been written, or [`WINDOW`] after the oldest of them. Flushing each by itself would
//! cost more messages, and would take the CPU from the program.

use crate::model::{
    board::OutputSet,
    time::{Delta, Instant},
};

/// The manual promises 1 ms, which leaves the workqueue 100 us to start the flush.
const WINDOW: Delta = Delta::from_micros(900);

/// A write that comes this soon after a window belongs to the same series.
const OVERRUN: Delta = Delta::from_micros(300);

#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) struct Coalescer {
    /// The chip's number of LEDs.
    led_count: usize,
    written: OutputSet,
    written_count: usize,
    /// A write at or after this time begins another series.
    ends: Instant,
    /// When the changes that no flush has taken yet are due, if there are any.
    due: Option<Instant>,
}

impl Coalescer {
    pub(super) fn new(led_count: usize) -> Self {
        Self {
            led_count,
            written: OutputSet::EMPTY,
            written_count: 0,
            ends: Instant::BOOT,
            due: None,
        }
    }

    /// Notes a change of the LED with the index `led`. The `clock` is slow, so it is only
    /// read when nothing is due yet.
    pub(super) fn add(&mut self, led: usize, clock: impl FnOnce() -> Instant) {
        if self.due.is_none() {
            let now = clock();
            // A second write to the same LED means that the program has started its next round.
            if now >= self.ends || self.written.contains(led) {
                *self = Self::new(self.led_count);
                self.due = Some(Instant::BOOT);
                self.ends = now + WINDOW;
            } else {
                self.due = Some(now + WINDOW);
                self.ends = now + WINDOW + OVERRUN;
            }
        }

        if !self.written.contains(led) {
            self.written.insert(led);
            self.written_count += 1;
        }
        if self.written_count == self.led_count {
            self.due = Some(Instant::BOOT);
        }
    }

    pub(super) fn due(&self) -> Option<Instant> {
        self.due
    }

    /// Notes that a flush has taken the changes.
    pub(super) fn clear(&mut self) {
        self.due = None;
    }
}
