// SPDX-License-Identifier: GPL-2.0

//! The life of one bound device, whichever bus it is on: probe, sleep, shutdown and unbinding.

use crate::{
    abstractions::{pm::Sleep, sysfs::Files, work::Enabled},
    bus::Bus,
    chip::{lp586x::Mode, part::Part},
    controller::Controller,
    link::Link,
    panel::Panel,
    power::Power,
    sysfs,
    tree::{self, Wiring},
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
    /// The files have the last references to the panel, so the LEDs go when they have gone.
    _sysfs: Files<Panel>,
    /// After the LEDs, which queue work as they are unregistered.
    _works: [Enabled<Controller>; 3],
    controller: Arc<Controller>,
}

impl Instance {
    pub(crate) fn probe(dev: &Device<Bound>, part: &Part, bus: Bus) -> Result<Self> {
        let model = tree::read_model(dev, part)?;
        let has_vsync = model
            .matrix()
            .is_some_and(|chip| chip.mode != Mode::Instant8);
        let power = Power::get(dev, has_vsync)?;
        let (wiring, nodes) = Wiring::read(dev, part, &model)?;

        let controller = Controller::new(dev, bus, power, model, wiring)?;
        let works = Controller::start(&controller, dev)?;
        let panel = Arc::new(
            Panel::register(dev, controller.clone(), &nodes)?,
            GFP_KERNEL,
        )?;
        Ok(Self {
            #[cfg(CONFIG_DEBUG_FS)]
            _debugfs: crate::debugfs::create(dev, &panel).ok(),
            _sysfs: sysfs::create(dev, panel)?,
            _works: works,
            controller,
        })
    }

    /// Leaves the chip dark and off. Dropping would be too late for that on I2C, whose core ends
    /// the lease of the bus first.
    pub(crate) fn unbind(&self) {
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
