// SPDX-License-Identifier: GPL-2.0

//! System sleep, shutdown, unbinding and runtime PM. No signal may cut any of these short.

use super::{
    detector,
    renderer::Filter,
    scheduler::{Activity, Outcome, Scheduler},
    Controller, Hardware, Turn,
};
use crate::{
    abstractions::{
        event::Signals,
        runtime_pm::{self, RuntimePm},
    },
    chip::Chip,
    time::Wait,
};
use kernel::prelude::*;

impl Controller {
    fn with_turn(&self, f: impl FnOnce(Turn<'_>)) {
        // Nothing can end this wait but the turn, so it cannot fail.
        if let Ok(turn) = Turn::take(self, Signals::None, || Wait::Pending) {
            f(turn);
        }
    }

    /// Darkens the LEDs that `retained` does not pick, and powers off if none is left lit.
    ///
    /// From then on changes are noted, but the bus is left alone until [`Self::resume`].
    pub(crate) fn suspend(&self, retained: Filter) {
        self.with_turn(|turn| turn.suspend(retained));
    }

    /// Shows what the LEDs have been given, whether or not the chip has kept its power.
    pub(crate) fn resume(&self) {
        self.with_turn(|turn| turn.resume(Chip::mark_maybe_reset));
    }

    /// As [`Self::resume`], after other software has had the chip and its pins.
    pub(crate) fn restore(&self) {
        self.with_turn(|turn| turn.resume(Chip::forget));
    }
}

impl Turn<'_> {
    fn suspend(mut self, retained: Filter) {
        let controller = self.controller;
        self.save_faults();
        self.with_scheduler(Scheduler::suspend);
        self.hardware().renderer.set_filter(Some(retained));
        self.render();

        let Hardware {
            chip, error_log, ..
        } = &mut *self.hardware();
        let result = if chip.is_dark() {
            chip.power_off()
        } else {
            controller
                .autosuspend
                .acquire(|| controller.dispatcher.notify());
            chip.with_retries(Chip::wake_and_flush)
        };
        controller.note_total_current(chip);
        if let Err(error) = result {
            error_log.record_last_error(&controller.dev, error);
        }
    }

    /// `distrust` makes the chip forget what may no longer be true after the sleep.
    fn resume(self, distrust: fn(&mut Chip)) {
        self.with_scheduler(Scheduler::resume);
        distrust(&mut self.hardware().chip);
        self.hardware().renderer.set_filter(None);
        // A failure has been logged, and is retried.
        _ = self.flush();
    }

    /// Reads the fault flags, which powering off would wipe, if the chip is in normal use.
    fn save_faults(&self) {
        let is_in_use = self.with_scheduler(|scheduler| scheduler.denial().is_none());
        let chip = &mut self.hardware().chip;
        if is_in_use && chip.is_running() {
            // If the bus has failed, the caller's next access reports that.
            _ = chip.attempt(|chip| detector::collect_faults(self.controller, chip));
        }
    }

    /// Powers off a chip that has nothing to show, for runtime PM.
    fn power_down(mut self) {
        let controller = self.controller;
        self.save_faults();
        let Hardware {
            chip, error_log, ..
        } = &mut *self.hardware();
        let result = chip.power_off();
        controller.note_total_current(chip);
        if let Err(error) = result {
            error_log.record_error(&controller.dev, error, "powering it off all the same");
        }
        controller.autosuspend.set_suspended();
        self.set_outcome(match result {
            // The chip may still be lit, so the retries must go on.
            Err(error) if !chip.is_off() => Outcome::Failed(error),
            _ => Outcome::Sent(Activity::Dormant),
        });
    }
}

impl RuntimePm for Controller {
    fn runtime_suspend(&self) -> Result {
        let unless_needed = || {
            if self.autosuspend.is_needed() {
                Wait::Done(Err(EBUSY))
            } else {
                Wait::Pending
            }
        };
        let turn = Turn::take(self, Signals::None, unless_needed)?;
        if self.autosuspend.is_needed() {
            return Err(EBUSY);
        }
        turn.power_down();
        Ok(())
    }

    fn runtime_resume(&self) {
        // The driver core also resumes a device for a moment, as before it unbinds it. A dark chip
        // needs no power for that, so it is only switched on if `power/control` asks for it.
        if runtime_pm::is_forbidden(&self.dev) && self.autosuspend.set_resumed() {
            self.dispatcher.with_scheduler(Scheduler::request_flush);
        }
    }
}
