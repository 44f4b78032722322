// SPDX-License-Identifier: GPL-2.0

//! Reads firmware nodes into a chip's settings and a checked [`Board`].
//!
//! This sees the tree only through [`Node`] and needs nothing of the kernel, so the host tests can
//! feed it generated trees. Whenever it refuses a node, it logs the reason.
//!
//! [`Board`]: crate::model::board::Board

mod binding;
mod claims;
mod leds;
mod order;
mod places;
pub(crate) mod properties;
mod reader;
mod sources;

pub(crate) use binding::{Binding, Connections, Multicolor};
pub(crate) use claims::{check_sources, Claims};
pub(crate) use leds::{check_led, CoreLimits, LedReader};
pub(crate) use order::{apply_ranks, sort};
pub(crate) use places::Places;
pub(crate) use reader::{Reader, IS_IGNORED};

use core::{ffi::CStr, fmt};

/// The number of colours, and also the most that one LED can have. This is `LED_COLOR_ID_MAX` on
/// the newest kernel.
pub(crate) const COLORS: usize = 15;

/// A node of a device tree, of ACPI, or a software node.
pub(crate) trait Node {
    /// The name, with the unit address.
    fn name(&self) -> &[u8];

    fn has(&self, name: &CStr) -> bool;

    /// The length of a property in bytes, if the node is a device tree's. Other kinds of node know
    /// the types of their properties, so there the length need not be checked.
    fn length(&self, name: &CStr) -> Option<usize>;

    /// Puts the first cells of a property into `room`, and returns how many it has in all.
    fn cells(&self, name: &CStr, room: &mut [u32]) -> usize;

    /// The first string of a property.
    fn string(&self, name: &CStr) -> Option<&[u8]>;

    /// Puts the first enabled children into `slots` and returns how many there are in all.
    fn children(&self, slots: &mut [Option<Self>]) -> usize
    where
        Self: Sized;
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

/// Where complaints about a tree go.
pub(crate) trait Log {
    fn log(&self, severity: Severity, message: fmt::Arguments<'_>);
}

/// A node cannot be used, and the log has the reason.
pub(crate) struct Refused;

/// Applies the settings in the chip's own `node` to `binding`. `part` is its name, for messages.
pub(crate) fn read_settings(
    part: &str,
    binding: &mut dyn Binding,
    node: &dyn Node,
    connections: Connections,
    log: &dyn Log,
) -> Result<(), Refused> {
    let node = Reader::new(node, log);
    places::check(&node, places::Place::Chip, part, binding)?;
    binding.read_settings(&node, connections);
    Ok(())
}
