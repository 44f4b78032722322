// SPDX-License-Identifier: GPL-2.0

//! The optional poll, for what a chip does not announce: resets and faults.

use super::{Controller, Io};
use kernel::prelude::*;

impl Controller {
    pub(crate) fn poll_interval(&self) -> u32 {
        self.io.lock().poll_ms
    }

    pub(crate) fn set_poll_interval(&self, interval_ms: u32) {
        let mut io = self.io.lock();
        io.poll_ms = interval_ms;
        self.poll_work.requeue(0);
    }

    pub(super) fn on_poll(&self) {
        let mut io = self.io.lock();
        if io.poll_ms == 0 || io.asleep {
            return;
        }
        if io.outage.is_none() {
            _ = self.check(&mut io);
        }
        self.poll_work.queue(io.poll_ms);
    }

    /// Looks for a reset and for faults, unless the chip is in standby.
    pub(super) fn check(&self, io: &mut Io) -> Result {
        match io.link.is_standby() {
            true => Ok(()),
            false => self.inspect(io, |io| self.collect_faults(io)),
        }
    }

    /// The numbers of open and of shorted dots.
    pub(crate) fn count_faults(&self) -> Result<[usize; 2]> {
        let mut io = self.io.lock();
        self.check(&mut io).map(|()| io.findings.counts())
    }
}
