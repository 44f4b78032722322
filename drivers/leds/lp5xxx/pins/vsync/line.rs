// SPDX-License-Identifier: GPL-2.0

//! Decides when a VSYNC line is pulsed.
//!
//! A member, which is one chip, calls `begin_write` before each message and `end_write` after the
//! last of a frame. It then waits, still in its turn, until `next_step` says that a pulse has
//! latched the frame. Whichever waiter finds that no member holds the line pulses it for all.
//!
//! # Invariants
//!
//! - `next_step` gives `Latched` only after a pulse that followed the member's last write. The
//!   member has its turn until then, so nothing can overwrite the frame first.
//! - The line is not pulsed while a member that is not `Late` has part of a frame.
//! - A member holds up the line once in an outage. It is then `Late`, until the chip has taken
//!   a frame's worth of data again.
//!
//! # States
//!
//! | [`Stage`]     | Holds the line    | Event                    | Next          |
//! |---------------|-------------------|--------------------------|---------------|
//! | `Idle`        | No                | `reserve`, `begin_write` | `Writing`     |
//! | `Writing`     | Unless `Late`     | `end_write`, `withdraw`  | `Idle`        |
//! |               |                   | `fail`                   | `Interrupted` |
//! | `Interrupted` | While `Retrying`  | `reserve`, `begin_write` | `Writing`     |
//! |               |                   | `end_write`, `withdraw`  | `Idle`        |
//!
//! | [`Health`]    | Event                                             | Next       |
//! |---------------|---------------------------------------------------|------------|
//! | `Good`        | `fail`                                            | `Retrying` |
//! | Any           | Its bus makes no progress for [`STALL_TIME`]      | `Late`     |
//! | `Retrying`    | [`RETRY_TIME`] has passed, and it is not writing  | `Late`     |
//! | Any           | `end_write`, `withdraw`, `readmit`                | `Good`     |
//!
//! There is no I/O here, and the time is an argument, so `tests/host` searches the interleavings.

use crate::model::time::{Delta, Instant};
use core::ops::DerefMut;

/// Ten times the longest message at 100 kHz.
pub(crate) const STALL_TIME: Delta = Delta::from_millis(250);

/// How long a member that has failed in the middle of a frame has to finish it: two retries.
pub(crate) const RETRY_TIME: Delta = Delta::from_millis(50);

