// SPDX-License-Identifier: GPL-2.0

//! What a family of chips must define, and the state that it shares with [`crate::chip`].

use crate::breach::{Breach, Breaches};
use crate::frames::Picture;
use crate::light::{Light, Output};
use crate::silicon::Silicon;
use core::fmt::{self, Write};
use kernel::prelude::*;

/// How a register may be used. A mask has the bits that a write can change.
#[derive(Clone, Copy)]
pub(crate) enum Register {
    Stored { mask: u8, reset: u8 },
    Status,
    Command { mask: u8 },
}

pub(crate) const fn stored(mask: u8, reset: u8) -> Option<Register> {
    Some(Register::Stored { mask, reset })
}

/// A defect of an LED.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Defect {
    Open,
    Short,
}

/// The state that every chip has.
pub(crate) struct Die {
    pub(crate) regs: KVec<u8>,
    pub(crate) light: Light,
    pub(crate) breaches: Breaches,
    pub(crate) silicon: Silicon,
    /// The time of the event being handled, in nanoseconds.
    pub(crate) now: u64,
    pub(crate) vled: bool,
    pub(crate) vsync: bool,
    /// The event is the bootloader's, so it lies in the distant past.
    pub(crate) bootloader: bool,
    /// The host cannot know whether the chip is enabled.
    pub(crate) excused: bool,
    /// A benchmark is running, so the light may be left for the next report to work out.
    pub(crate) hurried: bool,
}

impl Die {
    pub(crate) fn breach(&mut self, breach: Breach, reg: usize) {
        self.breaches.record(breach, Some(reg));
    }

    pub(crate) fn bit(&self, reg: usize, bit: usize) -> bool {
        (self.regs[reg] >> bit) & 1 != 0
    }
}

/// The behaviour behind a register file.
pub(crate) trait Family {
    /// The I2C broadcast address.
    fn broadcast(&self) -> u8;
    /// Describes `reg`, if the part has it.
    fn register(&self, reg: usize) -> Option<Register>;
    /// The register that resets the chip.
    fn reset_register(&self) -> usize;
    /// Chip_EN, which is in register 0.
    fn enabled(&self, die: &Die) -> bool;
    /// Follows a reset of the registers.
    fn reset(&mut self, die: &mut Die);
    /// Follows a write of `value` to `reg`, which held `old`.
    fn written(&mut self, die: &mut Die, reg: usize, old: u8, value: u8);
    /// Recomputes every output.
    fn refresh(&mut self, die: &mut Die);
    /// Writes the settings in effect as `key value` lines.
    fn show_settings(&self, die: &Die, out: &mut dyn Write) -> fmt::Result;

    /// Takes a whole burst at little cost, if it is of a kind that can break no rule.
    fn write_in_a_hurry(&mut self, _die: &mut Die, _first: usize, _data: &[u8]) -> bool {
        false
    }
    /// Whether the first outputs are at these levels.
    fn shows(&self, die: &Die, levels: &[u16]) -> bool {
        die.light.shows(levels)
    }
    /// Whether the chip lets an access to `reg` through.
    fn admit(&self, _die: &mut Die, _reg: usize, _write: bool) -> bool {
        true
    }
    /// Whether the chip acknowledges a read at its broadcast address.
    fn answers_broadcast(&self, _die: &Die) -> bool {
        true
    }
    /// How long EN must be low before the chip shuts down.
    fn shutdown_ns(&self, _die: &Die) -> u64 {
        0
    }
    fn auto_increment(&self, _die: &Die) -> bool {
        true
    }
    /// Whether the chip saves power once it has been idle.
    fn saves_power(&self, _die: &Die) -> bool {
        false
    }
    /// How many lines share the time.
    fn scan_lines(&self, _die: &Die) -> u32 {
        1
    }
    /// Brings the status registers up to the present.
    fn settle(&mut self, _die: &mut Die) {}
    /// An output, after the chip's own protection has acted on it.
    fn protected(&self, die: &Die, index: usize) -> Output {
        die.light.outputs()[index]
    }
    /// Follows a VSYNC pulse that began at time `rose`, or at 0 if it was the bootloader's.
    /// Returns what it latched, if anything.
    fn vsync(&mut self, _die: &mut Die, _rose: u64) -> Option<Picture> {
        None
    }
    /// Solders an LED to `dot`.
    fn fit(&mut self, _die: &mut Die, _dot: usize) {}
    /// Breaks or mends an LED. Returns whether the chip can watch that dot.
    fn set_defect(&mut self, _die: &mut Die, _dot: usize, _defect: Option<Defect>) -> bool {
        false
    }
}

pub(crate) fn curve_name(exponential: bool) -> &'static str {
    if exponential {
        "exponential"
    } else {
        "linear"
    }
}
