// SPDX-License-Identifier: GPL-2.0

//! What EN and VSYNC have in common: finding out who else names a line, and requesting it.

use crate::{
    abstractions::{
        fwnode,
        gpio::{LineId, Output, Properties},
    },
    families::Part,
};
use kernel::{
    device::{property::FwNode, Device},
    prelude::*,
};

/// One of a chip's pins, as a device tree names it.
#[derive(Clone, Copy)]
pub(super) struct Function {
    pub(super) name: &'static CStr,
    pub(super) properties: Properties,
}

impl Function {
    pub(super) fn property(self) -> &'static CStr {
        self.properties[0]
    }

    pub(super) fn line_id(self, dev: &Device) -> Option<LineId> {
        LineId::of(dev, self.properties)
    }

    /// Fails with `ENOENT` if the device has no such line.
    pub(super) fn request(self, dev: &Device) -> Result<Output> {
        Output::get_optional(dev, self.name)?.ok_or(ENOENT)
    }

    /// Lets `dev` use a line that another device may have requested. If the line's controller has
    /// been rebound since, the line is requested anew, for all its users.
    pub(super) fn share(self, dev: &Device, pin: &mut Output) -> Result {
        if pin.is_orphaned() {
            *pin = self.request(dev)?;
        }
        pin.link_consumer(dev)
    }

    /// Whether an enabled node has another use for the line.
    pub(super) fn enabled_node_has_other_use(self, id: LineId) -> bool {
        id.is_named_by(|node, property| fwnode::is_enabled(node) && !self.matches(node, property))
    }

    /// Whether `property` of `node` is this pin of one of the driver's chips.
    pub(super) fn matches(self, node: &FwNode, property: &CStr) -> bool {
        let is_part = |part: &&Part| fwnode::is_compatible(node, part.compatible);
        self.properties.contains(&property) && Part::ALL.iter().any(is_part)
    }
}
