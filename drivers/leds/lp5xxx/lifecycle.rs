// SPDX-License-Identifier: GPL-2.0

//! The life of one bound device, whichever bus it is on: probe, sleep, shutdown and unbinding.

use crate::{
    abstractions::{driver::Sleep, lease::Registration},
    bus::Bus,
    chip::part::Part,
    controller::Controller,
    firmware::Tree,
    leds::LedSet,
    panel::Panel,
    power::Power,
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::Arc,
};

/// The driver's data for one device.
///
/// What is registered goes in the order of these fields, which is the reverse of probing.
pub(crate) struct Lp5xxx {
    /// A driver works without debugfs, so a failure to make this is not an error.
    #[cfg(CONFIG_DEBUG_FS)]
    _debugfs: Option<Registration>,
    pub(crate) panel: Option<Panel>,
    /// The last reference, once the two above have gone.
    pub(crate) leds: Arc<LedSet>,
    /// After the LEDs, which queue work as they are unregistered.
    _works: [Registration; 3],
}

impl Lp5xxx {
    /// Claiming the bus may register devices, whose binding makes the kernel try every deferred
    /// probe again. So all that can defer comes before `claim_bus`, and nothing defers after it.
    pub(crate) fn probe(
        dev: &Device<Bound>,
        part: &Part,
        claim_bus: &dyn Fn() -> Result<Bus>,
    ) -> Result<Self> {
        let power = Power::get(dev, part.config.matrix().is_some())?;
        let result = claim_bus().and_then(|bus| Self::start(dev, part, bus, power));
        result.map_err(|error| match error == EPROBE_DEFER {
            true => {
                dev_err!(
                    dev,
                    "a supplier that was there has turned out not to be ready\n"
                );
                ENODEV
            }
            false => error,
        })
    }

    fn start(dev: &Device<Bound>, part: &Part, bus: Bus, power: Power) -> Result<Self> {
        let mut tree = Tree::read(dev, part, power.vsync.is_some())?;
        let controller = Controller::new(dev, &mut tree, bus, power)?;
        let works = Controller::start(&controller, dev, &tree)?;
        let leds = LedSet::register(dev, controller, &tree)?;
        let this = Self {
            panel: Panel::join(&leds)?,
            #[cfg(CONFIG_DEBUG_FS)]
            _debugfs: crate::debugfs::create(dev, &leds).ok(),
            leds,
            _works: works,
        };
        this.controller().settle();
        Ok(this)
    }

    pub(crate) fn controller(&self) -> &Controller {
        &self.leds.controller
    }

    /// Leaves the chip dark and off. Dropping would be too late for that on I2C, whose core ends
    /// the lease of the bus first.
    pub(crate) fn unbind(&self) {
        if let Some(panel) = &self.panel {
            panel.leave();
        }
        self.controller().sleep(|_| false);
    }

    pub(crate) fn shutdown(&self) {
        self.controller().sleep(|led| led.retain_shutdown);
    }
}

impl Sleep for Lp5xxx {
    fn suspend(&self) {
        self.controller().sleep(|led| led.retain_suspended);
    }

    fn resume(&self) {
        self.controller().resume();
    }

    fn restore(&self) {
        self.controller().restore();
    }
}
