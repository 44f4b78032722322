// SPDX-License-Identifier: GPL-2.0

//! Decides when a VSYNC line is pulsed.
//!
//! The chips on a line are its *members*. A member *holds* the line while it is being written, so
//! that no pulse shows half of its frame. It then waits, still in its turn, until a pulse has
//! *latched* the frame. Whichever waiter finds that no member holds the line pulses it for all.
//!
//! The types enforce that order: [`Line::hold`] gives a [`Claim`], every write needs the claim, and
//! only [`Line::end_write`] turns it into the [`Written`] that one can wait with.
//!
//! # Invariants
//!
//! - `next_action` gives `Latched` only after a pulse that followed the member's last write. The
//!   member has its turn until then, so nothing can overwrite the frame first.
//! - The line is not pulsed while a member that is not `Late` has part of a frame.
//! - A member delays the others once in an outage. It is then `Late`, and its hold has no effect,
//!   until it has passed a bus test.
//!
//! # States
//!
//! | [`Stage`]     | Holds the line    | Event                   | Next          |
//! |---------------|-------------------|-------------------------|---------------|
//! | `Idle`        | No                | `hold`                  | `Writing`     |
//! | `Writing`     | Unless `Late`     | `end_write`, `withdraw` | `Idle`        |
//! |               |                   | `abandon`               | `Interrupted` |
//! | `Interrupted` | While `Retrying`  | `hold`                  | `Writing`     |
//!
//! | [`Standing`]  | Event                                             | Next       |
//! |---------------|---------------------------------------------------|------------|
//! | `Good`        | `abandon`, `report_failure`                       | `Retrying` |
//! | Any           | Its bus makes no progress for [`STALL_TIME`]      | `Late`     |
//! | `Retrying`    | [`RETRY_TIME`] has passed, and it is not writing  | `Late`     |
//! | Any           | `end_write`, `withdraw`, `readmit`                | `Good`     |
//!
//! There is no I/O here, and the time is an argument, so `tests/host` searches the interleavings.

use crate::model::{
    bug::OrBug,
    protocol::VsyncTiming,
    time::{Delta, Instant},
};
use core::ops::DerefMut;

/// This is ten times the longest message at 100 kHz.
const STALL_TIME: Delta = Delta::from_millis(250);

/// After a member has failed in the middle of a frame, the line waits this long for it to finish
/// the frame. That is enough for two retries.
const RETRY_TIME: Delta = Delta::from_millis(50);

/// What the line needs to know of a member's bus.
pub(crate) trait Progress {
    /// Returns `None` unless the member is in a transfer. Otherwise returns the later of two times:
    /// when that transfer began, and when the bus last finished a transfer for any chip. The second
    /// keeps a member that is queued behind others on a slow bus from counting as stuck.
    fn waiting_since(&self) -> Option<Instant>;

