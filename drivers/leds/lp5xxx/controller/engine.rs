// SPDX-License-Identifier: GPL-2.0

//! What the owner of a chip's turn does with it: render, access the chip, and report the outcome.

use super::{
    autosuspend::Autosuspend,
    detector,
    dispatcher::{Dispatcher, Turn},
    faults::Faults,
    health::Health,
    renderer::{Filter, Renderer},
    scheduler::Outcome,
};
use crate::{
    chip::Chip,
    model::{
        board::{Board, OutputSet},
        config::Config,
        detection::Findings,
        lp586x::Lp586x,
    },
};
use kernel::{device::Device, prelude::*, sync::MutexGuard};

/// All that belongs to the owner of the turn.
pub(super) struct Hardware {
    pub(super) chip: Chip,
    pub(super) renderer: Renderer,
    pub(super) health: Health,
    /// The picture was lit when it was last sent.
    pub(super) was_lit: bool,
}

/// A turn, with all that it may use.
pub(super) struct Engine<'a> {
    /// Before `turn`, so that the mutex is free by the time that the next owner wants it.
    pub(super) hardware: MutexGuard<'a, Hardware>,
    pub(super) turn: Turn<'a>,
    pub(super) dev: &'a Device,
    pub(super) config: &'a Config,
    pub(super) board: Board<'a>,
    pub(super) dispatcher: &'a Dispatcher,
    pub(super) autosuspend: &'a Autosuspend,
    pub(super) faults: Option<&'a Faults>,
}

fn collect_faults(matrix: &Lp586x, chip: &mut Chip, faults: &Faults) -> Result {
    let found = Findings::new(detector::read_latches(matrix, chip)?, OutputSet::EMPTY);
    faults.update(|report| report.findings.add(&found));
    Ok(())
}

impl Engine<'_> {
    /// Takes the changes, and puts them into the shadow.
    pub(super) fn render(&mut self) {
        let mut levels = self.turn.take_changes();
        let Hardware { chip, renderer, .. } = &mut *self.hardware;
        renderer.render(self.config.family(), self.board, &mut levels, chip);
    }

    /// Returns when the chip shows what has been rendered.
    pub(super) fn send(&mut self) -> Result {
        self.turn.request_access()?;
        if self.autosuspend.is_suspended() && self.hardware.chip.is_dark() {
            self.turn.set_outcome(Outcome::Sent { is_idle: false });
            // A panel may have reserved the line for this chip.
            return self.hardware.chip.link.latch();
        }
        self.run(Chip::flush)
    }

    pub(super) fn flush(&mut self) -> Result {
        self.render();
        self.send()
    }

    /// Runs `f` on a chip that is awake, is up to date and has just been seen to be there.
    pub(super) fn with_verified_chip<T>(
        &mut self,
        f: impl FnOnce(&mut Chip) -> Result<T>,
    ) -> Result<T> {
        self.render();
        self.turn.request_access()?;
        self.run(|chip| {
            chip.mark_maybe_reset();
            chip.wake_and_flush()?;
            f(chip)
        })
    }

    /// Looks for a reset and for faults, after `inspect` has had its look. A chip in standby or
    /// without power is only flushed: it is dark, and nothing latches in it.
    pub(super) fn check(&mut self, inspect: fn(&mut Chip) -> Result) -> Result {
        if self.hardware.chip.is_standby() || self.autosuspend.is_suspended() {
            return self.flush();
        }
        let detection = self.config.matrix().zip(self.faults);
        self.with_verified_chip(|chip| {
            inspect(chip)?;
            detection.map_or(Ok(()), |(matrix, faults)| {
                collect_faults(matrix, chip, faults)
            })
        })
    }

    /// Puts the chip in standby, if it is still dark.
    pub(super) fn standby(&mut self) -> Result {
        // The faults that have latched cannot be read later without waking the chip.
        if self.faults.is_some() {
            self.check(|_| Ok(()))?;
        } else {
            self.flush()?;
        }
        if self.can_stand_by() {
            self.run(Chip::standby)?;
        }
        Ok(())
    }

    fn can_stand_by(&self) -> bool {
        let chip = &self.hardware.chip;
        // An LP50xx saves power by itself (SLVSEB8 7.3.4).
        self.config.matrix().is_some()
            && !self.hardware.was_lit
            && !chip.is_standby()
            && !chip.is_off()
    }

    /// Runs `access`, which the scheduler has allowed and which sends all that has been rendered.
    fn run<T>(&mut self, access: impl FnOnce(&mut Chip) -> Result<T>) -> Result<T> {
        self.autosuspend.acquire(|| self.dispatcher.notify());
        let result = access(&mut self.hardware.chip);

        let Hardware {
            chip,
            health,
            was_lit,
            ..
        } = &mut *self.hardware;
        health.record_resets(self.dev, chip.resets());
        let outcome = match result {
            Ok(_) => {
                let is_lit = !chip.is_dark();
                if !is_lit {
                    if *was_lit {
                        self.autosuspend.mark_busy();
                    }
                    self.autosuspend.release();
                }
                *was_lit = is_lit;
                Outcome::Sent {
                    is_idle: self.can_stand_by(),
                }
            }
            Err(error) if error == EINTR && current!().signal_pending() => {
                chip.mark_failed();
                Outcome::Unsent
            }
            Err(error) => {
                chip.mark_failed();
                health.record_error(self.dev, error, "retrying");
                Outcome::Failed(error)
            }
        };
        self.turn.set_outcome(outcome);
        result
    }

    /// Darkens the LEDs that `retained` does not pick, and powers off if none is left lit.
    ///
    /// From then on changes are noted, but the bus is left alone until [`Self::resume`].
    pub(super) fn suspend(&mut self, retained: Filter) {
        self.save_faults();
        self.dispatcher
            .with_scheduler(|scheduler| scheduler.suspend());
        self.hardware.renderer.set_filter(Some(retained));
        self.render();

        let Hardware { chip, health, .. } = &mut *self.hardware;
        let result = if chip.is_dark() {
            chip.power_off()
        } else {
            self.autosuspend.acquire(|| self.dispatcher.notify());
            chip.mark_maybe_reset();
            chip.with_retries(Chip::flush)
        };
        if let Err(error) = result {
            health.record_last_error(self.dev, error);
        }
    }

    /// Shows what the LEDs have been given. `distrust` says how much of what was known of the chip
    /// still holds.
    pub(super) fn resume(&mut self, distrust: fn(&mut Chip)) {
        self.dispatcher
            .with_scheduler(|scheduler| scheduler.resume());
        distrust(&mut self.hardware.chip);
        self.hardware.renderer.set_filter(None);
        // A failure has been logged, and is retried.
        _ = self.flush();
    }

    /// Reads the faults that powering off would wipe, if the chip is in normal use and running.
    fn save_faults(&mut self) {
        let is_in_use = self
            .dispatcher
            .with_scheduler(|scheduler| scheduler.denial().is_none());
        let chip = &mut self.hardware.chip;
        if let Some((matrix, faults)) = self.config.matrix().zip(self.faults) {
            if is_in_use && chip.is_running() && collect_faults(matrix, chip, faults).is_err() {
                chip.mark_failed();
            }
        }
    }

    /// Powers off a dark chip, for runtime PM.
    pub(super) fn power_down(&mut self) {
        self.save_faults();
        let Hardware { chip, health, .. } = &mut *self.hardware;
        if let Err(error) = chip.power_off() {
            health.record_error(self.dev, error, "powering it off all the same");
        }
        self.autosuspend.set_suspended();
    }
}
