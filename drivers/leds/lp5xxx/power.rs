// SPDX-License-Identifier: GPL-2.0

//! A chip's supplies and pins.

use crate::{
    abstractions::{device::probe_error, gpio},
    chip::{
        family::{POWER_DOWN_US, POWER_UP_US},
        lp586x::VSYNC_HIGH_US,
    },
};
use kernel::{
    device::Device,
    prelude::*,
    regulator::{Disabled, Enabled, Regulator},
    time::{delay::fsleep, Delta},
};

pub(crate) fn sleep_us(microseconds: i64) {
    if microseconds > 0 {
        fsleep(Delta::from_micros(microseconds));
    }
}

/// A regulator. Dropping one that is on releases it.
#[derive(Default)]
enum Supply {
    #[default]
    Absent,
    Off(Regulator<Disabled>),
    On(Regulator<Enabled>),
}

impl Supply {
    fn get(dev: &Device, name: &CStr, property: &CStr) -> Result<Self> {
        // Asking for one that is not there would log a warning and give a dummy.
        if !dev
            .fwnode()
            .is_some_and(|node| node.property_present(property))
        {
            return Ok(Self::Absent);
        }
        Regulator::<Disabled>::get(dev, name)
            .map(Self::Off)
            .map_err(|error| probe_error(dev, error, fmt!("cannot get {}", property)))
    }

    fn switch(&mut self, on: bool) -> Result {
        let result;
        (*self, result) = match (core::mem::take(self), on) {
            (Self::Off(supply), true) => match supply.try_into_enabled() {
                Ok(supply) => (Self::On(supply), Ok(())),
                Err(failure) => (Self::Off(failure.regulator), Err(failure.error)),
            },
            (Self::On(supply), false) => match supply.try_into_disabled() {
                Ok(supply) => (Self::Off(supply), Ok(())),
                Err(failure) => (Self::On(failure.regulator), Err(failure.error)),
            },
            (supply, _) => (supply, Ok(())),
        };
        result
    }
}

pub(crate) struct Power {
    /// In the order of switching on.
    supplies: [Supply; 3],
    enable: Option<gpio::Output>,
    vsync: Option<gpio::Output>,
}

impl Power {
    /// Gets all that the node names and changes none of it, so that a deferred probe is harmless.
    pub(crate) fn get(dev: &Device, has_vsync: bool) -> Result<Self> {
        let line = |name: &CStr| {
            gpio::Output::get_optional(dev, name)
                .map_err(|error| probe_error(dev, error, fmt!("cannot get {}-gpios", name)))
        };
        let power = Self {
            supplies: [
                Supply::get(dev, c"vcc", c"vcc-supply")?,
                Supply::get(dev, c"vio", c"vio-supply")?,
                Supply::get(dev, c"vled", c"vled-supply")?,
            ],
            enable: line(c"enable")?,
            vsync: if has_vsync { line(c"vsync")? } else { None },
        };
        if has_vsync && power.vsync.is_none() {
            return Err(probe_error(dev, ENOENT, fmt!("cannot get vsync-gpios")));
        }
        Ok(power)
    }

    /// Powers the chip and waits until it listens. One that is running already is not disturbed.
    pub(crate) fn on(&mut self) -> Result {
        let result = self.switch_on();
        match result {
            Ok(()) => sleep_us(POWER_UP_US),
            // The first error is the one that matters.
            Err(_) => _ = self.off(),
        }
        result
    }

    fn switch_on(&mut self) -> Result {
        self.supplies.iter_mut().try_for_each(|s| s.switch(true))?;
        self.vsync.iter_mut().try_for_each(|pin| pin.set(false))?;
        self.enable.iter_mut().try_for_each(|pin| pin.set(true))
    }

    /// Drops EN and releases the supplies, going on past any failure.
    pub(crate) fn off(&mut self) -> Result {
        let mut result = self.enable.iter_mut().try_for_each(|pin| pin.set(false));
        sleep_us(POWER_DOWN_US);
        for supply in self.supplies.iter_mut().rev() {
            result = result.and(supply.switch(false));
        }
        result
    }

    /// Makes sure that VSYNC is low, after a pulse that failed.
    pub(crate) fn lower_vsync(&mut self) -> Result {
        self.vsync.iter_mut().try_for_each(|pin| pin.set(false))
    }

    /// Makes the chip show the PWM that it has been sent, if it waits for VSYNC.
    pub(crate) fn pulse_vsync(&mut self) -> Result {
        let Some(pin) = &mut self.vsync else {
            return Ok(());
        };
        pin.set(true)?;
        sleep_us(VSYNC_HIGH_US);
        pin.set(false)
    }
}
