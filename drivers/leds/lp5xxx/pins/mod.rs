// SPDX-License-Identifier: GPL-2.0

//! A chip's supplies and pins.

mod enable;
mod gpio;
mod supply;
mod vsync;

pub(crate) use vsync::{Hold, Vsync, VsyncPin};

use crate::{abstractions::device::probe_error, model::protocol::PowerTiming, time::sleep_us};
use enable::{Enable, ENABLE};
use kernel::{
    device::Device,
    prelude::*,
    regulator::{Disabled, Regulator},
};
use supply::Supply;
use vsync::VSYNC;

fn has_property(dev: &Device, property: &CStr) -> bool {
    let node = dev.fwnode();
    node.is_some_and(|node| node.property_present(property))
}

/// Handles the `result` of getting the pin or supply that `property` names. If its provider may yet
/// appear, the probe is deferred. Otherwise the chip does without it, and a warning gives the
/// `consequence`.
fn warn_or_defer<T>(
    dev: &Device,
    property: &CStr,
    result: Result<T>,
    consequence: &str,
) -> Result<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(error) if error == EPROBE_DEFER || error == ENOMEM => {
            Err(probe_error(dev, error, fmt!("cannot get {}", property)))
        }
        Err(error) => {
            if error != ENOENT || has_property(dev, property) {
                dev_warn!(
                    dev,
                    "cannot get {} ({:?}): {}\n",
                    property,
                    error,
                    consequence
                );
            }
            Ok(None)
        }
    }
}

fn get_supply(dev: &Device, name: &CStr, property: &CStr) -> Result<Supply> {
    // For a supply that the node does not name, `regulator_get()` would warn and return a dummy.
    if !has_property(dev, property) {
        return Ok(Supply::Absent);
    }
    let regulator = Regulator::<Disabled>::get(dev, name);
    let regulator = warn_or_defer(dev, property, regulator, "it counts as always on")?;
    Ok(regulator.map_or(Supply::Absent, Supply::Off))
}

/// Gets the VSYNC line that the node names, and leaves it as it is.
pub(crate) fn get_vsync(dev: &Device) -> Result<Option<VsyncPin>> {
    if !has_property(dev, VSYNC.property()) {
        return Ok(None);
    }
    warn_or_defer(
        dev,
        VSYNC.property(),
        VsyncPin::get(dev),
        "the chip runs without VSYNC",
    )
}

/// A chip's supplies and its EN pin.
pub(crate) struct Power {
    /// In the order of switching on.
    supplies: [Supply; 3],
    enable: Option<Enable>,
    power_up_us: u32,
}

impl Power {
    /// Gets all that the node names and changes none of it, so that a deferred probe is harmless.
    pub(crate) fn get(dev: &Device, timing: PowerTiming) -> Result<Self> {
        Ok(Self {
            power_up_us: timing.up_us,
            supplies: [
                get_supply(dev, c"vcc", c"vcc-supply")?,
                get_supply(dev, c"vio", c"vio-supply")?,
                get_supply(dev, c"vled", c"vled-supply")?,
            ],
            enable: warn_or_defer(
                dev,
                ENABLE.property(),
                Enable::get(dev, timing.down_us),
                "EN counts as tied high",
            )?,
        })
    }

    /// Powers the chip and waits until it listens. One that is running already is not disturbed.
    pub(crate) fn on(&mut self) -> Result {
        let result = self.switch_on();
        match result {
            Ok(()) => sleep_us(self.power_up_us),
            // The first error is the one that matters.
            Err(_) => _ = self.off(),
        }
        result
    }

    fn switch_on(&mut self) -> Result {
        self.supplies.iter_mut().try_for_each(Supply::enable)?;
        self.enable.as_mut().map_or(Ok(()), Enable::raise)
    }

    /// Whether the chip has an EN line that no other device has.
    pub(crate) fn has_own_enable(&self) -> bool {
        self.enable.as_ref().is_some_and(Enable::is_exclusive)
    }

    /// Lets go of EN.
    pub(crate) fn lower_enable(&mut self) -> Result {
        self.enable.as_mut().map_or(Ok(()), Enable::release)
    }

    /// Until this is called, a shared EN that was found high is left high.
    pub(crate) fn probe_done(&mut self) {
        if let Some(enable) = &mut self.enable {
            enable.probe_done();
        }
    }

    /// Lets go of EN and the supplies, going on past any failure.
    pub(crate) fn off(&mut self) -> Result {
        let mut result = self.lower_enable();
        for supply in self.supplies.iter_mut().rev() {
            result = result.and(supply.disable());
        }
        result
    }
}
