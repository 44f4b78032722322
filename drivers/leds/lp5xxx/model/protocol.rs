// SPDX-License-Identifier: GPL-2.0

//! How to talk to a chip and start it. Each family fills in these tables from its datasheets.

use super::{image::Field, time::Delta};
use core::ops::Range;

/// Ranges of registers, in ascending order. A family that needs fewer leaves the rest empty.
pub(crate) type Blocks<const N: usize> = [Range<usize>; N];

/// A write that has a side effect, and so is never made from the shadow.
#[derive(Clone, Copy)]
pub(crate) struct Command {
    pub(crate) register: usize,
    pub(crate) value: u8,
    /// How long the chip then needs before the next access.
    pub(crate) wait_us: u32,
}

/// The waits around the EN pin and the supplies.
#[derive(Clone, Copy)]
pub(crate) struct PowerTiming {
    /// From switching on to the first access.
    pub(crate) up_us: u32,
    /// How long EN must be low for the chip to reset.
    pub(crate) down_us: u32,
}

/// What a chip needs of its VSYNC line.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(crate) struct VsyncTiming {
    pub(crate) high_us: u32,
    /// The least time from one pulse to the next.
    pub(crate) frame_time: Delta,
}

/// Some settings take effect only when Chip_EN goes from 0 to 1. Toggling the bit is a *restart*.
#[derive(Clone, Copy)]
pub(crate) struct Restart {
    /// How long Chip_EN must stay 0.
    pub(crate) low_us: u32,
    /// The register that has those settings.
    pub(crate) register: usize,
    /// A mode, as a value of the [`Protocol::signature`] field, in which the chip applies the
    /// settings at once and goes on showing the same picture. Entering that mode for a moment does
    /// the work of a restart.
    pub(crate) bypass: Option<u8>,
}

#[derive(Clone, Copy)]
pub(crate) struct Spi {
    pub(crate) max_hz: u32,
    /// The bytes that begin a transfer, given its first register and whether it is a write.
    pub(crate) header: fn(usize, bool) -> [u8; 2],
}

pub(crate) struct Protocol {
    /// Sets Chip_EN. Its register holds nothing else, and a 0 there puts the chip in standby.
    pub(crate) enable: Command,
    pub(crate) reset: Command,
    pub(crate) restart: Option<Restart>,
    pub(crate) power: PowerTiming,
    /// In standby, no register but that of Chip_EN takes a write.
    pub(crate) standby_ignores_writes: bool,
    /// The chip saves power by itself while it is dark, so the driver need not put it in standby.
    pub(crate) saves_power_itself: bool,

    /// A field, and the value of that field that darkens every output.
    pub(crate) blackout: (Field, u8),
    /// A field whose value proves that the chip is present and configured. The driver never gives
    /// it its reset value or all ones, and never makes its register 0. So neither a chip that was
    /// reset nor a floating MISO can read the same.
    pub(crate) signature: Option<Field>,
    /// The bit that must be set before any burst, if a bootloader can clear it.
    pub(crate) auto_increment: Option<Field>,

    /// The registers that the shadow manages. Writing one again has no side effect.
    pub(crate) writable: Blocks<4>,
    pub(crate) readable: Blocks<6>,
    /// The PWM or colour registers, which hold the last factor of each output.
    pub(crate) picture: Range<usize>,
    /// Other blocks that, like `picture`, have no selector and at most one factor of each output.
    /// The registers of one such block can be written in any order.
    pub(crate) layers: Blocks<2>,
    /// Registers whose reset values are certain. If all have them again, the chip was reset.
    pub(crate) reset_witnesses: Blocks<2>,
    /// The registers that a bus test writes again. There are as many as a frame has, and a VSYNC
    /// pulse during the write does no harm.
    pub(crate) bus_test_registers: Range<usize>,

    /// How many neighbouring I2C addresses the chip occupies.
    pub(crate) i2c_addresses: u16,
    pub(crate) i2c_broadcast: u16,
    pub(crate) spi: Option<Spi>,
}
