// SPDX-License-Identifier: GPL-2.0

//! Switches a chip on and off.

use super::{Chip, ChipState};
use crate::pins::Vsync;
use kernel::prelude::*;

impl Chip {
    pub(super) fn is_powered(&self) -> bool {
        !matches!(self.state, ChipState::Off | ChipState::Released)
    }

    pub(crate) fn power_on(&mut self) -> Result {
        if !self.is_powered() {
            self.link.vsync().map_or(Ok(()), Vsync::drive_low)?;
            self.link.bus().progress().watch(|| self.power.on())?;
            self.set_state(ChipState::Unknown);
        }
        Ok(())
    }

    /// Powers the chip for a fresh start.
    ///
    /// A chip that ignores writes in standby has to be enabled before it takes a reset, and shows its
    /// old picture meanwhile. A pulse on an EN line of its own wipes that picture first.
    pub(crate) fn power_on_wiped(&mut self) -> Result {
        if self.protocol.standby_ignores_writes {
            self.lower_own_enable()?;
        }
        self.power_on()
    }

    /// Whether cycling EN might help a chip that has stopped answering. A cycle darkens the chip,
    /// so it is only worth trying if the chip may not be showing the shadow anyway.
    pub(crate) fn could_use_enable_cycle(&self) -> bool {
        let is_configured = matches!(self.state, ChipState::Running | ChipState::MaybeReset);
        let is_up_to_date = is_configured && self.shadow.dirty().is_empty();
        self.power.has_own_enable() && self.is_powered() && !is_up_to_date
    }

    /// Resets the chip through EN, if no other device has that line. The next flush raises it again.
    pub(crate) fn lower_own_enable(&mut self) -> Result {
        if self.power.has_own_enable() {
            self.power.lower_enable()?;
            self.set_state(ChipState::Released);
        }
        Ok(())
    }

    /// Leaves the chip dark and off, and the shadow as it is.
    ///
    /// EN and the supplies may be shared or tied high, so the chip is also reset. Unlike standby, a
    /// reset leaves no picture that could flash up when the chip is next enabled.
    pub(crate) fn power_off(&mut self) -> Result {
        if self.is_off() {
            return Ok(());
        }
        let was_dark = self.is_known_to_be_dark();
        let reset = self.with_retries(Self::reset);
        let released = self.release_pins();
        if was_dark || reset.is_ok() || released.is_ok() && self.power.has_own_enable() {
            self.set_state(ChipState::Off);
        }
        reset.and(released)
    }

    fn is_known_to_be_dark(&self) -> bool {
        let is_configured = matches!(
            self.state,
            ChipState::Running | ChipState::MaybeReset | ChipState::Standby
        );
        let shown = self.sequencer.shown();
        is_configured && shown.is_some_and(|image| self.config.family().is_dark(image))
    }

    fn release_pins(&mut self) -> Result {
        self.set_state(ChipState::Released);
        self.hold().withdraw();
        self.power.off()
    }

    /// Forgets all that was known of the chip and its pins, after other software has controlled
    /// them. The next flush drives the pins anew and starts the chip afresh, even if it is to stay
    /// dark.
    pub(crate) fn forget(&mut self) {
        // If a pin is broken, switching on again reports that.
        _ = self.release_pins();
    }

    pub(crate) fn probe_done(&mut self) {
        self.power.probe_done();
    }
}
