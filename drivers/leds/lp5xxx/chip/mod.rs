// SPDX-License-Identifier: GPL-2.0

//! Makes a chip hold what the register shadow says, from whatever [`ChipState`] it is in.

mod handover;
mod link;
mod start;

use crate::{
    bus::{Bus, Reads},
    model::{
        config::Config,
        shadow::{Shadow, REGISTERS},
    },
    pins::{Power, Vsync},
};
use handover::Handover;
use kernel::{
    device::Device,
    prelude::*,
    sync::{aref::ARef, Arc},
};
use link::Link;

/// The tries at power-off, suspend and shutdown, where no retry follows.
const TRIES: usize = 3;

/// What is known of the chip. [`Chip::wake`] leads from each state to `Running`.
#[derive(Clone, Copy, Debug, PartialEq)]
enum ChipState {
    Off,
    /// Powered, with registers that may hold anything.
    Unknown,
    /// Reset and held dark, but not yet sent all of the shadow.
    Starting,
    /// It holds every register of the shadow that is not dirty.
    Running,
    /// As `Running`, unless it has reset itself. That clears Chip_EN, which only a start sets.
    MaybeReset,
    /// As `Running`, but with Chip_EN cleared on purpose.
    Standby,
}

/// Whether a running chip uses the settings in its registers. See `Family::needs_restart`.
#[derive(Clone, Copy, PartialEq)]
enum Settings {
    InForce,
    /// As a bootloader has left them. If it has not toggled Chip_EN since, they are not in force.
    Inherited,
    RestartDue,
}

/// One chip, with its bus and its power. Dropping it leaves the chip dark and off.
///
/// Whoever is given an error by it calls [`Self::mark_failed`].
pub(crate) struct Chip {
    pub(crate) shadow: KBox<Shadow>,
    pub(crate) link: Link,
    dev: ARef<Device>,
    power: Power,
    config: Config,
    state: ChipState,
    settings: Settings,
    /// The next flush is to be sent in the steps of this.
    handover: Option<Handover>,
    /// No read is answered: there is no MISO, or the chips are at a broadcast address and silent.
    write_only: bool,
    /// How often the chip was found to have reset itself.
    resets: u32,
}

impl Chip {
    pub(crate) fn new(
        dev: &Device,
        bus: Bus,
        power: Power,
        vsync: Option<Arc<Vsync>>,
        config: Config,
        shadow: KBox<Shadow>,
    ) -> Self {
        Self {
            shadow,
            write_only: bus.reads == Reads::Nothing,
            link: Link {
                bus,
                vsync,
                protocol: config.family().protocol(),
            },
            dev: dev.into(),
            power,
            config,
            state: ChipState::Off,
            settings: Settings::InForce,
            handover: None,
            resets: 0,
        }
    }

    fn set_state(&mut self, state: ChipState) {
        let before = core::mem::replace(&mut self.state, state);
        // Each poll goes there and back.
        let is_routine = (before, state) == (ChipState::MaybeReset, ChipState::Running);
        if before != state && !is_routine {
            dev_dbg!(
                self.dev,
                "{}\n",
                format_args!("chip state {before:?} -> {state:?}")
            );
        }
    }

    pub(crate) fn is_dark(&self) -> bool {
        self.config.family().is_dark(&self.shadow)
    }

    pub(crate) fn is_running(&self) -> bool {
        self.state == ChipState::Running
    }

    pub(crate) fn is_standby(&self) -> bool {
        self.state == ChipState::Standby
    }

    pub(crate) fn is_off(&self) -> bool {
        self.state == ChipState::Off
    }

    pub(crate) fn resets(&self) -> u32 {
        self.resets
    }

    /// Makes the next flush check first that the chip has not reset itself.
    pub(crate) fn mark_maybe_reset(&mut self) {
        if self.state == ChipState::Running {
            self.state = ChipState::MaybeReset;
        }
    }

    /// Makes the next flush reset the chip, which also wipes its latched faults.
    pub(crate) fn mark_unknown(&mut self) {
        if self.state != ChipState::Off {
            self.set_state(ChipState::Unknown);
        }
    }

    /// Makes the next flush drive the pins anew and start the chip afresh.
    pub(crate) fn invalidate(&mut self) {
        if self.state != ChipState::Off {
            // Switching on again reports what is wrong.
            _ = self.cut_power();
        }
    }

    /// Notes that an operation has failed, whatever it has left half done.
    pub(crate) fn mark_failed(&mut self) {
        self.mark_maybe_reset();
        if let Some(vsync) = &self.link.vsync {
            vsync.fail();
        }
    }

    /// Returns when the chip shows the shadow. With nothing to send, a healthy chip is not touched.
    pub(crate) fn flush(&mut self) -> Result {
        if self.is_standby() && self.shadow.dirty().is_empty() {
            return self.link.latch();
        }
        self.wake_and_flush()
    }

