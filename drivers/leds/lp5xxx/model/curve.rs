// SPDX-License-Identifier: GPL-2.0

//! An estimate of the exponential dimming curve, of which TI gives only a graph (SLVSEB8
//! 7.3.1.2.2, SNVSCE2B 7.3.3).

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
