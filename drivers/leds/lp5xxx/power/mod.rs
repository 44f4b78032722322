// SPDX-License-Identifier: GPL-2.0

//! A chip's supplies and pins.

mod enable;
mod vsync;

pub(crate) use vsync::{Vsync, PATIENCE_MS};

use crate::{
    abstractions::device::probe_error,
    chip::family::{POWER_DOWN_US, POWER_UP_US},
    time::sleep_us,
};
use enable::Enable;
use kernel::{
    device::Device,
    prelude::*,
    regulator::{Disabled, Enabled, Regulator},
    sync::Arc,
};

fn names(dev: &Device, property: &CStr) -> bool {
    let node = dev.fwnode();
    node.is_some_and(|node| node.property_present(property))
}

/// What `property` names. One that can never be had costs no LED: `outcome` says what is done.
fn optional<T>(dev: &Device, property: &CStr, got: Result<T>, outcome: &str) -> Result<Option<T>> {
    got.map(Some)
        .or_else(|error| excuse(dev, property, error, outcome).map(|()| None))
}

fn excuse(dev: &Device, property: &CStr, error: Error, outcome: &str) -> Result {
    if error == EPROBE_DEFER || error == ENOMEM {
        return Err(probe_error(dev, error, fmt!("cannot get {}", property)));
    }
    if error != ENOENT || names(dev, property) {
        dev_warn!(dev, "cannot get {} ({:?}): {}\n", property, error, outcome);
    }
    Ok(())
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
        if !names(dev, property) {
            return Ok(Self::Absent);
        }
        let supply = Regulator::<Disabled>::get(dev, name);
        let supply = optional(dev, property, supply, "it counts as always on")?;
        Ok(supply.map_or(Self::Absent, Self::Off))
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
    enable: Option<Enable>,
    pub(crate) vsync: Option<Arc<Vsync>>,
}

impl Power {
    /// Gets all that the node names and changes none of it, so that a deferred probe is harmless.
    pub(crate) fn get(dev: &Device, takes_vsync: bool) -> Result<Self> {
        let ([enable, _], [vsync, _]) = (enable::PROPERTIES, vsync::PROPERTIES);
        Ok(Self {
            supplies: [
                Supply::get(dev, c"vcc", c"vcc-supply")?,
                Supply::get(dev, c"vio", c"vio-supply")?,
                Supply::get(dev, c"vled", c"vled-supply")?,
            ],
            enable: optional(dev, enable, Enable::get(dev), "EN counts as tied high")?,
            vsync: match takes_vsync && names(dev, vsync) {
                true => optional(dev, vsync, Vsync::get(dev), "the chip runs without VSYNC")?,
                false => None,
            },
        })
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
        self.vsync.as_deref().map_or(Ok(()), Vsync::drive_low)?;
        self.hold_enable(true)
    }

    fn hold_enable(&mut self, needed: bool) -> Result {
        self.enable.as_mut().map_or(Ok(()), |pin| pin.hold(needed))
    }

    /// Drops EN if it is this chip's alone, which resets it. Returns whether it is.
    pub(crate) fn drop_own_enable(&mut self) -> Result<bool> {
        let Some(pin) = self.enable.as_mut().filter(|pin| pin.is_own) else {
            return Ok(false);
        };
        pin.hold(false)?;
        sleep_us(POWER_DOWN_US);
        Ok(true)
    }

    /// Ends probing. Until then, a shared EN that was found high is left so.
    pub(crate) fn settle(&mut self) {
        if let Some(pin) = &mut self.enable {
            pin.others_may_need_it = false;
        }
    }

    /// Lets go of EN and the supplies, going on past any failure.
    pub(crate) fn off(&mut self) -> Result {
        self.vsync.as_ref().inspect(|vsync| vsync.withdraw());
        let mut result = self.hold_enable(false);
        sleep_us(POWER_DOWN_US);
        for supply in self.supplies.iter_mut().rev() {
            result = result.and(supply.switch(false));
        }
        result
    }
}
