// SPDX-License-Identifier: GPL-2.0

//! Makes a chip hold what the register shadow says, from whatever state it is in.

use crate::{
    bus::Bus,
    chip::{
        family::{Model, Protocol, Step, ENABLE_REGISTER, RESET_KEY},
        plan::plan,
        shadow::{Shadow, REGISTERS},
    },
    power::{sleep_us, Power},
};
use core::ops::Range;
use kernel::prelude::*;

/// How often to try what nobody will be there to try again.
const LAST_TRIES: usize = 3;

/// What is known of the chip.
#[derive(Clone, Copy, PartialEq)]
enum State {
    Off,
    /// Powered, with registers that may hold anything.
    Unknown,
    /// It holds every register of the shadow that is not dirty.
    Running,
    /// As `Running`, unless it has reset itself. That clears Chip_EN, which only a start sets.
    Suspect,
    /// As `Running`, but with Chip_EN cleared on purpose.
    Standby,
}

/// One chip, with its bus and its power. Dropping it leaves the chip dark and off.
pub(crate) struct Link {
    pub(crate) shadow: KBox<Shadow>,
    bus: Bus,
    power: Power,
    model: Model,
    protocol: Protocol,
    state: State,
    /// The chip has been sent something that it may not show before a VSYNC.
    needs_vsync: bool,
    /// The chip has been written to since [`Self::take_activity`].
    active: bool,
    /// How often the chip was found to have reset itself.
    pub(crate) resets: u32,
}

impl Link {
    pub(crate) fn new(bus: Bus, power: Power, model: Model, shadow: KBox<Shadow>) -> Self {
        Self {
            shadow,
            bus,
            power,
            model,
            protocol: model.family().protocol(),
            state: State::Off,
            needs_vsync: false,
            active: false,
            resets: 0,
        }
    }

    pub(crate) fn is_standby(&self) -> bool {
        self.state == State::Standby
    }

    pub(crate) fn take_activity(&mut self) -> bool {
        core::mem::take(&mut self.active)
    }

    /// Makes the next access check first that the chip has not reset itself.
    pub(crate) fn doubt(&mut self) {
        if self.state == State::Running {
            self.state = State::Suspect;
        }
    }

    /// Makes the next access start the chip afresh.
    pub(crate) fn forget(&mut self) {
        if self.state != State::Off {
            self.state = State::Unknown;
        }
    }

    /// Reads from a chip that [`Self::wake`] has readied.
    pub(crate) fn read(&mut self, first: usize, values: &mut [u8]) -> Result {
        self.bus.read(first, values).inspect_err(|_| self.doubt())
    }

    pub(crate) fn read_byte(&mut self, register: usize) -> Result<u8> {
        let mut value = 0;
        self.read(register, core::slice::from_mut(&mut value))?;
        Ok(value)
    }

    /// Reads every register that can be read.
    pub(crate) fn read_all(&mut self) -> Result<KBox<Shadow>> {
        let mut image = KBox::new(Shadow::EMPTY, GFP_KERNEL)?;
        for block in self.protocol.readable.clone() {
            self.read(block.start, image.values_mut(block))?;
        }
        Ok(image)
    }

    /// Writes registers that have side effects, and so are not in the shadow.
    pub(crate) fn command(&mut self, first: usize, values: &[u8]) -> Result {
        self.active = true;
        self.bus.write(first, values).inspect_err(|_| self.doubt())
    }

    /// Brings the chip up to date. With nothing to send, it does not touch a healthy chip.
    pub(crate) fn sync(&mut self) -> Result {
        if self.is_standby() && self.shadow.dirty().is_empty() {
            return Ok(());
        }
        self.wake()?;
        self.send(0..REGISTERS)?;
        self.show()
    }

    /// As [`Self::sync`], but what each output shows changes before the settings do.
    pub(crate) fn sync_light_first(&mut self) -> Result {
        self.wake()?;
        self.send(self.protocol.first_light..REGISTERS)?;
        self.show()?;
        self.sync()
    }

