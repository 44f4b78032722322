// SPDX-License-Identifier: GPL-2.0

//! Gets a chip running and configured, from whatever state it is in.
//!
//! No reset value is trusted: every register is written once, while the outputs are held dark. Until
//! then a chip keeps its VSYNC line low, since a pulse would show whatever a reset has left.

use super::{Chip, State};
use crate::{
    chip::{
        family::{ENABLE_REGISTER, RESET_KEY},
        shadow::REGISTERS,
    },
    time::sleep_us,
};
use kernel::prelude::*;

impl Chip {
    /// Gets the chip running and configured. It may stay dark until the next [`Self::sync`].
    pub(super) fn wake(&mut self) -> Result {
        let intact = match self.state {
            State::Running => return Ok(()),
            State::Off | State::Unknown => return self.start(),
            // Going on, and not back to the reset, gets through a bus that often fails.
            State::Starting => {
                return match !self.is_mute && self.is_enabled()? {
                    true => self.configure(),
                    false => self.start(),
                }
            }
            State::Suspect if self.is_mute => return self.refresh(),
            State::Suspect => self.is_enabled()?,
            // One chip of several could have been reset without the AND of their answers showing it.
            State::Standby if self.bus.broadcast => return self.start(),
            State::Standby => {
                self.state = State::Unknown;
                self.announce()?;
                self.enable()?;
                self.has_signature()?
            }
        };
        if intact {
            self.state = State::Running;
            return Ok(());
        }
        self.resets = self.resets.wrapping_add(1);
        self.start()
    }

    fn start(&mut self) -> Result {
        self.power_on()?;
        self.state = State::Unknown;
        self.held = None;
        self.announce()?;
        self.reset()?;
        self.enable()?;

        let (field, dark) = self.protocol.blackout;
        let byte = field.insert(self.shadow.get(field.register()), dark);
        self.command(field.register(), &[byte])?;
        if self.bus.broadcast {
            self.is_mute = self.is_enabled().is_err();
        }
        self.measure_bus()?;
        self.mark_all_dirty();
        self.state = State::Starting;
        self.configure()
    }

    /// Sends all that is dirty but the end of the blackout.
    fn configure(&mut self) -> Result {
        let (field, dark) = self.protocol.blackout;
        let wanted = self.shadow.field(field);
        self.shadow.set_field(field, dark);
        let result = self.send(0..REGISTERS);
        self.shadow.set_field(field, wanted);
        result?;
        self.restart()?;

        // SPI has no acknowledge, so this is also what shows that there is a chip at all.
        if !self.is_mute && !self.has_signature()? {
            self.state = State::Unknown;
            return Err(ENODEV);
        }
        self.show_now()?;
        self.state = State::Running;
        Ok(())
    }

    /// Sends everything again to chips that cannot be asked whether they still hold it.
    fn refresh(&mut self) -> Result {
        self.held = None;
        self.announce()?;
        self.enable()?;
        self.mark_all_dirty();
        // A chip that was reset stays dark until it is given its mode, so that comes last.
        let signature = self.protocol.signature.map_or(0, |field| field.register());
        self.send(signature + 1..REGISTERS)?;
        self.send(0..REGISTERS)?;
        self.restart()?;
        self.state = State::Running;
        Ok(())
    }

    /// Applies the settings that wait for Chip_EN to be set.
    fn restart(&mut self) -> Result {
        let Some(restart_us) = self.protocol.restart_us else {
            return Ok(());
        };
        self.announce()?;
        self.command(ENABLE_REGISTER, &[0])?;
        sleep_us(restart_us);
        self.enable()
    }

    pub(super) fn reset(&mut self) -> Result {
        if self.protocol.deaf_in_standby && self.state != State::Running {
            self.enable()?;
        }
        let result = self.command(self.protocol.reset_register, &[RESET_KEY]);
        sleep_us(self.protocol.reset_us);
        result
    }

    fn enable(&mut self) -> Result {
        // A write that reports a failure may still have arrived.
        let result = self.command(ENABLE_REGISTER, &[self.protocol.enabled]);
        sleep_us(self.protocol.enable_us);
        result
    }

    pub(super) fn is_enabled(&mut self) -> Result<bool> {
        Ok(self.read_byte(ENABLE_REGISTER)? == self.protocol.enabled)
    }

    fn has_signature(&mut self) -> Result<bool> {
        let Some(field) = self.protocol.signature else {
            return Ok(true);
        };
        let byte = self.read_byte(field.register())?;
        self.signature = Some(byte);
        Ok(byte != 0 && field.extract(byte) == self.shadow.field(field))
    }

    pub(super) fn measure_bus(&mut self) -> Result {
        let longest = self
            .protocol
            .readable
            .iter()
            .max_by_key(|block| block.end - block.start);
        self.bus.find_cut(longest.cloned().unwrap_or_default())
    }

    pub(super) fn mark_all_dirty(&mut self) {
        for block in &self.protocol.writable {
            self.shadow.mark_dirty(block.clone());
        }
    }
}
