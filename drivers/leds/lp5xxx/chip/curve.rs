// SPDX-License-Identifier: GPL-2.0

//! An estimate of the exponential dimming curve, of which TI gives only a graph.

/// The linear level that is about as bright as `level` is after the curve.
///
/// The graphs double their duty with about each eighth of the range.
pub(crate) fn exponential(level: u8) -> u8 {
    let eighths = u32::from(level) * 8;
    let (doublings, rest) = (eighths / 255, eighths % 255);
    (((255 + rest) << doublings) / 255 - 1) as u8
}
