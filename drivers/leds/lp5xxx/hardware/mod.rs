// SPDX-License-Identifier: GPL-2.0

//! Makes a chip hold what the register shadow says, from whatever state it is in.

mod handover;
mod start;

use crate::{
    bus::Bus,
    chip::{
        config::Config,
        family::{Protocol, ENABLE_REGISTER},
        plan::plan,
        shadow::{Shadow, REGISTERS},
    },
    power::{Power, Vsync},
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
    /// Reset and held dark, but not yet sent all of the shadow.
    Starting,
    /// It holds every register of the shadow that is not dirty.
    Running,
    /// As `Running`, unless it has reset itself. That clears Chip_EN, which only a start sets.
    Suspect,
    /// As `Running`, but with Chip_EN cleared on purpose.
    Standby,
}

/// One chip, with its bus and its power. Dropping it leaves the chip dark and off.
///
/// Whoever is given an error by it calls [`Self::fail`].
pub(crate) struct Chip {
    pub(crate) shadow: KBox<Shadow>,
    bus: Bus,
    power: Power,
    config: Config,
    protocol: Protocol,
    state: State,
    /// What the chip holds, if the way from there to the shadow is to be a handover.
    held: Option<KBox<Shadow>>,
    /// The chips are at a broadcast address, and do not answer a read there.
    is_mute: bool,
    /// What the register of [`Protocol::signature`] last read.
    pub(crate) signature: Option<u8>,
    /// The chip has been written to since [`Self::take_activity`].
    active: bool,
    /// How often the chip was found to have reset itself.
    pub(crate) resets: u32,
}

impl Chip {
    pub(crate) fn new(bus: Bus, power: Power, config: Config, shadow: KBox<Shadow>) -> Self {
        Self {
            shadow,
            bus,
            power,
            config,
            protocol: config.family().protocol(),
            state: State::Off,
            held: None,
            is_mute: false,
            signature: None,
            active: false,
            resets: 0,
        }
    }

    pub(crate) fn is_running(&self) -> bool {
        self.state == State::Running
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

    /// Makes the next access drive the pins anew and start the chip afresh.
    pub(crate) fn forget(&mut self) {
        if self.state != State::Off {
            self.state = State::Off;
            // Switching on again reports what is wrong.
            _ = self.power.off();
        }
    }

    /// Notes that an operation has failed, whatever it has left half done.
    pub(crate) fn fail(&mut self) {
        self.doubt();
        if let Some(vsync) = self.vsync() {
            vsync.fail();
        }
    }

    /// Reads from a chip that is awake.
    pub(crate) fn read(&mut self, first: usize, values: &mut [u8]) -> Result {
        self.vsync().inspect(|vsync| vsync.note_read());
        self.bus.read(first, values)
    }

    pub(crate) fn read_byte(&mut self, register: usize) -> Result<u8> {
        let mut value = 0;
        self.read(register, core::slice::from_mut(&mut value))?;
        Ok(value)
    }

    /// Reads every register that can be read.
    pub(crate) fn read_all(&mut self, image: &mut Shadow) -> Result {
        for block in &self.protocol.readable.clone() {
            self.read(block.start, image.values_mut(block.clone()))?;
        }
        Ok(())
    }

    /// Writes registers that have side effects, and so are not in the shadow.
    pub(crate) fn command(&mut self, first: usize, values: &[u8]) -> Result {
        self.active = true;
        self.bus.write(first, values)
    }

    /// Brings the chip up to date. With nothing to send, it does not touch a healthy chip.
    pub(crate) fn sync(&mut self) -> Result {
        if self.is_standby() && self.shadow.dirty().is_empty() {
            return Ok(());
        }
        self.sync_awake()
    }

    /// As [`Self::sync`], but takes the chip out of standby in any case.
    pub(crate) fn sync_awake(&mut self) -> Result {
        self.wake()?;
        self.hand_over()?;
        self.send(0..REGISTERS)?;
        self.show()
    }

    /// Sends what is dirty to a running chip that needs no VSYNC for it.
    #[cfg(CONFIG_DEBUG_FS)]
    pub(crate) fn send_unlatched(&mut self) -> Result {
        self.send(0..REGISTERS)?;
        self.vsync().inspect(|vsync| vsync.withdraw());
        Ok(())
    }

    pub(crate) fn power_on(&mut self) -> Result {
        if self.state == State::Off {
            self.power.on()?;
            self.state = State::Unknown;
        }
        Ok(())
    }

    /// Powers the chip, with whatever it held wiped if EN can do that.
    ///
    /// A chip that is deaf in standby has to be enabled to take a reset, and shows its old picture
    /// meanwhile.
    pub(crate) fn power_on_wiped(&mut self) -> Result {
        if self.protocol.deaf_in_standby && self.power.drop_own_enable()? {
            self.state = State::Off;
        }
        self.power_on()
    }

    /// Ends probing.
    pub(crate) fn settle(&mut self) {
        self.power.settle();
    }

    fn vsync(&self) -> Option<&Vsync> {
        self.power.vsync.as_deref()
    }

    fn announce(&self) -> Result {
        self.vsync().map_or(Ok(()), Vsync::announce)
    }

    /// Sends what is dirty among `registers`. What fails to arrive, even in part, stays dirty.
    fn send(&mut self, registers: Range<usize>) -> Result {
        let dirty = *self.shadow.dirty();
        for block in &self.protocol.writable.clone() {
            let block = block.start.max(registers.start)..block.end.min(registers.end);
            let Some(first) = dirty.find(block.clone(), true) else {
                continue;
            };
            plan(
                &self.bus.wire(),
                &dirty,
                first..block.end,
                |burst| -> Result {
                    self.active = true;
                    self.announce()?;
                    self.bus
                        .write(burst.start, self.shadow.values(burst.clone()))?;
                    self.shadow.mark_sent(burst);
                    Ok(())
                },
            )?;
        }
        Ok(())
    }

    /// Makes the chip show what it has been sent, if it waits for VSYNC.
    fn show(&self) -> Result {
        self.vsync().map_or(Ok(()), Vsync::show)
    }

    /// As [`Self::show`], but it does not leave that to a frame of several chips.
    pub(crate) fn show_now(&self) -> Result {
        self.vsync().map_or(Ok(()), Vsync::show_now)
    }

    /// Puts a running chip that is up to date in standby.
    pub(crate) fn standby(&mut self) -> Result {
        // A write that reports a failure may still have arrived, which would pass for a reset.
        self.state = State::Standby;
        let result = self.command(ENABLE_REGISTER, &[0]);
        result.inspect_err(|_| self.state = State::Unknown)
    }

    /// Runs `f` until it succeeds, [`LAST_TRIES`] times at most.
    pub(crate) fn insist(&mut self, f: fn(&mut Self) -> Result) -> Result {
        let mut result = Ok(());
        for _ in 0..LAST_TRIES {
            result = f(self);
            if result.is_ok() {
                break;
            }
            self.fail();
        }
        result
    }

    /// Leaves the chip dark and off, and the shadow as it is.
    ///
    /// EN and the supplies may be shared or tied high, so the chip is also reset. That, unlike
    /// standby, leaves nothing to flash up when it is next enabled.
    pub(crate) fn power_off(&mut self) -> Result {
        if self.state == State::Off {
            return Ok(());
        }
        let result = self.insist(Self::reset);
        self.state = State::Off;
        result.and(self.power.off())
    }
}

impl Drop for Chip {
    fn drop(&mut self) {
        // The chip is only still on if probe is failing, which has said why.
        _ = self.power_off();
    }
}
