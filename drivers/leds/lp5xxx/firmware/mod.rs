// SPDX-License-Identifier: GPL-2.0

//! Turns device-tree nodes into a checked [`Model`] and [`Board`].
//!
//! It sees the tree through [`Node`] and imports nothing from `kernel`, so that generated trees
//! can be thrown at it on the host. Whatever it refuses, it says why.
//!
//! [`Model`]: crate::chip::family::Model
//! [`Board`]: crate::chip::board::Board

mod leds;
mod outputs;
mod reader;
mod settings;

pub(crate) use leds::LedReader;
pub(crate) use settings::read_model;

use core::{ffi::CStr, fmt};

/// `LED_COLOR_ID_MAX`: the number of colours, and also the most that one LED can have.
pub(crate) const COLORS: usize = 15;

/// A device-tree node.
pub(crate) trait Node: Sized {
    /// The name, with the unit address.
    fn name(&self) -> &[u8];

    fn property(&self, name: &CStr) -> Option<&[u8]>;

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
