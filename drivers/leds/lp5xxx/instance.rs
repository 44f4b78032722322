// SPDX-License-Identifier: GPL-2.0

//! The life of one bound device, whichever bus it is on: probe, sleep, shutdown and unbinding.

use crate::{
    abstractions::{pm::Sleep, sysfs::Files, work::Enabled},
    bus::Bus,
    chip::part::Part,
    controller::Controller,
    leds::LedSet,
    link::Link,
    panel::Panel,
    power::Power,
    sysfs,
    tree::Tree,
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::Arc,
};

/// What is registered goes in the order of these fields, which is the reverse of probing.
pub(crate) struct Instance {
    /// A driver works without debugfs, so a failure to make this is not an error.
    #[cfg(CONFIG_DEBUG_FS)]
    _debugfs: Option<crate::abstractions::debugfs::Dir>,
    panel: Option<(Files<Panel>, Arc<Panel>)>,
    /// The files have the last references to the LEDs, which go when they have gone.
    _sysfs: Files<LedSet>,
    /// After the LEDs, which queue work as they are unregistered.
    _works: [Enabled<Controller>; 3],
    controller: Arc<Controller>,
}

impl Instance {
    /// Claiming the bus may register devices, whose binding makes the kernel try every deferred
    /// probe again. So all that can defer comes before `claim_bus`, and nothing defers after it.
    pub(crate) fn probe(
        dev: &Device<Bound>,
        part: &Part,
        claim_bus: impl FnOnce() -> Result<Bus>,
    ) -> Result<Self> {
        let power = Power::get(dev, part.model.matrix().is_some())?;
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
        let mut tree = Tree::new(dev, part);
        let model = tree.read_model(power.vsync.is_some())?;
        let wiring = tree.read_wiring(&model)?;
        let shadow = tree.configure(&model, wiring.board())?;

        let controller = Controller::new(dev, (bus, power), (model, wiring), shadow)?;
        let works = Controller::start(&controller, dev, &tree)?;
        let leds = LedSet::register(dev, controller.clone(), &tree)?;
        let panel = Panel::join(&leds)?.map(|panel| -> Result<_> {
            Ok((sysfs::create_for_panel(dev, panel.clone())?, panel))
        });
        let this = Self {
            panel: panel.transpose()?,
            #[cfg(CONFIG_DEBUG_FS)]
            _debugfs: crate::debugfs::create(dev, &leds).ok(),
            _sysfs: sysfs::create(dev, leds)?,
            _works: works,
            controller,
        };
        this.controller.settle();
        Ok(this)
    }

    /// Leaves the chip dark and off. Dropping would be too late for that on I2C, whose core ends
    /// the lease of the bus first.
    pub(crate) fn unbind(&self) {
        if let Some((_, panel)) = &self.panel {
            panel.leave();
        }
        self.controller.sleep(|_| false);
    }

    pub(crate) fn shutdown(&self) {
        self.controller.sleep(|led| led.retain_shutdown);
    }
}

impl Sleep for Instance {
    fn suspend(&self) {
        self.controller.sleep(|led| led.retain_suspended);
    }

    fn resume(&self) {
        self.controller.wake(Link::doubt);
    }

    fn restore(&self) {
        self.controller.wake(Link::forget);
    }
}
