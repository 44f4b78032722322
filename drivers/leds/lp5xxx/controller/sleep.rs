// SPDX-License-Identifier: GPL-2.0

//! Saving power: the standby of a dark LP586x, and system sleep.

use super::{Controller, State};
use crate::{chip::board::Led, hardware::Chip, time::Instant};
use kernel::prelude::*;

/// How long an LP586x is dark before it goes to standby.
const STANDBY_MS: u32 = 2000;

impl Controller {
    /// Starts the wait for standby anew if the chip has been written to.
    pub(super) fn note_activity(&self, state: &mut State) {
        if state.chip.take_activity() && self.config.matrix().is_some() {
            state.last_write = Instant::now();
            self.standby_work.queue(STANDBY_MS);
        }
    }

    pub(super) fn on_standby(&self) {
        let mut state = self.state.lock();
        let family = self.family();
        if state.asleep || state.chip.is_standby() || !family.is_dark(&state.chip.shadow) {
            return;
        }
        if state.outage.is_some() {
            return self.standby_work.queue(STANDBY_MS);
        }

        let idle_ms = u32::try_from(state.last_write.elapsed().as_millis()).unwrap_or(u32::MAX);
        if idle_ms < STANDBY_MS {
            return self.standby_work.queue(STANDBY_MS - idle_ms);
        }
        let result = self.inspect(&mut state, |state| {
            if !family.is_dark(&state.chip.shadow) {
                return Ok(());
            }
            // Nothing latches in standby, so this spares `faults` and the poll from waking the chip.
            self.collect_faults(state)?;
            state.chip.standby()
        });
        if result.is_err() {
            self.standby_work.queue(STANDBY_MS);
        }
    }

    /// Darkens the LEDs that `retained` does not pick, and powers off if none is left lit.
    ///
    /// From then on changes are noted, but the bus is left alone until [`Self::resume`].
    pub(crate) fn sleep(&self, retained: fn(&Led) -> bool) {
        let mut state = self.state.lock();
        if self.detects_faults() {
            // Powering off wipes the faults that the chip has latched.
            _ = self.check(&mut state);
        }
        state.asleep = true;

        self.render_all(&mut state, retained);
        let result = if self.family().is_dark(&state.chip.shadow) {
            state.chip.power_off()
        } else {
            state.chip.doubt();
            state.chip.insist(Chip::sync)
        };
        if let Err(error) = result {
            state.errors = state.errors.wrapping_add(1);
            dev_err!(
                self.dev,
                "cannot reach the chip ({:?}); LEDs may stay lit\n",
                error
            );
        }
    }

    /// Shows what the LEDs have been given, whether or not the chip kept its power.
    pub(crate) fn resume(&self) {
        self.wake(Chip::doubt);
    }

    /// As [`Self::resume`], after other software has had the chip and its pins.
    pub(crate) fn restore(&self) {
        self.wake(Chip::forget);
    }

    /// `distrust` says how far what was known of the chip still holds.
    fn wake(&self, distrust: fn(&mut Chip)) {
        let mut state = self.state.lock();
        (state.asleep, state.outage) = (false, None);
        distrust(&mut state.chip);
        self.render_all(&mut state, |_| true);
        // A retry from before the sleep may still be queued, and changes would wait for it.
        self.flush_work.requeue(0);
        _ = self.flush_locked(&mut state);
        if self.config.matrix().is_some() {
            self.standby_work.queue(STANDBY_MS);
        }
        self.poll_work.queue(state.poll_ms);
    }
}