/// What the line needs to know of a member's bus.
pub(crate) trait Progress {
    /// If the member is in a transfer: when that began, or when the bus last finished one for any
    /// chip, whichever is later. A member that queues behind others on a slow bus is not stuck.
    fn waiting_since(&self) -> Option<Instant>;
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Stage {
    Idle,
    Writing,
    /// A write has failed, and the chip has part of a frame.
    Interrupted,
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Health {
    Good,
    Retrying { retry_deadline: Instant },
    Late,
}

#[derive(Clone, Eq, Hash, PartialEq)]
pub(crate) struct Member<P> {
    stage: Stage,
    health: Health,
    /// The chip has been written since its last pulse.
    needs_pulse: bool,
    /// The least time that the chip needs from one pulse to the next.
    frame_time: Delta,
    bus: P,
}

impl<P: Progress> Member<P> {
    pub(crate) fn new(frame_time: Delta, bus: P) -> Self {
        Self {
            stage: Stage::Idle,
            health: Health::Good,
            needs_pulse: false,
            frame_time,
            bus,
        }
    }

    /// Holds the line for a frame that is about to be written.
    pub(crate) fn reserve(&mut self, now: Instant) {
        self.expire(now);
        self.stage = Stage::Writing;
    }

    pub(crate) fn begin_write(&mut self, now: Instant) {
        self.reserve(now);
        self.needs_pulse = true;
    }

    pub(crate) fn end_write(&mut self) {
        self.stage = Stage::Idle;
        self.health = Health::Good;
    }

    /// As [`Self::end_write`], for a chip that is off or does not wait for VSYNC.
    pub(crate) fn withdraw(&mut self) {
        self.end_write();
        self.needs_pulse = false;
    }

    /// Lets a late member hold the line again. It has just taken a message as long as a frame's.
    pub(crate) fn readmit(&mut self) {
        self.health = Health::Good;
    }

    pub(crate) fn fail(&mut self, now: Instant) {
        if self.stage == Stage::Writing {
            self.stage = Stage::Interrupted;
        }
        if self.health == Health::Good {
            let retry_deadline = now + RETRY_TIME;
            self.health = Health::Retrying { retry_deadline };
        }
    }

    /// When to ask again whether the member has become late, or `None` if it has.
    pub(crate) fn late_at(&mut self, now: Instant) -> Option<Instant> {
        self.expire(now);
        self.deadline(now)
    }

    fn deadline(&self, now: Instant) -> Option<Instant> {
        let stall_deadline = self.bus.waiting_since().unwrap_or(now) + STALL_TIME;
        match (self.health, self.stage) {
            (Health::Late, _) => None,
            (Health::Good, _) | (_, Stage::Writing) => Some(stall_deadline),
            (Health::Retrying { retry_deadline }, _) => Some(retry_deadline),
        }
    }

    fn expire(&mut self, now: Instant) {
        if self.deadline(now).is_some_and(|deadline| deadline <= now) {
            self.health = Health::Late;
        }
    }

    /// Until when the member holds the line, as far as is known now.
    fn holds_until(&mut self, now: Instant) -> Option<Instant> {
        match self.stage {
            Stage::Idle => None,
            Stage::Writing | Stage::Interrupted => self.late_at(now),
        }
    }
}

/// What a member that has ended its write does next.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Step {
    /// Nothing: the chip shows the frame.
    Latched,
    /// Pulse the line, and call [`Line::pulsed`] before any other method.
    Pulse,
    /// Ask again at this time, or sooner if any member has changed.
    Wait(Instant),
}

/// One VSYNC line. `Slots` is a vector, of whichever allocator.
#[derive(Clone, Eq, Hash, PartialEq)]
pub(crate) struct Line<Slots> {
    /// A member keeps its index. One that leaves makes its slot `None`.
    pub(crate) slots: Slots,
    last_rise: Option<Instant>,
}

impl<P: Progress, Slots: DerefMut<Target = [Option<Member<P>>]>> Line<Slots> {
    pub(crate) fn new(slots: Slots) -> Self {
        Self {
            slots,
            last_rise: None,
        }
    }

    pub(crate) fn member(&mut self, index: usize) -> Option<&mut Member<P>> {
        self.slots.get_mut(index)?.as_mut()
    }

    pub(crate) fn next_step(&mut self, index: usize, now: Instant) -> Step {
        if !self.member(index).is_some_and(|member| member.needs_pulse) {
            return Step::Latched;
        }

        let members = self.slots.iter_mut().flatten();
        let holds = members.filter_map(|member| member.holds_until(now));
        if let Some(deadline) = holds.max() {
            return Step::Wait(deadline);
        }

        // SNVSCE2B 8.2.3.1: pulses must be further apart than a frame lasts.
        let members = self.slots.iter().flatten();
        let frame_time = members.map(|member| member.frame_time).max();
        match self.last_rise.zip(frame_time) {
            Some((rise, frame_time)) if now < rise + frame_time => Step::Wait(rise + frame_time),
            _ => Step::Pulse,
        }
    }

    /// Notes a pulse that rose at `rise`. One that has failed latches nothing.
    pub(crate) fn pulsed(&mut self, rise: Instant, has_succeeded: bool) {
        self.last_rise = Some(rise);
        for member in self.slots.iter_mut().flatten() {
            if has_succeeded && member.stage == Stage::Idle {
                member.needs_pulse = false;
            }
        }
    }
}
