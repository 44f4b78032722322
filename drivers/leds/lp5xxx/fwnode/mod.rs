// SPDX-License-Identifier: GPL-2.0

//! Turns firmware nodes into a checked [`Config`] and [`Board`].
//!
//! All but `tree.rs` sees the tree through [`Node`] and imports nothing from `kernel`, so that
//! generated trees can be thrown at it on the host. Whatever it refuses, it says why.
//!
//! [`Config`]: crate::model::config::Config
//! [`Board`]: crate::model::board::Board

mod currents;
mod leds;
mod order;
mod outputs;
mod places;
mod properties;
mod reader;
mod settings;
#[cfg(not(test))]
mod tree;

pub(crate) use currents::check_currents;
pub(crate) use leds::LedReader;
pub(crate) use order::sort;
pub(crate) use settings::read_config;
#[cfg(not(test))]
pub(crate) use tree::Tree;

use core::{ffi::CStr, fmt};

/// `LED_COLOR_ID_MAX`: the number of colours, and also the most that one LED can have.
pub(crate) const COLORS: usize = 15;

/// A node of a device tree, of ACPI, or a software node.
pub(crate) trait Node: Sized {
    /// The name, with the unit address.
    fn name(&self) -> &[u8];

    fn has(&self, name: &CStr) -> bool;

    /// The bytes in a property of a device tree, where nothing else tells its type.
    fn length(&self, name: &CStr) -> Option<usize>;

    /// Puts the first cells of a property into `room`, and returns how many it has in all.
    fn cells(&self, name: &CStr, room: &mut [u32]) -> usize;

    /// The first string of a property.
    fn string(&self, name: &CStr) -> Option<&[u8]>;

    /// Puts the first enabled children into `slots` and returns how many there are in all.
    fn children(&self, slots: &mut [Option<Self>]) -> usize;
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