    /// As [`Self::flush`], but takes the chip out of standby in any case.
    pub(crate) fn wake_and_flush(&mut self) -> Result {
        self.wake()?;
        if let Some(handover) = &mut self.handover {
            handover.send(self.config.family(), &mut self.link, &mut self.shadow)?;
            self.handover = None;
        }
        self.link.send(&mut self.shadow, 0..REGISTERS)?;
        self.link.latch()
    }

    /// Sends what is dirty to a running chip, and makes no VSYNC pulse for it.
    pub(crate) fn send_unlatched(&mut self) -> Result {
        self.link.send(&mut self.shadow, 0..REGISTERS)?;
        self.link.withdraw();
        Ok(())
    }

    /// Gets the chip running and configured. It may stay dark until the shadow is next sent.
    fn wake(&mut self) -> Result {
        let is_intact = match self.state {
            ChipState::Running => return self.restart_if_due(),
            ChipState::Off | ChipState::Unknown => return self.start(),
            // Going on, and not back to the reset, gets through a bus that often fails.
            ChipState::Starting if !self.write_only && self.link.is_enabled()? => {
                return self.finish_start()
            }
            ChipState::Starting => return self.start(),
            ChipState::MaybeReset if self.write_only => {
                self.handover = None;
                start::refresh(&mut self.link, &mut self.shadow)?;
                true
            }
            ChipState::MaybeReset => self.link.is_enabled()?,
            // Without an answer from each chip, nothing would show that one was reset in standby.
            ChipState::Standby if self.link.bus.reads != Reads::OneChip => return self.start(),
            ChipState::Standby => {
                self.set_state(ChipState::Unknown);
                self.link.begin_write()?;
                self.link.enable()?;
                self.has_signature()?
            }
        };
        if !is_intact {
            return self.start_after_reset();
        }
        self.set_state(ChipState::Running);
        self.restart_if_due()
    }

    fn restart_if_due(&mut self) -> Result {
        if self.settings == Settings::RestartDue {
            start::restart(&mut self.link).inspect_err(|_| self.set_state(ChipState::Unknown))?;
            self.settings = Settings::InForce;
        }
        Ok(())
    }

    fn start_after_reset(&mut self) -> Result {
        self.resets = self.resets.wrapping_add(1);
        self.start()
    }

    fn start(&mut self) -> Result {
        self.power_on()?;
        self.set_state(ChipState::Unknown);
        self.handover = None;
        self.settings = Settings::InForce;
        start::reset_to_blackout(&mut self.link, &self.shadow)?;
        if self.link.bus.reads == Reads::Broadcast {
            self.write_only = self.link.is_enabled().is_err();
        }
        self.link.detect_truncation()?;
        start::mark_all_dirty(&self.link, &mut self.shadow);
        self.set_state(ChipState::Starting);
        self.finish_start()
    }

    fn finish_start(&mut self) -> Result {
        start::configure(&mut self.link, &mut self.shadow)?;
        // SPI has no acknowledge, so this is also what shows that there is a chip at all.
        if !self.write_only && !self.has_signature()? {
            self.set_state(ChipState::Unknown);
            return Err(ENODEV);
        }
        self.link.latch()?;
        self.set_state(ChipState::Running);
        Ok(())
    }

    fn has_signature(&mut self) -> Result<bool> {
        let Some(field) = self.link.protocol.signature else {
            return Ok(true);
        };
        let byte = self.link.read_byte(field.register())?;
        Ok(byte != 0 && field.extract(byte) == self.shadow.field(field))
    }

    /// Whether a running chip still answers as one. On SPI, one that has gone gives no error.
    pub(crate) fn is_present(&mut self) -> Result<bool> {
        Ok(self.link.is_enabled()? && self.has_signature()?)
    }

    /// Compares a flushed chip with the shadow, and starts it afresh if other software has had it.
    pub(crate) fn verify(&mut self) -> Result {
        if self.write_only || self.matches_shadow()? {
            return Ok(());
        }
        self.start_after_reset()?;
        self.flush()
    }

    fn matches_shadow(&mut self) -> Result<bool> {
        let mut buffer = [0; 64];
        for block in self.link.protocol.polled.clone() {
            let values = buffer.get_mut(..block.len()).ok_or(EINVAL)?;
            self.link.read(block.start, values)?;
            if values != self.shadow.values(block) {
                return Ok(false);
            }
        }
        self.has_signature()
    }

    /// Puts a flushed chip in standby.
    pub(crate) fn standby(&mut self) -> Result {
        // A write that reports a failure may still have arrived, which would pass for a reset.
        let result = self.link.disable();
        self.set_state(if result.is_ok() {
            ChipState::Standby
        } else {
            ChipState::Unknown
        });
        result
    }

