// SPDX-License-Identifier: GPL-2.0

//! What the rest of the driver needs to know of a family of chips.

use super::{
    board::{Board, Led, OutputSet},
    levels::{Control, Controls, Levels},
    shadow::{Field, Shadow},
};
use core::ops::Range;

/// The register that holds Chip_EN, and nothing else, in both families.
pub(crate) const ENABLE_REGISTER: usize = 0x00;

/// What resets a chip when written to [`Protocol::reset_register`].
pub(crate) const RESET_KEY: u8 = 0xff;

/// From EN and the supplies to the first access: t_EN_H in SLVSEB8 6.6, t_POR_H in SNVSCE2B 6.6.
pub(crate) const POWER_UP_US: u32 = 500;

/// The shortest low level on EN that resets a chip: t_EN_L in SLVSEB8 6.6.
pub(crate) const POWER_DOWN_US: u32 = 3;

/// Ranges of registers, in order; those not needed are empty.
pub(crate) type Blocks<const N: usize> = [Range<usize>; N];

/// How to talk to one chip.
pub(crate) struct Protocol {
    /// The value of [`ENABLE_REGISTER`] in an enabled chip.
    pub(crate) enabled: u8,
    pub(crate) enable_us: u32,
    pub(crate) reset_register: usize,
    pub(crate) reset_us: u32,
    /// In standby, no register but [`ENABLE_REGISTER`] takes a write.
    pub(crate) standby_ignores_writes: bool,
    /// How long Chip_EN must be cleared for all settings to apply, if it must.
    pub(crate) restart_us: Option<u32>,
    /// A field, and the value of it that darkens every output.
    pub(crate) blackout: (Field, u8),
    /// A field that a configured chip holds at neither its reset value nor all ones, in a register
    /// that is never 0.
    pub(crate) signature: Option<Field>,
    /// The bit that must be set before any burst, if a bootloader can clear it.
    pub(crate) auto_increment: Option<Field>,
    /// The registers that the shadow manages. Writing one again has no side effect.
    pub(crate) writable: Blocks<4>,
    pub(crate) readable: Blocks<6>,
    /// The registers that the poll compares with the shadow. They read back as they were written.
    pub(crate) polled: Blocks<2>,
    /// As many registers as a frame has, which may be written while VSYNC is high.
    pub(crate) trial_block: Range<usize>,
    /// How many neighbouring I2C addresses the chip occupies.
    pub(crate) i2c_addresses: u16,
    pub(crate) i2c_broadcast: u16,
}

/// How a family maps LEDs onto registers, and how its chips start.
///
/// `boot_regs` is always what a bootloader has left in a running chip.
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
    fn render_leds(&self, board: Board<'_>, levels: &Levels, shadow: &mut Shadow);

    /// Applies `controls`, after every LED has been rendered with them.
    fn render_controls(&self, controls: Controls, shadow: &mut Shadow);

    /// Whether a chip that holds `shadow` gives no light.
    fn is_dark(&self, shadow: &Shadow) -> bool;

    /// The brightness and the intensity at which a channel, with the controls at their defaults,
    /// comes closest to what it shows in `boot_regs`. The intensity is 0 if it is dark.
    fn read_back(&self, board: Board<'_>, led: &Led, output: u8, boot_regs: &Shadow) -> (u8, u8);

    /// Whether the LED gives no more light in `boot_regs` than it would at its `max-brightness`.
    fn is_within_limit(&self, board: Board<'_>, led: &Led, boot_regs: &Shadow) -> bool;

    /// Makes the `kept` LEDs show exactly what they do in `boot_regs`, which levels cannot always
    /// express, as dimmed by `controls`.
    fn keep(
        &self,
        board: Board<'_>,
        kept: &OutputSet,
        boot_regs: &Shadow,
        controls: Controls,
        shadow: &mut Shadow,
    );

    /// Whether keeping one of the two LEDs exactly sets a register that would dim the other.
    fn are_coupled(&self, board: Board<'_>, leds: [&Led; 2], boot_regs: &Shadow) -> bool;

    /// Whether the same levels give `output` the same light under the settings of both images.
    fn looks_alike(&self, output: u8, images: [&Shadow; 2]) -> bool;

    /// Whether a running chip can go from `hw_regs` to `wanted` without being started afresh.
    fn can_hand_over(&self, hw_regs: &Shadow, wanted: &Shadow) -> bool;

    /// Whether a chip that was handed over with these settings may still be running with others,
    /// until it is restarted.
    fn needs_restart(&self, wanted: &Shadow) -> bool;

    /// Takes `hw_regs` one step towards `wanted`. Returns false if there is no such `step`.
    ///
    /// If each step is sent before the next, and then all that still differs, no output is ever
    /// brighter than at either end, and one whose registers are the same at both does not change.
    fn hand_over(&self, step: usize, hw_regs: &mut Shadow, wanted: &Shadow) -> bool;
}
