// SPDX-License-Identifier: GPL-2.0

//! Brings a chip from any state to `Running`.
//!
//! No reset value is trusted. A start writes every register once, in a *blackout*: a state in which
//! one field keeps all outputs dark. The chip holds its VSYNC line from before it is enabled, because
//! until the blackout a pulse would show whatever a reset has left in the PWMs.

use super::{sequencer::BurstTarget, Chip, ChipState};
use crate::{
    bus::Reads,
    model::{handover::Handover, image::Image, protocol::Restart},
    pins::Hold,
    time::sleep_us,
};
use kernel::prelude::*;

impl Chip {
    /// Gets the chip running and configured, and returns a hold on its line. The chip may stay dark
    /// until the shadow is next sent.
    pub(super) fn wake(&mut self, hold: Option<Hold>) -> Result<Hold> {
        // Neither of these two calls needs a hold on the VSYNC line. Making them first keeps the
        // poll of a healthy chip from delaying the other chips of a panel.
        self.power_on()?;
        self.look_for_reset()?;

        let hold = hold.unwrap_or_else(|| self.hold());
        match self.state {
            ChipState::Running => {}
            ChipState::MaybeReset => self.refresh(&hold)?,
            ChipState::Standby => {
                self.set_state(ChipState::Unknown);
                self.link.writer(&self.protocol, &hold).enable()?;
                let has_signature = self.has_signature();
                if !has_signature.inspect_err(|_| self.abandon_start(&hold))? {
                    self.note_reset();
                    return self.start(hold);
                }
            }
            ChipState::Off | ChipState::Released | ChipState::Unknown => return self.start(hold),
            ChipState::Foreign => {
                self.write_blackout(&hold)?;
                self.begin_configuring();
                return self.finish_start(hold);
            }
            // Resume the interrupted start. On a flaky bus, starting again from the reset might never
            // finish.
            ChipState::Starting => return self.finish_start(hold),
        }
        self.set_state(ChipState::Running);
        Ok(hold)
    }

