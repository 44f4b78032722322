// SPDX-License-Identifier: GPL-2.0

//! What the rest of the driver needs to know of a family of chips.

use super::{
    board::{Board, Led},
    levels::Levels,
    shadow::{Field, Shadow},
};
use core::{ffi::CStr, ops::Range};

/// The register that holds Chip_EN, and nothing else, in both families.
pub(crate) const ENABLE_REGISTER: usize = 0x00;

/// What resets a chip when written to [`Protocol::reset_register`].
pub(crate) const RESET_KEY: u8 = 0xff;

/// From EN and the supplies to the first access: t_EN_H or t_POR_H.
pub(crate) const POWER_UP_US: i64 = 500;

/// The shortest low level on EN that resets a chip: t_EN_L.
pub(crate) const POWER_DOWN_US: i64 = 3;

/// Ranges of registers, in order; those not needed are empty.
pub(crate) type Blocks<const N: usize> = [Range<usize>; N];

/// How to talk to one chip.
pub(crate) struct Protocol {
    /// The value of [`ENABLE_REGISTER`] in an enabled chip.
    pub(crate) enabled: u8,
    pub(crate) enable_us: i64,
    pub(crate) reset_register: usize,
    pub(crate) reset_us: i64,
    /// In standby, no register but [`ENABLE_REGISTER`] takes a write.
    pub(crate) deaf_in_standby: bool,
    /// How long Chip_EN must be cleared for all settings to apply, if it must.
    pub(crate) restart_us: Option<i64>,
    /// A field, and the value of it that darkens every output.
    pub(crate) blackout: (Field, u8),
    /// A field that a configured chip holds at neither its reset value nor all ones, in a register
    /// that is never 0.
    pub(crate) signature: Option<Field>,
    /// The bit that must be set before any burst, if a bootloader can clear it.
    pub(crate) auto_increment: Option<Field>,
    /// The registers that a dimmer scales, and any between them.
    pub(crate) dimmed: Range<usize>,
    /// The registers that the shadow manages. Writing one again has no side effect.
    pub(crate) writable: Blocks<4>,
    pub(crate) readable: Blocks<6>,
    /// How many neighbouring I2C addresses the chip occupies.
    pub(crate) i2c_addresses: u16,
    pub(crate) i2c_broadcast: u16,
}

/// A chip-wide level that users set at run time.
pub(crate) struct Control {
    pub(crate) name: &'static CStr,
    /// Without one it is the dimmer of [`Family::render`].
    pub(crate) field: Option<Field>,
}

impl Control {
    pub(crate) fn max(&self) -> u8 {
        self.field.map_or(u8::MAX, |field| field.max)
    }
}

/// How a family maps LEDs onto registers, and how its chips start.
pub(crate) trait Family {
    fn protocol(&self) -> Protocol;

    /// The number of outputs, or of dots.
    fn outputs(&self) -> usize;

    fn controls(&self) -> &'static [Control];

    /// What a writable register holds unless the board says otherwise: its documented reset value.
    fn default_value(&self, register: usize) -> u8;

    /// Applies the chip's settings and the board's wiring to an image of the default values.
    fn configure(&self, board: Board<'_>, shadow: &mut Shadow);

    /// The top of the LED's intensity range. A single-colour LED is always at it.
    fn max_intensity(&self, led: &Led) -> u8;

    /// Makes the LEDs that have changed show their `levels`, which are within their ranges.
    ///
    /// A family with no register for the whole chip's brightness scales them by the dimmer.
    fn render(&self, board: Board<'_>, levels: &Levels, shadow: &mut Shadow);

    /// Whether a chip that holds `shadow` gives no light.
    fn is_dark(&self, shadow: &Shadow) -> bool;

    /// The brightness and the intensity at which a channel comes closest to what it shows in
    /// `found`. The intensity is 0 if it is dark.
    fn read_back(&self, board: Board<'_>, led: &Led, output: u8, found: &Shadow) -> (u8, u8);

    /// Makes the LED show exactly what it does in `found`, which levels cannot always express.
    fn keep(&self, board: Board<'_>, led: &Led, found: &Shadow, dimmer: u8, shadow: &mut Shadow);

    /// Whether the two LEDs share a register, so that one cannot be kept while the other is lit.
    fn are_coupled(&self, board: Board<'_>, leds: [&Led; 2]) -> bool;

    /// Whether the same levels give `output` the same light under the settings of both images.
    fn looks_alike(&self, output: u8, images: [&Shadow; 2]) -> bool;

    /// Whether a running chip can go from `held` to `wanted` without being started afresh.
    fn can_hand_over(&self, held: &Shadow, wanted: &Shadow) -> bool;

    /// Takes `held` one step towards `wanted`. Returns false if there is no such `step`.
    ///
    /// If each step is sent before the next, and then all that still differs, no output is ever
    /// brighter than at either end, and one that is the same at both does not change.
    fn hand_over(&self, step: usize, held: &mut Shadow, wanted: &Shadow) -> bool;
}
