// SPDX-License-Identifier: GPL-2.0

//! The optional poll, for what a chip does not announce: resets and faults.

use super::{Controller, State};
use kernel::prelude::*;

impl Controller {
    pub(crate) fn poll_interval(&self) -> u32 {
        self.state.lock().poll_ms
    }

    pub(crate) fn set_poll_interval(&self, interval_ms: u32) {
        let mut state = self.state.lock();
        state.poll_ms = interval_ms;
        self.poll_work.requeue(0);
    }

    pub(super) fn on_poll(&self) {
        let mut state = self.state.lock();
        if state.poll_ms == 0 || state.asleep {
            return;
        }
        if state.outage.is_none() {
            _ = self.check(&mut state);
        }
        self.poll_work.queue(state.poll_ms);
    }

    /// Looks for a reset and for faults, unless the chip is in standby.
    pub(super) fn check(&self, state: &mut State) -> Result {
        match state.chip.is_standby() {
            true => Ok(()),
            false => self.inspect(state, |state| self.collect_faults(state)),
        }
    }

    /// The numbers of open and of shorted dots.
    pub(crate) fn count_faults(&self) -> Result<[usize; 2]> {
        let mut state = self.state.lock();
        self.check(&mut state).map(|()| state.findings.counts())
    }
}
