// SPDX-License-Identifier: GPL-2.0

//! Makes a chip hold what the register shadow says, from whatever [`ChipState`] it is in.
//!
//! [`start`] brings the chip to `Running`, [`sequencer`] orders the writes, [`power`] switches the
//! chip on and off, and [`readback`] compares it with the shadow.

mod link;
mod power;
mod readback;
mod sequencer;
mod start;

pub(crate) use readback::copy_image;

use crate::{
    bus::{Bus, Reads},
    families::Config,
    model::{
        family::budget_meter, image::Image, protocol::Protocol, shadow::Shadow, undimmed::Undimmed,
    },
    pins::{Hold, Power, Vsync},
};
use kernel::{
    device::Device,
    prelude::*,
    sync::{aref::ARef, Arc},
};
use link::Link;
use sequencer::Sequencer;

/// How often an operation is tried at power-off, suspend and shutdown, where no retry follows.
const TRIES: usize = 3;

/// What is known of the chip. A flush leads from each state to `Running`.
#[derive(Clone, Copy, Debug, PartialEq)]
enum ChipState {
    /// The driver has released EN and the supplies, and the chip is dark.
    Off,
    /// As `Off`, but the chip may still be lit, because EN and the supplies may be shared with
    /// other devices or tied high.
    Released,
    /// It is powered, and its registers may hold anything.
    Unknown,
    /// It is running with a bootloader's settings, which can only be changed in a blackout.
    Foreign,
    /// It is in a blackout, and has not yet been sent all of the shadow.
    Starting,
    /// It holds every register of the shadow that is not dirty.
    Running,
    /// As `Running`, unless it has reset itself. A reset clears Chip_EN, so reading that bit tells.
    MaybeReset,
    /// As `Running`, but the driver has cleared Chip_EN to save power.
    Standby,
}

/// What has been found wrong with a chip since probe, and was mended.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Incidents {
    /// The chip had reset itself.
    pub(crate) resets: u32,
    /// Some registers had changed, though the driver had not written them.
    pub(crate) repairs: u32,
}

/// One chip, with its bus and its power. Dropping it leaves the chip dark and off.
///
/// Operations that use the bus are run through [`Self::attempt`].
pub(crate) struct Chip {
    dev: ARef<Device>,
    config: Config,
    protocol: Protocol,
    link: Link,
    power: Power,
    shadow: KBox<Shadow>,
    /// Present if the chip has a budget.
    undimmed: Option<KBox<Undimmed>>,
    sequencer: KBox<Sequencer>,
    state: ChipState,
    /// A bootloader wrote the settings that only take effect at a restart, such as the current range,
    /// and may not have restarted the chip afterwards. See `Protocol::restart`.
    has_inherited_settings: bool,
    /// The chip cannot be read, either because there is no MISO, or because it is used at a
    /// broadcast address and does not answer reads there.
    is_write_only: bool,
    /// Where the next poll starts to compare the registers.
    next_polled: usize,
    incidents: Incidents,
}

#[inline(never)] // Keeps the sequencer's images off the caller's stack.
fn new_sequencer() -> Result<KBox<Sequencer>> {
    Ok(KBox::new(Sequencer::new(), GFP_KERNEL)?)
}

#[inline(never)] // Keeps the copies off the caller's stack.
fn new_undimmed(shadow: &Shadow) -> Result<KBox<Undimmed>> {
    Ok(KBox::new(Undimmed::new(shadow), GFP_KERNEL)?)
}

impl Chip {
    pub(crate) fn new(
        dev: &Device,
        bus: Bus,
        power: Power,
        vsync: Option<Arc<Vsync>>,
        config: Config,
        shadow: KBox<Shadow>,
    ) -> Result<Self> {
        let undimmed = budget_meter(config.family()).map(|_| new_undimmed(&shadow));
        Ok(Self {
            undimmed: undimmed.transpose()?,
            dev: dev.into(),
            config,
            protocol: config.family().protocol(),
            is_write_only: bus.reads() == Reads::Nothing,
            link: Link::new(bus, vsync),
            power,
            shadow,
            sequencer: new_sequencer()?,
            state: ChipState::Off,
            has_inherited_settings: false,
            next_polled: 0,
            incidents: Incidents::default(),
        })
    }

    pub(crate) fn protocol(&self) -> &Protocol {
        &self.protocol
    }

    pub(crate) fn shadow(&self) -> &Shadow {
        &self.shadow
    }

    /// The shadow as it would be without the budget.
    pub(crate) fn requested(&self) -> &Image {
        match &self.undimmed {
            Some(undimmed) => undimmed.requested(),
            None => &self.shadow,
        }
    }

    /// Changes the shadow, for the next flush. There is no other way to do that, so the budget holds
    /// for every writer.
    pub(crate) fn draw(&mut self, draw: impl FnOnce(&mut Shadow)) {
        match &mut self.undimmed {
            Some(undimmed) => undimmed.draw(self.config.family(), &mut self.shadow, draw),
            None => draw(&mut self.shadow),
        }
    }

