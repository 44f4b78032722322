// SPDX-License-Identifier: GPL-2.0

//! The clock, sleeping, and waiting with a deadline.

use crate::{
    abstractions::{
        clock,
        event::{Event, Signals},
    },
    model::time::{Delta, Instant},
};
use core::ops::ControlFlow;
use kernel::prelude::*;

pub(crate) fn now() -> Instant {
    Instant(clock::monotonic_ns())
}

/// Sleeps for `microseconds`, and a quarter more at most.
pub(crate) fn sleep_us(microseconds: u32) {
    if microseconds != 0 {
        clock::sleep_range_us(microseconds, microseconds / 4);
    }
}

/// Sleeps for `delta`. Fails with `EINTR` if the task is killed first.
pub(crate) fn sleep_killable(delta: Delta) -> Result {
    let end = now() + delta;
    pin_init::stack_pin_init!(let never = Event::new());
    wait(&never, Signals::Fatal, || {
        if now() < end {
            Wait::Until(end)
        } else {
            Wait::Done(Ok(()))
        }
    })
}

/// What a waiter has found.
pub(crate) enum Wait<T> {
    Done(Result<T>),
    /// Look again when the event is notified.
    Pending,
    /// The same, but at this time at the latest.
    Until(Instant),
}

/// Calls `check` until it is done, or one of `signals` comes.
pub(crate) fn wait<T>(
    event: &Event,
    signals: Signals,
    mut check: impl FnMut() -> Wait<T>,
) -> Result<T> {
    event.wait_until(signals, || match check() {
        Wait::Done(result) => ControlFlow::Break(result),
        Wait::Pending => ControlFlow::Continue(None),
        Wait::Until(deadline) => ControlFlow::Continue(Some(deadline.0)),
    })?
}
