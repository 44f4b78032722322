// SPDX-License-Identifier: GPL-2.0

//! The life of one bound device, whichever bus it is on: probe, sleep, shutdown and unbinding.

use crate::{
    abstractions::{driver::Sleep, runtime_pm, work},
    bus::{Bus, Reads},
    controller::Controller,
    families::Part,
    fwnode::Connections,
    leds::LedSet,
    panel::Panel,
    pins::{self, Power, VsyncPin},
    tree::Tree,
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::Arc,
};

/// The name of the driver on both buses, and of its debugfs directory.
pub(crate) const NAME: &CStr = c"lp5xxx";

/// The default of `power/autosuspend_delay_ms`.
const AUTOSUSPEND_MS: u16 = 2000;

/// The driver's data for one device.
///
/// The fields are dropped in this order, which is the reverse of the order of probing.
pub(crate) struct Lp5xxx {
    /// A driver works without debugfs, so a failure to make these is not an error.
    #[cfg(CONFIG_DEBUG_FS)]
    _debugfs: Option<crate::debugfs::Files>,
    pub(crate) panel: Option<Panel>,
    /// Once the two fields above are dropped, this is the last reference, and unregisters the LEDs.
    pub(crate) leds: Arc<LedSet>,
    _runtime_pm: runtime_pm::Enabled<Controller>,
    /// Last, since all of the above may wait for the work item.
    _work: work::Enabled<Controller>,
}

impl Lp5xxx {
    /// Claiming the bus may register devices, whose binding makes the kernel try every deferred
    /// probe again. So all that can defer comes before `claim_bus`, and nothing defers after it.
    pub(crate) fn probe(
        dev: &Device<Bound>,
        part: &Part,
        claim_bus: impl FnOnce() -> Result<Bus>,
    ) -> Result<Self> {
        let family = part.config.family();
        let power = Power::get(dev, family.protocol().power)?;
        let vsync = match family.vsync() {
            Some(_) => pins::get_vsync(dev)?,
            None => None,
        };
        match claim_bus().and_then(|bus| Self::new(dev, part, bus, power, vsync)) {
            Err(error) if error == EPROBE_DEFER => {
                dev_err!(
                    dev,
                    "a supplier that was there has turned out not to be ready\n"
                );
                Err(ENODEV)
            }
            result => result,
        }
    }

    fn new(
        dev: &Device<Bound>,
        part: &Part,
        bus: Bus,
        power: Power,
        vsync: Option<VsyncPin>,
    ) -> Result<Self> {
        let connections = Connections {
            has_vsync: vsync.is_some(),
            is_readable: bus.reads() == Reads::OneChip,
        };
        let tree = Tree::read(dev, part, connections)?;
        let controller = Controller::new(dev, &tree, bus, power, vsync)?;
        let _work = work::Enabled::new(dev, controller.clone())?;
        controller.take_turn()?.light_up(&tree)?;
        let _runtime_pm = runtime_pm::Enabled::new(dev, controller.clone(), AUTOSUSPEND_MS)?;
        let leds = LedSet::register(dev, controller, &tree)?;
        let this = Self {
            panel: Panel::join(&leds)?,
            #[cfg(CONFIG_DEBUG_FS)]
            _debugfs: crate::debugfs::create(dev, NAME, &leds).ok(),
            leds,
            _runtime_pm,
            _work,
        };
        this.controller().take_turn()?.probe_done();
        Ok(this)
    }

    pub(crate) fn controller(&self) -> &Controller {
        &self.leds.controller
    }

    /// Leaves the chip dark and off. This cannot wait until `self` is dropped, because by then the
    /// I2C core has released the device's managed resources, and with them its access to the bus.
    pub(crate) fn unbind(&self) {
        if let Some(panel) = &self.panel {
            panel.leave();
        }
        self.controller().suspend(|_| false);
    }

    pub(crate) fn shutdown(&self) {
        self.controller().suspend(|led| led.retain_shutdown);
    }
}

impl Sleep for Lp5xxx {
    fn suspend(&self) {
        self.controller().suspend(|led| led.retain_suspended);
    }

    fn resume(&self) {
        self.controller().resume();
    }

    fn restore(&self) {
        self.controller().restore();
    }
}