    pub(crate) fn power_on(&mut self) -> Result {
        if self.state == ChipState::Off {
            self.link
                .vsync
                .as_deref()
                .map_or(Ok(()), Vsync::drive_low)?;
            self.link.bus.monitor.watch(|| self.power.on())?;
            self.set_state(ChipState::Unknown);
        }
        Ok(())
    }

    /// Powers the chip for a fresh start, with whatever it held wiped if EN can do that.
    ///
    /// A chip that ignores writes in standby has to be enabled to take a reset, and shows its old
    /// picture meanwhile.
    pub(crate) fn power_on_wiped(&mut self) -> Result {
        if self.link.protocol.standby_ignores_writes && self.power.lower_exclusive_enable()? {
            self.set_state(ChipState::Off);
        }
        self.power_on()
    }

    /// Runs `f` until it succeeds, [`TRIES`] times at most.
    pub(crate) fn with_retries(&mut self, f: fn(&mut Self) -> Result) -> Result {
        for _ in 1..TRIES {
            match f(self) {
                Ok(()) => return Ok(()),
                Err(_) => self.mark_failed(),
            }
        }
        f(self).inspect_err(|_| self.mark_failed())
    }

    /// Leaves the chip dark and off, and the shadow as it is.
    ///
    /// EN and the supplies may be shared or tied high, so the chip is also reset. That, unlike
    /// standby, leaves nothing to flash up when it is next enabled.
    pub(crate) fn power_off(&mut self) -> Result {
        if self.state == ChipState::Off {
            return Ok(());
        }
        let result = self
            .with_retries(|chip| start::reset(&mut chip.link, chip.state == ChipState::Running));
        result.and(self.cut_power())
    }

    fn cut_power(&mut self) -> Result {
        self.set_state(ChipState::Off);
        self.link.withdraw();
        self.power.off()
    }

    /// Whether a powered chip is running. If so, reads it into `boot_regs`.
    pub(crate) fn read_if_running(&mut self, boot_regs: &mut Shadow) -> Result<bool> {
        match self.link.is_enabled() {
            Ok(true) => {}
            // It is unconfirmed that every part answers a read at its broadcast address.
            Err(_) if self.link.bus.reads != Reads::OneChip => return Ok(false),
            other => return other,
        }
        if let Some(bit) = self.link.protocol.auto_increment {
            let byte = self.link.read_byte(bit.register())?;
            self.link.command(bit.register(), &[bit.insert(byte, 1)])?;
        }
        self.link.detect_truncation()?;
        self.link.read_all(boot_regs)?;
        // An SPI chip that has dropped out meanwhile would have read as all ones or all zeros.
        self.link.is_enabled()?.then_some(true).ok_or(EIO)
    }

    /// Has the next flush go on from `boot_regs`, if that is possible without the chip going dark.
    pub(crate) fn take_over(&mut self, boot_regs: &Shadow) -> Result {
        let family = self.config.family();
        if family.can_hand_over(boot_regs, &self.shadow) {
            self.handover = Some(Handover::new(boot_regs)?);
            if family.needs_restart(&self.shadow) {
                self.settings = Settings::Inherited;
            }
            start::mark_all_dirty(&self.link, &mut self.shadow);
            self.set_state(ChipState::Running);
        }
        Ok(())
    }

    /// Has the next flush toggle Chip_EN, if inherited settings are about to light something new.
    pub(crate) fn restart_if_inherited(&mut self) {
        if self.settings == Settings::Inherited {
            self.settings = Settings::RestartDue;
        }
    }

    /// Has the coming changes to the shadow sent as a handover, since they move light from one
    /// register to another. Without the memory for that, an LED may flash for a message.
    pub(crate) fn begin_glitch_free_update(&mut self) {
        if self.handover.is_none() && self.shadow.dirty().is_empty() {
            self.handover = Handover::new(&self.shadow).ok();
        }
    }

    /// Warns of what a chip that has just started does not take, though it answers.
    pub(crate) fn warn_of_lost_settings(&mut self) -> Result {
        if self.link.bus.reads != Reads::OneChip {
            return Ok(());
        }
        if !self.link.is_enabled()? {
            dev_warn!(
                self.dev,
                "the chip does not keep Chip_EN, so its LEDs may stay dark\n"
            );
        }
        if let Some((matrix, signature)) = self.config.matrix().zip(self.link.protocol.signature) {
            let lines = matrix.scanned_lines(self.link.read_byte(signature.register())?);
            if lines != matrix.scan_lines {
                dev_warn!(
                    self.dev,
                    "ti,scan-lines is {}, but the chip scans {}\n",
                    matrix.scan_lines,
                    lines
                );
            }
        }
        Ok(())
    }

    pub(crate) fn probe_done(&mut self) {
        self.power.probe_done();
    }
}

impl Drop for Chip {
    fn drop(&mut self) {
        // The chip is only still on if probe is failing, which has said why.
        _ = self.power_off();
    }
}
