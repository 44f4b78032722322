// SPDX-License-Identifier: GPL-2.0

//! The right to access one chip, and what its owner does with it: stage, render, flush and check.

use super::{
    detector,
    scheduler::{Activity, Denied, Generation, Job, Outcome, Scheduler},
    Controller, Hardware,
};
use crate::{
    abstractions::event::Signals,
    chip::Chip,
    model::levels::Levels,
    pins::Hold,
    time::{self, Wait},
};
use kernel::{prelude::*, sync::MutexGuard};

/// The right to access one chip, until this is dropped.
///
/// Dropping it tells the scheduler what the turn has achieved. If changes were taken and have not
/// been shown, for whatever reason, the scheduler has them sent later.
#[must_use]
pub(crate) struct Turn<'a> {
    pub(super) controller: &'a Controller,
    /// `None` once the turn has been passed on to the work item.
    outcome: Option<Outcome<Error>>,
}

impl<'a> Turn<'a> {
    fn new(controller: &'a Controller) -> Self {
        Self {
            controller,
            outcome: Some(Outcome::Unused),
        }
    }

    /// Waits for the turn. Fails if one of `signals` arrives, or if `give_up` returns `Wait::Done`
    /// with an error.
    pub(super) fn take(
        controller: &'a Controller,
        signals: Signals,
        give_up: impl FnMut() -> Wait<()>,
    ) -> Result<Self> {
        let dispatcher = &controller.dispatcher;
        let ticket = dispatcher.with_scheduler(Scheduler::join_queue);
        let is_granted =
            |scheduler: &mut Scheduler<_>| scheduler.begin_turn(ticket).then_some(Ok(()));
        if let Err(error) = dispatcher.wait(signals, is_granted, give_up) {
            dispatcher.with_scheduler(|scheduler| scheduler.leave_queue(ticket));
            dispatcher.notify();
            return Err(error);
        }
        Ok(Self::new(controller))
    }

    /// For the work item: takes the turn and runs a job, if one is due.
    pub(super) fn run_due_job(controller: &'a Controller) {
        let dispatcher = &controller.dispatcher;
        let Some(job) = dispatcher.with_scheduler(|scheduler| scheduler.begin_job(time::now()))
        else {
            return;
        };
        let mut turn = Self::new(controller);
        if job.takes_changes() {
            turn.render();
        }
        // A failure has been logged, and the end of the turn schedules its retry.
        _ = match job {
            Job::Flush => turn.send(None),
            Job::Retry => turn.retry(),
            Job::Frame => {
                let hold = turn.hardware().delegated_hold.take();
                turn.send(hold)
            }
            Job::Check => turn.check(|_| Ok(())),
            Job::Poll => turn.check(Chip::verify),
            Job::Standby => turn.standby(),
        };
    }