    /// Gets the chip running and configured.
    pub(crate) fn wake(&mut self) -> Result {
        let intact = match self.state {
            State::Running => return Ok(()),
            State::Off | State::Unknown => return self.start(),
            State::Suspect => {
                self.power.lower_vsync()?;
                self.is_enabled()?
            }
            // One chip of several could have been reset without the AND of their answers showing it.
            State::Standby if self.bus.broadcast => return self.start(),
            State::Standby => {
                self.state = State::Unknown;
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

    pub(crate) fn power_on(&mut self) -> Result {
        if self.state == State::Off {
            self.power.on()?;
            self.state = State::Unknown;
        }
        Ok(())
    }

    /// Resets and configures the chip. All outputs stay dark, with their limits in place.
    fn start(&mut self) -> Result {
        self.power_on()?;
        self.state = State::Unknown;
        self.power.lower_vsync()?;
        self.reset()?;

        let family = self.model.family();
        let reset_value = |register| Some(family.reset_value(register));
        self.shadow.compare(&self.protocol.writable, reset_value);

        for step in self.protocol.start {
            match step {
                Step::Enable => self.enable()?,
                Step::Disable => self.command(ENABLE_REGISTER, &[0])?,
                Step::Configure => self.send(0..self.protocol.first_light)?,
            }
        }
        // SPI has no acknowledge, so this is also what shows that there is a chip at all.
        if !self.has_signature()? {
            return Err(ENODEV);
        }
        self.state = State::Running;
        Ok(())
    }

    fn reset(&mut self) -> Result {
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

    fn is_enabled(&mut self) -> Result<bool> {
        Ok(self.read_byte(ENABLE_REGISTER)? == self.protocol.enabled)
    }

    fn has_signature(&mut self) -> Result<bool> {
        match self.protocol.signature {
            Some(register) => Ok(self.read_byte(register)? == self.shadow.get(register)),
            None => Ok(true),
        }
    }

    /// Sends what is dirty among `registers`. What fails to arrive, even in part, stays dirty.
    fn send(&mut self, registers: Range<usize>) -> Result {
        let (dirty, wire) = (*self.shadow.dirty(), self.bus.wire);
        for block in self.protocol.writable.clone() {
            let block = block.start.max(registers.start)..block.end.min(registers.end);
            let Some(first) = dirty.find(block.clone(), true) else {
                continue;
            };
            plan(&wire, &dirty, first..block.end, |burst| {
                (self.active, self.needs_vsync) = (true, true);
                self.bus
                    .write(burst.start, self.shadow.values(burst.clone()))?;
                self.shadow.mark_sent(burst);
                Ok(())
            })
            .inspect_err(|_: &Error| self.doubt())?;
        }
        Ok(())
    }

    fn show(&mut self) -> Result {
        if self.needs_vsync {
            self.power.pulse_vsync().inspect_err(|_| self.doubt())?;
            self.needs_vsync = false;
        }
        Ok(())
    }

    /// What a powered chip holds, if a bootloader has left it running.
    pub(crate) fn find_running(&mut self) -> Result<Option<KBox<Shadow>>> {
        if !self.is_enabled()? {
            return Ok(None);
        }
        if let Some(bit) = self.protocol.auto_increment {
            let byte = self.read_byte(bit.register)?;
            self.command(bit.register, &[bit.insert(byte, 1)])?;
        }
        self.read_all().map(Some)
    }

    /// Goes from `found` to the shadow, and if that is possible without the chip going dark.
    pub(crate) fn take_over(&mut self, mut found: KBox<Shadow>) -> Result {
        if !self
            .model
            .family()
            .prepare_handover(&mut found, &self.shadow)
        {
            return self.sync();
        }

        core::mem::swap(&mut self.shadow, &mut found);
        let result = self.send(0..REGISTERS);
        core::mem::swap(&mut self.shadow, &mut found);
        result?;

        let known = !self.bus.broadcast;
        let held = |register| known.then(|| found.get(register));
        self.shadow.compare(&self.protocol.writable, held);
        self.state = State::Running;
        self.active = true;
        self.sync_light_first()
    }

    /// Puts a running chip that is up to date in standby.
    pub(crate) fn standby(&mut self) -> Result {
        self.command(ENABLE_REGISTER, &[0])?;
        self.state = State::Standby;
        Ok(())
    }

    /// Runs `f` until it succeeds, [`LAST_TRIES`] times at most.
    pub(crate) fn insist(&mut self, f: fn(&mut Self) -> Result) -> Result {
        (1..LAST_TRIES).fold(f(self), |result, _| result.or_else(|_| f(self)))
    }

    /// Leaves the chip dark and off, and the shadow as it is.
    ///
    /// EN and the supplies may be shared or tied high, so the chip is also reset. That, unlike
    /// standby, leaves nothing to flash up when it is next enabled.
    pub(crate) fn power_off(&mut self) -> Result {
        let result = match self.state {
            State::Off => return Ok(()),
            State::Standby => Ok(()),
            _ => self.insist(Self::reset),
        };
        self.state = State::Off;
        result.and(self.power.off())
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        // The chip is only still on if probe is failing, which has said why.
        _ = self.power_off();
    }
}