    /// Sets the state to `Unknown` if the chip has lost what it was sent, or may have. The state
    /// stays `MaybeReset` only if the chip cannot be read.
    fn look_for_reset(&mut self) -> Result {
        match self.state {
            ChipState::MaybeReset if !self.is_write_only => {
                if self.is_enabled()? {
                    self.set_state(ChipState::Running);
                } else {
                    self.note_reset();
                }
            }
            ChipState::Starting => {
                if self.is_write_only || !self.is_enabled()? {
                    self.set_state(ChipState::Unknown);
                }
            }
            // Unless a read comes from this one chip alone, the driver cannot tell whether it was
            // reset during standby. So assume that it was.
            ChipState::Standby if self.link.bus().reads() != Reads::OneChip => {
                self.set_state(ChipState::Unknown);
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn note_reset(&mut self) {
        self.incidents.resets = self.incidents.resets.wrapping_add(1);
        self.set_state(ChipState::Unknown);
    }

    /// Resets the chip, which then is in standby.
    pub(super) fn reset(&mut self) -> Result {
        let hold = self.hold();
        let mut writer = self.link.writer(&self.protocol, &hold);
        if self.protocol.standby_ignores_writes && self.state != ChipState::Running {
            writer.enable()?;
        }
        writer.command(self.protocol.reset)?;
        hold.withdraw();
        Ok(())
    }

    fn start(&mut self, hold: Hold) -> Result<Hold> {
        let mut writer = self.link.writer(&self.protocol, &hold);
        if self.protocol.standby_ignores_writes {
            writer.enable()?;
        }
        writer
            .command(self.protocol.reset)
            .and_then(|()| writer.enable())
            .and_then(|()| self.write_blackout(&hold))
            .inspect_err(|_| self.abandon_start(&hold))?;

        if self.link.bus().reads() == Reads::Broadcast {
            self.is_write_only = self.is_enabled().is_err();
        }
        self.link.detect_truncation(&self.protocol)?;
        self.begin_configuring();
        self.finish_start(hold)
    }

    /// Tries to put a chip in standby that has been enabled, but is not yet in its blackout. Its hold
    /// is about to end, and only in standby does it ignore the pulses of other chips.
    fn abandon_start(&mut self, hold: &Hold) {
        if self.link.vsync().is_some() {
            _ = self.link.writer(&self.protocol, hold).disable();
        }
    }

    fn write_blackout(&mut self, hold: &Hold) -> Result {
        // If this fails, the next try begins with a reset.
        self.set_state(ChipState::Unknown);
        let (field, dark) = self.protocol.blackout;
        let byte = field.insert(self.shadow.get(field.register()), dark);
        let mut writer = self.link.writer(&self.protocol, hold);
        writer.write_raw(field.register(), &[byte])
    }

    fn begin_configuring(&mut self) {
        for block in &self.protocol.writable {
            self.shadow.mark_dirty(block.clone());
        }
        self.has_inherited_settings = false;
        self.set_state(ChipState::Starting);
    }

    /// Sends all dirty registers, but keeps the chip in its blackout. The flush that follows ends
    /// the blackout.
    fn finish_start(&mut self, hold: Hold) -> Result<Hold> {
        self.sequencer.write_in_blackout(
            self.config.family(),
            &self.protocol,
            &mut self.shadow,
            &mut self.link.writer(&self.protocol, &hold),
        )?;
        self.restart(&hold)?;
        // SPI has no acknowledge, so this is also what shows that there is a chip at all.
        if !self.is_write_only && !self.has_signature()? {
            self.set_state(ChipState::Unknown);
            return Err(ENODEV);
        }
        hold.latch()?;
        self.sequencer.mark_shown();
        self.set_state(ChipState::Running);
        Ok(self.hold())
    }

    /// Toggles Chip_EN, to apply the settings that wait for that.
    fn restart(&mut self, hold: &Hold) -> Result {
        let Some(restart) = self.protocol.restart else {
            return Ok(());
        };
        let mut writer = self.link.writer(&self.protocol, hold);
        writer.disable()?;
        sleep_us(restart.low_us);
        writer.enable()
    }

    /// Writes all registers again to a chip that cannot be read, in case it has been reset. There
    /// is neither a blackout nor a restart, because either would interrupt the picture of a chip
    /// that has not been reset.
    fn refresh(&mut self, hold: &Hold) -> Result {
        let protocol = &self.protocol;
        let image = self.sequencer.in_chip();
        let mut writer = self.link.writer(protocol, hold);
        writer.test_bus_if_late(image)?;
        writer.enable()?;

        // A chip that was reset stays dark until it is given its mode, so the mode comes after the
        // currents. The picture follows once more, because the mode decides where it is stored.
        let after_mode = protocol.signature.map_or(0, |mode| mode.register() + 1);
        for block in &protocol.writable {
            writer.write(
                block.start.max(after_mode).min(block.end)..block.end,
                image,
                image,
            )?;
        }
        let Some(mode) = protocol.signature else {
            return Ok(());
        };
        writer.write(mode.register()..after_mode, image, image)?;
        writer.write(protocol.picture.clone(), image, image)?;

        let family = self.config.family();
        match protocol.restart {
            Some(Restart {
                register,
                bypass: Some(bypass),
                ..
            }) if image.get(register) != family.reset_value(register) => {
                let byte = image.get(mode.register());
                writer.write_raw(mode.register(), &[mode.insert(byte, bypass)])?;
                writer.write_raw(mode.register(), &[byte])
            }
            _ => Ok(()),
        }
    }

    /// Has the next flush go on from `boot_regs`, without a reset.
    pub(crate) fn take_over(&mut self, handover: &dyn Handover, boot_regs: &Image) {
        if !handover.can_hand_over(boot_regs, &self.shadow) {
            return self.set_state(ChipState::Foreign);
        }
        self.adopt(boot_regs);
        self.has_inherited_settings = handover.may_need_restart(&self.shadow);
        self.set_state(ChipState::Running);
    }

    /// Has the next flush restart the chip, if a bootloader wrote its settings and may not have
    /// applied them. The light that the bootloader left can stay as it is, but any new light needs
    /// the current range that the registers state. The restart is made in a blackout, because it may
    /// raise the current of an LED that is just being switched off.
    pub(crate) fn restart_if_inherited(&mut self) {
        if core::mem::take(&mut self.has_inherited_settings) {
            match self.state {
                ChipState::Running => self.set_state(ChipState::Foreign),
                ChipState::MaybeReset => self.set_state(ChipState::Unknown),
                // From any other state, the way to `Running` includes a restart.
                _ => {}
            }
        }
    }
}