    /// What the chip's registers hold, as far as is known, if they can be giving light.
    pub(crate) fn in_chip(&self) -> Option<&Image> {
        let may_be_lit = matches!(self.state, ChipState::Running | ChipState::MaybeReset);
        may_be_lit.then(|| self.sequencer.in_chip())
    }

    pub(crate) fn incidents(&self) -> Incidents {
        self.incidents
    }

    /// Whether the shadow gives no light.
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

    fn set_state(&mut self, state: ChipState) {
        let before = core::mem::replace(&mut self.state, state);
        // Every poll makes this change, so tracing it would flood the log.
        let is_routine = (before, state) == (ChipState::MaybeReset, ChipState::Running);
        if before != state && !is_routine {
            dev_dbg!(
                self.dev,
                "{}\n",
                format_args!("chip state {before:?} -> {state:?}")
            );
        }
    }

    /// Makes the next flush check first that the chip has not reset itself.
    pub(crate) fn mark_maybe_reset(&mut self) {
        if self.state == ChipState::Running {
            self.state = ChipState::MaybeReset;
        }
    }

    /// Makes the next flush reset a powered chip, which also clears its fault flags.
    pub(crate) fn mark_unknown(&mut self) {
        if self.is_powered() {
            self.set_state(ChipState::Unknown);
        }
    }

    /// Runs `operation`. If that fails, the chip may have lost its power, so the next flush looks
    /// for a reset. The failure is also reported to the VSYNC line, which starts the time after
    /// which a panel stops waiting for this chip.
    pub(crate) fn attempt<T>(
        &mut self,
        operation: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        operation(self).inspect_err(|_| {
            self.mark_maybe_reset();
            if let Some(vsync) = self.link.vsync() {
                vsync.report_failure();
            }
        })
    }

    /// Attempts `operation` until it succeeds, [`TRIES`] times at most.
    pub(crate) fn with_retries(&mut self, operation: fn(&mut Self) -> Result) -> Result {
        let mut result = Ok(());
        for _ in 0..TRIES {
            result = self.attempt(operation);
            if result.is_ok() {
                break;
            }
        }
        result
    }

    /// Holds the chip's VSYNC line.
    pub(crate) fn hold(&self) -> Hold {
        self.link.hold()
    }

    /// Returns when the chip shows the shadow. With nothing to send, a healthy chip is not touched.
    pub(crate) fn flush(&mut self) -> Result {
        self.flush_with(None)
    }

    /// As [`Self::flush`]. A panel passes in the `hold` that it has taken for the chip.
    pub(crate) fn flush_with(&mut self, hold: Option<Hold>) -> Result {
        if self.is_standby() && self.shadow.dirty().is_empty() {
            return hold.unwrap_or_else(|| self.hold()).latch();
        }
        let hold = self.wake(hold)?;
        self.send(hold, Hold::latch)
    }

    /// As [`Self::flush`], but also takes the chip out of standby, and checks that it is still there.
    pub(crate) fn wake_and_flush(&mut self) -> Result {
        self.mark_maybe_reset();
        let hold = self.wake(None)?;
        self.send(hold, Hold::latch)
    }

    /// Sends what is dirty to a running chip that the self-test has taken off VSYNC.
    pub(crate) fn send_without_pulse(&mut self) -> Result {
        self.send(self.hold(), |hold| {
            hold.withdraw();
            Ok(())
        })
    }

    /// Sends what is dirty to a running chip, step by step. `show` ends each step.
    fn send(&mut self, mut hold: Hold, show: fn(Hold) -> Result) -> Result {
        loop {
            self.sequencer.write_step(
                self.config.family(),
                &self.protocol,
                &mut self.shadow,
                &mut self.link.writer(&self.protocol, &hold),
            )?;
            show(hold)?;
            self.sequencer.mark_shown();
            if self.shadow.dirty().is_empty() {
                return Ok(());
            }
            hold = self.hold();
        }
    }

    /// Writes registers of a flushed chip that change no light, and so need no pulse.
    pub(crate) fn write_unseen(&mut self, first: usize, values: &[u8]) -> Result {
        let hold = self.hold();
        let mut writer = self.link.writer(&self.protocol, &hold);
        writer.write_raw(first, values)?;
        hold.withdraw();
        Ok(())
    }

    /// Puts a flushed, dark chip in standby.
    pub(crate) fn standby(&mut self) -> Result {
        let result = self.write_unseen(self.protocol.enable.register, &[0]);
        // A write that reports a failure may still have cleared Chip_EN. A later read of that bit
        // would then be miscounted as a reset, so the next flush starts the chip afresh without
        // reading it.
        self.set_state(match result {
            Ok(()) => ChipState::Standby,
            Err(_) => ChipState::Unknown,
        });
        result
    }
}

impl Drop for Chip {
    fn drop(&mut self) {
        // The chip is only still on if probe is failing, and probe has logged why.
        _ = self.power_off();
    }
}
