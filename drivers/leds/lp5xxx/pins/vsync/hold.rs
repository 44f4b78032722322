// SPDX-License-Identifier: GPL-2.0

//! The guard that keeps a VSYNC line from being pulsed while a chip is written.

use super::{
    line::{Action, Claim},
    Vsync,
};
use crate::{
    abstractions::event::Signals,
    time::{self, Wait},
};
use kernel::{prelude::*, sync::Arc};

/// While this exists, the chip's VSYNC line is not pulsed, unless the chip is late.
///
/// [`Self::latch`] or [`Self::withdraw`] ends it. Dropping it instead means that the write has
/// failed, so an early return with `?` tells the line just that. For a chip without VSYNC, every
/// method does nothing.
#[must_use]
pub(crate) struct Hold(Option<(Arc<Vsync>, Claim)>);

impl Hold {
    /// Only the owner of the chip's turn may hold its line.
    pub(crate) fn new(vsync: Option<&Arc<Vsync>>) -> Self {
        Self(vsync.map(|vsync| {
            let claim = vsync.lock().line.hold(vsync.index, time::now());
            (vsync.clone(), claim)
        }))
    }

    /// If the chip is late, runs `bus_test`, and makes the hold count once that has passed.
    pub(crate) fn readmit_if_late(&self, bus_test: impl FnOnce() -> Result) -> Result {
        if let Some((vsync, claim)) = &self.0 {
            let is_late = vsync.lock().line.is_late(claim, time::now());
            if is_late {
                bus_test()?;
                vsync.lock().line.readmit(claim);
            }
        }
        Ok(())
    }

    /// To be called before each message. Returns when the line is low.
    pub(crate) fn begin_write(&self) -> Result {
        if let Some((vsync, claim)) = &self.0 {
            let mut state = vsync.lock();
            state.lower()?;
            state.line.begin_write(claim);
        }
        Ok(())
    }

    /// Ends the hold, and returns when a pulse has latched what was written. Fails with `EINTR` if
    /// the task is killed first.
    pub(crate) fn latch(mut self) -> Result {
        let Some((vsync, claim)) = self.0.take() else {
            return Ok(());
        };
        let written = vsync.lock().line.end_write(claim);
        let result = time::wait(vsync.changed(), Signals::Fatal, || {
            let mut state = vsync.lock();
            match state.line.next_action(&written, time::now()) {
                Action::Latched => Wait::Done(Ok(())),
                Action::Wait(deadline) => Wait::Until(deadline),
                Action::Pulse { high_us } => Wait::Done(state.pulse(high_us)),
            }
        });
        // Either the pulse has latched the other waiters' frames too, or one of them must pulse.
        vsync.changed().notify();
        result
    }

    /// Ends the hold without a pulse, for a chip that has nothing to show or does not wait for VSYNC.
    pub(crate) fn withdraw(mut self) {
        if let Some((vsync, claim)) = self.0.take() {
            vsync.lock().line.withdraw(claim);
            vsync.changed().notify();
        }
    }
}

impl Drop for Hold {
    #[inline(never)] // Every `?` in a function that has a hold leads here.
    fn drop(&mut self) {
        if let Some((vsync, claim)) = self.0.take() {
            vsync.lock().line.abandon(claim, time::now());
            vsync.changed().notify();
        }
    }
}