    /// Called when the member becomes late, to trace that.
    fn has_become_late(&self) {}
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Stage {
    Idle,
    Writing,
    /// A write has failed, and the chip has part of a frame.
    Interrupted,
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Standing {
    Good,
    Retrying { retry_deadline: Instant },
    Late,
}

#[derive(Clone, Eq, Hash, PartialEq)]
pub(crate) struct Member<P> {
    stage: Stage,
    standing: Standing,
    /// The chip has been written since its last pulse.
    needs_pulse: bool,
    timing: VsyncTiming,
    bus: P,
}

impl<P: Progress> Member<P> {
    pub(crate) fn new(timing: VsyncTiming, bus: P) -> Self {
        Self {
            stage: Stage::Idle,
            standing: Standing::Good,
            needs_pulse: false,
            timing,
            bus,
        }
    }

    fn release(&mut self) {
        self.stage = Stage::Idle;
        self.standing = Standing::Good;
    }

    fn fail(&mut self, now: Instant) {
        if self.standing == Standing::Good {
            let retry_deadline = now + RETRY_TIME;
            self.standing = Standing::Retrying { retry_deadline };
        }
    }

    /// See [`Line::late_at`].
    fn late_at(&mut self, now: Instant) -> Option<Instant> {
        let deadline = match (self.standing, self.stage) {
            (Standing::Late, _) => return None,
            (Standing::Good, _) | (_, Stage::Writing) => {
                self.bus.waiting_since().unwrap_or(now) + STALL_TIME
            }
            (Standing::Retrying { retry_deadline }, _) => retry_deadline,
        };
        if deadline > now {
            return Some(deadline);
        }
        self.standing = Standing::Late;
        self.bus.has_become_late();
        None
    }

    /// Until when the member holds the line, as far as is known now.
    fn holds_until(&mut self, now: Instant) -> Option<Instant> {
        match self.stage {
            Stage::Idle => None,
            Stage::Writing | Stage::Interrupted => self.late_at(now),
        }
    }
}

/// Says that a member has taken the line. Only the host tests copy it, to branch their search.
#[cfg_attr(test, derive(Clone, Copy, Eq, Hash, PartialEq))]
#[must_use]
pub(crate) struct Claim {
    index: usize,
}

/// Says that a member has ended its write, and may wait for the pulse.
#[cfg_attr(test, derive(Clone, Copy, Eq, Hash, PartialEq))]
#[must_use]
pub(crate) struct Written {
    index: usize,
}

/// What a member that has ended its write does next.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Action {
    /// Nothing more: the chip shows the frame.
    Latched,
    /// Pulse the line for this long, and call [`Line::pulsed`] before any other method.
    Pulse { high_us: u32 },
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

    fn with_member<R: Default>(&mut self, index: usize, f: impl FnOnce(&mut Member<P>) -> R) -> R {
        let member = self.slots.get_mut(index).and_then(Option::as_mut);
        member.map(f).or_bug()
    }

    /// When to ask again whether the member has become late, or `None` if it is late.
    pub(crate) fn late_at(&mut self, index: usize, now: Instant) -> Option<Instant> {
        self.with_member(index, |member| member.late_at(now))
    }

    /// Notes that an access to the member has failed, whether or not it held the line.
    pub(crate) fn report_failure(&mut self, index: usize, now: Instant) {
        self.with_member(index, |member| member.fail(now));
    }

    /// Holds the line for a frame that is about to be written.
    pub(crate) fn hold(&mut self, index: usize, now: Instant) -> Claim {
        self.with_member(index, |member| {
            // A member whose time for retries has run out must not start a new wait.
            member.late_at(now);
            member.stage = Stage::Writing;
        });
        Claim { index }
    }

    /// Whether the member is late, so that its hold has no effect.
    pub(crate) fn is_late(&mut self, claim: &Claim, now: Instant) -> bool {
        self.late_at(claim.index, now).is_none()
    }

    /// Makes the hold of a late member count again, because it has passed a bus test.
    pub(crate) fn readmit(&mut self, claim: &Claim) {
        self.with_member(claim.index, |member| member.standing = Standing::Good);
    }

    /// Notes that the member is about to be sent a message, and so will need a pulse.
    pub(crate) fn begin_write(&mut self, claim: &Claim) {
        self.with_member(claim.index, |member| member.needs_pulse = true);
    }

    pub(crate) fn end_write(&mut self, claim: Claim) -> Written {
        self.with_member(claim.index, Member::release);
        Written { index: claim.index }
    }

    /// Ends the write of a member that needs no pulse, because it is off or not waiting for VSYNC.
    pub(crate) fn withdraw(&mut self, claim: Claim) {
        self.with_member(claim.index, |member| {
            member.release();
            member.needs_pulse = false;
        });
    }

    /// Ends a write that has failed. The member goes on holding the line for [`RETRY_TIME`].
    pub(crate) fn abandon(&mut self, claim: Claim, now: Instant) {
        self.with_member(claim.index, |member| {
            member.stage = Stage::Interrupted;
            member.fail(now);
        });
    }

    pub(crate) fn next_action(&mut self, written: &Written, now: Instant) -> Action {
        if !self.with_member(written.index, |member| member.needs_pulse) {
            return Action::Latched;
        }

        let members = self.slots.iter_mut().flatten();
        let holds = members.filter_map(|member| member.holds_until(now));
        if let Some(deadline) = holds.max() {
            return Action::Wait(deadline);
        }

        // The slowest member decides how long a pulse is, and how far apart two pulses are.
        let timings = || self.slots.iter().flatten().map(|member| member.timing);
        let frame_time = timings().map(|timing| timing.frame_time).max();
        match self.last_rise.zip(frame_time) {
            Some((rise, frame_time)) if now < rise + frame_time => Action::Wait(rise + frame_time),
            _ => Action::Pulse {
                high_us: timings().map(|timing| timing.high_us).max().or_bug(),
            },
        }
    }

    /// Notes a pulse that rose at `rise`. A pulse that has failed latches nothing.
    pub(crate) fn pulsed(&mut self, rise: Instant, has_succeeded: bool) {
        self.last_rise = Some(rise);
        for member in self.slots.iter_mut().flatten() {
            if has_succeeded && member.stage == Stage::Idle {
                member.needs_pulse = false;
            }
        }
    }
}
