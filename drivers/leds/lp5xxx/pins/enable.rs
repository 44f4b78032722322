// SPDX-License-Identifier: GPL-2.0

//! The EN pin, on a line that several chips may share. It is high while any of them needs it.
//!
//! If any other property of the tree names the line, it is never lowered: it may also switch a
//! regulator, for example.

use super::gpio::Function;
use crate::{
    abstractions::gpio::{LineId, Output},
    registry::{Registry, Shared},
    time::sleep_us,
};
use kernel::{
    device::Device,
    prelude::*,
    sync::{aref::ARef, new_mutex, Arc, Mutex},
};

pub(super) const ENABLE: Function = Function {
    name: c"enable",
    properties: [c"enable-gpios", c"enable-gpio"],
};

struct EnableLine {
    pin: Output,
    /// How many chips need the line high.
    holders: usize,
    /// How long the slowest of its chips needs the line to be low.
    low_us: u32,
}

static LINES: Registry<LineId, Mutex<EnableLine>> = Registry::new();

/// One chip's use of its EN line.
pub(super) enum Enable {
    Owned(OwnedEnable),
    Foreign(ForeignEnable),
}

impl Enable {
    /// Fails with `ENOENT` if the device has no such line, and with `EBUSY` if another driver has it.
    /// `low_us` is how long the chip needs EN to be low.
    pub(super) fn get(dev: &Device, low_us: u32) -> Result<Self> {
        let id = ENABLE.line_id(dev);
        if id.is_some_and(|id| ENABLE.enabled_node_has_other_use(id)) {
            ForeignEnable::get(dev).map(Self::Foreign)
        } else {
            OwnedEnable::get(dev, id, low_us).map(Self::Owned)
        }
    }

    /// No other node names the line, so a pulse on it resets this chip alone.
    pub(super) fn is_exclusive(&self) -> bool {
        matches!(self, Self::Owned(enable) if enable.is_exclusive)
    }

    pub(super) fn probe_done(&mut self) {
        if let Self::Owned(enable) = self {
            enable.others_may_need_it = false;
        }
    }

    /// Drives the line high, whatever other software has made of it.
    pub(super) fn raise(&mut self) -> Result {
        match self {
            Self::Owned(enable) => enable.raise(),
            Self::Foreign(enable) => enable.raise(),
        }
    }

    /// Lowers the line for long enough to reset its chips, unless anything else may need it.
    pub(super) fn release(&mut self) -> Result {
        match self {
            Self::Owned(enable) => enable.release(),
            Self::Foreign(_) => Ok(()),
        }
    }
}

/// A line that another driver may request at any time.
///
/// If this driver kept the line requested, the probe of the other driver would fail. Worse, a fixed
/// regulator would get the very same descriptor, through `GPIOD_FLAGS_BIT_NONEXCLUSIVE`, and both
/// drivers would free it. So the line is requested only for the moment of raising it, unless
/// gpiolib gives each user a proxy descriptor.
pub(super) struct ForeignEnable {
    dev: ARef<Device>,
    proxy: Option<Output>,
}

impl ForeignEnable {
    fn get(dev: &Device) -> Result<Self> {
        let pin = ENABLE.request(dev)?;
        Ok(Self {
            dev: dev.into(),
            proxy: pin.is_proxy().then_some(pin),
        })
    }

    fn raise(&mut self) -> Result {
        if let Some(proxy) = &mut self.proxy {
            return proxy.drive(true);
        }
        match ENABLE.request(&self.dev) {
            // The other driver has come meanwhile, and decides.
            Err(error) if error == EBUSY => Ok(()),
            pin => pin?.drive(true),
        }
    }
}

/// A line that, of all enabled nodes, only these chips name.
pub(super) struct OwnedEnable {
    line: Shared<LineId, Mutex<EnableLine>>,
    /// Only a device tree tells who else names a line.
    id: Option<LineId>,
    is_holding: bool,
    is_exclusive: bool,
    /// The line was found high, and a chip that is yet to be probed may be showing a bootloader's
    /// light. This lasts until probe has succeeded.
    others_may_need_it: bool,
}

impl OwnedEnable {
    fn get(dev: &Device, id: Option<LineId>, low_us: u32) -> Result<Self> {
        let line = LINES.get(id, || {
            let line = EnableLine {
                pin: ENABLE.request(dev)?,
                holders: 0,
                low_us,
            };
            Arc::pin_init(new_mutex!(line, "enable line"), GFP_KERNEL)
        })?;

        let is_exclusive = !id.is_some_and(|id| {
            id.is_named_by(|node, _| !dev.fwnode().is_some_and(|own| core::ptr::eq(own, node)))
        });
        let others_may_need_it = {
            let mut line = line.lock();
            line.low_us = line.low_us.max(low_us);
            ENABLE.share(dev, &mut line.pin)?;
            !is_exclusive && line.holders == 0 && line.pin.is_active()
        };
        Ok(Self {
            line,
            id,
            is_holding: false,
            is_exclusive,
            others_may_need_it,
        })
    }

    fn raise(&mut self) -> Result {
        let mut line = self.line.lock();
        if !self.is_holding {
            line.holders += 1;
            self.is_holding = true;
        }
        line.pin.drive(true)
    }

    fn release(&mut self) -> Result {
        let mut line = self.line.lock();
        if self.is_holding {
            line.holders -= 1;
            self.is_holding = false;
        }
        if line.holders != 0 || self.others_may_need_it || self.any_node_has_other_use() {
            return Ok(());
        }
        // The lock is kept during the wait, so that no other chip can raise the line too soon.
        let result = line.pin.drive(false);
        sleep_us(line.low_us);
        result
    }

    /// A disabled node counts, since a bootloader may have set its line. The tree is searched each
    /// time, since an overlay may add a node.
    fn any_node_has_other_use(&self) -> bool {
        let is_other_use = |node: &_, property: &_| !ENABLE.matches(node, property);
        self.id.is_some_and(|id| id.is_named_by(is_other_use))
    }
}
