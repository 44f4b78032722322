// SPDX-License-Identifier: GPL-2.0

//! What the rest of the driver needs to know of a family of chips.

use super::{
    board::{Board, Led},
    lp50xx::Lp50xx,
    lp586x::Lp586x,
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

/// One step of bringing up a chip in an unknown state, after it has been reset.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Enable,
    Disable,
    /// Sends the registers below [`Protocol::first_light`].
    Configure,
}

/// Ranges of registers, in order; those not needed are empty.
pub(crate) type Blocks<const N: usize> = [Range<usize>; N];

/// How to talk to one chip.
pub(crate) struct Protocol {
    /// The value of [`ENABLE_REGISTER`] in an enabled chip.
    pub(crate) enabled: u8,
    pub(crate) enable_us: i64,
    pub(crate) reset_register: usize,
    pub(crate) reset_us: i64,
    /// In standby, no register but [`ENABLE_REGISTER`] may be accessed.
    pub(crate) deaf_in_standby: bool,
    pub(crate) start: &'static [Step],
    /// A register that a configured chip holds at neither its reset value, 0x00 nor 0xff.
    pub(crate) signature: Option<usize>,
    /// The bit that must be set before any burst, if a bootloader can clear it.
    pub(crate) auto_increment: Option<Field>,
    /// The registers from here on say what each output shows.
    pub(crate) first_light: usize,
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
    pub(crate) field: Field,
}

/// How a family maps LEDs onto registers, and how its chips start.
pub(crate) trait Family {
    fn protocol(&self) -> Protocol;

    fn controls(&self) -> &'static [Control];

    /// The reset value of a writable register.
    fn reset_value(&self, register: usize) -> u8;

    /// Applies the chip's settings and the board's wiring to an image of the reset values.
    fn configure(&self, board: Board<'_>, shadow: &mut Shadow);

    /// The top of the LED's intensity range. A single-colour LED is always at it.
    fn max_intensity(&self, led: &Led) -> u8;

    /// Makes the LED show a brightness and intensities that are within its ranges.
    fn render(&self, board: Board<'_>, led: &Led, light: Light<'_>, shadow: &mut Shadow);

    /// The brightness and intensity at which `output` shows what it does in `found`.
    ///
    /// A brightness of `None` says that the intensity is all there is.
    fn read_back(&self, led: &Led, output: u8, found: &Shadow) -> (Option<u8>, u8);

    /// Whether a running chip can go from `found` to `wanted` without going dark.
    ///
    /// If so, leaves dirty in `found` what must be sent first, so that no limit is exceeded.
    fn prepare_handover(&self, found: &mut Shadow, wanted: &Shadow) -> bool;
}

/// What one LED is to show.
#[derive(Clone, Copy)]
pub(crate) struct Light<'a> {
    pub(crate) brightness: u8,
    pub(crate) intensities: &'a [u8],
}

impl Light<'_> {
    pub(crate) fn is_lit(&self) -> bool {
        self.brightness != 0 && self.intensities.iter().any(|&intensity| intensity != 0)
    }
}

/// A part with the settings that its board asks for.
#[derive(Clone, Copy)]
pub(crate) enum Model {
    Lp50xx(Lp50xx),
    Lp586x(Lp586x),
}

impl Model {
    pub(crate) fn family(&self) -> &dyn Family {
        match self {
            Self::Lp50xx(chip) => chip,
            Self::Lp586x(chip) => chip,
        }
    }

    /// The chip, if it has what only matrix drivers have: VSYNC and fault detection.
    pub(crate) fn matrix(&self) -> Option<&Lp586x> {
        match self {
            Self::Lp50xx(_) => None,
            Self::Lp586x(chip) => Some(chip),
        }
    }

    /// Fills `shadow` with the image of a configured, dark chip.
    pub(crate) fn configure(&self, board: Board<'_>, shadow: &mut Shadow) {
        let family = self.family();
        for register in family.protocol().writable.into_iter().flatten() {
            shadow.set(register, family.reset_value(register));
        }
        family.configure(board, shadow);
    }
}
