// SPDX-License-Identifier: GPL-2.0

//! The exponential dimming curve, which both families have.
//!
//! TI gives only a graph of it (SLVSEB8 7.3.1.2.2, SNVSCE2B 7.3.3), so the figures are estimates.

use crate::fwnode::{properties::CURVE, Reader};

/// Whether the chip's `node` asks for the exponential curve, if it names a curve.
pub(super) fn is_exponential(node: &Reader<'_>) -> Option<bool> {
    Some(node.word(CURVE, &["linear", "exponential"])? == 1)
}

/// The duty, in 65025ths, that the curve makes of `level`.
///
/// The graphs double their duty with about each eighth of the range.
pub(crate) fn exponential_duty(level: u8) -> u32 {
    let eighths = u32::from(level) * 8;
    let doublings = eighths / 255;
    ((255 + eighths % 255) << doublings) - 255
}

/// The linear level that is about as bright as `level` is after the curve, and no brighter.
pub(crate) fn exponential(level: u8) -> u8 {
    (exponential_duty(level) / 255) as u8
}