    /// Locks the hardware. Keep the guard for one operation only, because a panel has the turns of
    /// many chips at once, and would otherwise nest their mutexes.
    pub(super) fn hardware(&self) -> MutexGuard<'a, Hardware> {
        self.controller.hardware.lock()
    }

    pub(super) fn with_scheduler<R>(&self, f: impl FnOnce(&mut Scheduler<Error>) -> R) -> R {
        self.controller.dispatcher.with_scheduler(f)
    }

    pub(super) fn set_outcome(&mut self, outcome: Outcome<Error>) {
        self.outcome = Some(outcome);
    }

    /// Changes levels. No part of the change is sent before this turn flushes or ends.
    pub(crate) fn stage(&self, change: impl FnOnce(&mut Levels)) {
        self.controller.change_levels(change);
    }

    /// Returns when the chip shows every change. After an error, the changes are sent later.
    pub(crate) fn flush(mut self) -> Result {
        self.render();
        self.send(None)
    }

    /// As [`Self::flush`], but while the system is asleep it is enough that the chip will be sent
    /// the changes on waking.
    pub(crate) fn flush_unless_asleep(self) -> Result {
        match self.with_scheduler(|scheduler| scheduler.denial()) {
            Some(Denied::Asleep) => Ok(()),
            _ => self.flush(),
        }
    }

    /// Passes the turn and `hold` to the work item, which sends what has been rendered.
    pub(super) fn delegate(mut self, hold: Hold) -> Generation {
        self.hardware().delegated_hold = Some(hold);
        self.outcome = None;
        self.with_scheduler(Scheduler::delegate)
    }

    /// Takes the changes, and puts them into the shadow.
    #[inline(never)] // Keeps the copy of the levels off the stack while the bus is in use.
    pub(super) fn render(&mut self) {
        self.set_outcome(Outcome::Unsent);
        let controller = self.controller;
        let mut levels = controller.dispatcher.take_changes();
        let Hardware { chip, renderer, .. } = &mut *self.hardware();
        renderer.render(controller.family(), controller.board(), &mut levels, chip);
    }

    /// Returns when the chip shows what has been rendered.
    fn send(&mut self, hold: Option<Hold>) -> Result {
        self.with_scheduler(Scheduler::request_access)?;
        if self.stays_off() {
            self.set_outcome(Outcome::Sent(Activity::Dormant));
            if let Some(hold) = hold {
                hold.withdraw();
            }
            return Ok(());
        }
        self.access(|chip| chip.flush_with(hold))
    }

    /// Whether runtime PM has switched the chip off, and the chip has nothing to show.
    fn stays_off(&self) -> bool {
        self.controller.autosuspend.is_suspended() && {
            let chip = &self.hardware().chip;
            chip.is_off() && chip.is_dark()
        }
    }

    fn retry(&mut self) -> Result {
        let dev = &self.controller.dev;
        let mut hardware = self.hardware();
        hardware.error_log.record_retry(dev);
        if hardware.chip.could_use_enable_cycle()
            && self.with_scheduler(|scheduler| scheduler.take_enable_cycle(time::now()))
        {
            dev_warn!(dev, "the chip has not answered for a while; cycling EN\n");
            // If the line is broken, raising it again reports that.
            _ = hardware.chip.lower_own_enable();
        }
        drop(hardware);
        self.send(None)
    }

    /// Runs `operation` on a chip that is awake, shows what has been rendered, and has just been
    /// seen to be there.
    pub(super) fn with_awake_chip<T>(
        &mut self,
        operation: impl FnOnce(&mut Chip) -> Result<T>,
    ) -> Result<T> {
        self.with_scheduler(Scheduler::request_access)?;
        self.access(|chip| {
            chip.wake_and_flush()?;
            operation(chip)
        })
    }

    /// Looks for a reset, runs `inspect`, and reads the faults. A chip in standby or without power is
    /// only flushed, because it is dark and so can find no fault.
    fn check(&mut self, inspect: fn(&mut Chip) -> Result) -> Result {
        let is_standby = self.hardware().chip.is_standby();
        if is_standby || self.controller.autosuspend.is_suspended() {
            return self.send(None);
        }
        let controller = self.controller;
        self.with_awake_chip(|chip| {
            inspect(chip)?;
            detector::collect_faults(controller, chip)
        })
    }

    /// Puts the chip in standby, if it is still dark.
    fn standby(&mut self) -> Result {
        // Read the fault flags first, because reading them later would wake the chip.
        if self.controller.detects_faults() {
            self.check(|_| Ok(()))?;
        } else {
            self.send(None)?;
        }
        if self.outcome == Some(Outcome::Sent(Activity::Idle)) {
            self.access(Chip::standby)?;
        }
        Ok(())
    }

    /// Runs `operation`, which sends all that has been rendered, with the device resumed. Then logs
    /// what went wrong, and notes the outcome. The scheduler must have granted access.
    fn access<T>(&mut self, operation: impl FnOnce(&mut Chip) -> Result<T>) -> Result<T> {
        let Controller {
            dev,
            autosuspend,
            dispatcher,
            ..
        } = self.controller;
        let hardware = &mut *self.hardware();
        autosuspend.acquire(|| dispatcher.notify());
        let result = hardware.chip.attempt(operation);
        self.controller.note_total_current(&hardware.chip);

        // A dark shadow lets runtime PM suspend the device even if the operation has failed. If the
        // bus is down, switching the chip off is the only way to darken it.
        let is_lit = !hardware.chip.is_dark();
        if !is_lit {
            if hardware.was_lit {
                autosuspend.mark_busy();
            }
            autosuspend.release();
        }
        hardware.was_lit = is_lit;

        let Hardware {
            chip, error_log, ..
        } = hardware;
        error_log.record_incidents(dev, chip.incidents());
        self.set_outcome(match result {
            Ok(_) if chip.is_standby() => Outcome::Sent(Activity::Dormant),
            Ok(_) if is_lit || chip.protocol().saves_power_itself => {
                Outcome::Sent(Activity::Active)
            }
            Ok(_) => Outcome::Sent(Activity::Idle),
            Err(error) if error == EINTR && current!().signal_pending() => Outcome::Unsent,
            Err(error) => {
                error_log.record_error(dev, error, "retrying");
                Outcome::Failed(error)
            }
        });
        result
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        if let Some(outcome) = self.outcome {
            self.with_scheduler(|scheduler| scheduler.end_turn(outcome, time::now()));
            self.controller.dispatcher.notify();
        }
    }
}
