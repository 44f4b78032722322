// SPDX-License-Identifier: GPL-2.0

//! A flush that runs in the background while its caller starts others, and waits for all.

use super::Controller;
use crate::{
    power::{Vsync, PATIENCE_MS},
    time::{self, Instant},
};
use kernel::prelude::*;

/// Each deadline runs from the oldest request with no answer, so a stuck chip is waited for once.
#[derive(Clone, Copy)]
pub(super) enum Errand {
    Asked(Instant),
    Running(Instant),
    Done(Result),
}

impl Controller {
    /// Starts a [`Self::flush`]. One caller at a time may do this.
    pub(crate) fn start_flush(&self) {
        let mut errand = self.errand.lock();
        *errand = Errand::Asked(match *errand {
            Errand::Asked(deadline) | Errand::Running(deadline) => deadline,
            Errand::Done(_) => time::in_ms(PATIENCE_MS),
        });
        self.flush_work.requeue(0);
    }

    /// The result of [`Self::start_flush`], or `ETIMEDOUT` if the chip has stopped taking messages.
    pub(crate) fn await_flush(&self) -> Result {
        let mut errand = self.errand.lock();
        loop {
            let left_ms = match *errand {
                Errand::Done(result) => return result,
                Errand::Asked(deadline) | Errand::Running(deadline) => time::ms_until(deadline),
            };
            let left_ms = left_ms.or_else(|| self.vsync().and_then(Vsync::patience_ms));
            let left_ms = left_ms.ok_or(ETIMEDOUT)?;
            errand = time::wait(&self.errand_done, &self.errand, errand, left_ms);
        }
    }

    /// Runs `flush`, which is told whether anyone waits for it.
    pub(super) fn run_errand(&self, flush: impl FnOnce(bool) -> Result) {
        let mut errand = self.errand.lock();
        let Errand::Asked(deadline) = *errand else {
            drop(errand);
            _ = flush(false);
            return;
        };
        *errand = Errand::Running(deadline);
        drop(errand);

        let result = flush(true);
        let mut errand = self.errand.lock();
        if let Errand::Running(_) = *errand {
            *errand = Errand::Done(result);
            self.errand_done.notify_all();
        }
    }

    /// Has the flush run in `delay_ms`, unless somebody waits for it.
    pub(super) fn put_off_flush(&self, delay_ms: u32) {
        let errand = self.errand.lock();
        if !matches!(*errand, Errand::Asked(_)) {
            self.flush_work.requeue(delay_ms);
        }
    }
}
