// SPDX-License-Identifier: GPL-2.0

//! Where an LP586x keeps things.

use crate::family::{stored, Register};
use core::ops::Range;

/// Current sinks, and so dots, on a line.
pub(crate) const SINKS: usize = 18;

pub(super) const CHIP_EN: usize = 0x000;
pub(super) const INITIAL: usize = 0x001;
pub(super) const CONFIG1: usize = 0x002;
pub(super) const CONFIG2: usize = 0x003;
pub(super) const CONFIG3: usize = 0x004;
pub(super) const GLOBAL: usize = 0x005;
pub(super) const COLOUR_CURRENT: usize = 0x009;
pub(super) const GROUP_SELECT: usize = 0x00c;
pub(super) const ON_OFF: usize = 0x043;
pub(super) const FAULT_STATE: usize = 0x064;
pub(super) const LOD: usize = 0x065;
pub(super) const LSD: usize = 0x086;
pub(super) const LOD_CLEAR: usize = 0x0a7;
pub(super) const LSD_CLEAR: usize = 0x0a8;
pub(super) const RESET: usize = 0x0a9;
pub(super) const DOT_CURRENT: usize = 0x100;
pub(super) const PWM: usize = 0x200;

// Bits of CONFIG1.
pub(super) const SHORT_BLANK: usize = 3;
pub(super) const EXPONENTIAL: usize = 2;
pub(super) const PHASE_SHIFT: usize = 1;
pub(super) const SINK_DELAY: usize = 0;

// Bits of CONFIG2.
pub(super) const LOD_REMOVAL: usize = 1;
pub(super) const LSD_REMOVAL: usize = 0;

/// The bits of CONFIG3 that select the current range.
pub(super) const MAX_CURRENT: u8 = 0x0e;

/// The register and bit of `dot` in a block with one bit a dot.
pub(super) fn locate(block: usize, dot: usize) -> (usize, usize) {
    let (line, sink) = (dot / SINKS, dot % SINKS);
    (block + 3 * line + sink / 8, sink % 8)
}

/// The dots of the register at `offset` in a block that packs `each` dots in a register.
pub(super) fn dots_of(offset: usize, each: usize) -> Range<usize> {
    let per_line = SINKS.div_ceil(each);
    let (line, sink) = (offset / per_line * SINKS, offset % per_line * each);
    line + sink..line + SINKS.min(sink + each)
}

/// Describes `reg` on a part with `lines` scan lines.
pub(super) fn register(lines: usize, reg: usize) -> Option<Register> {
    let within = |block: usize, per_line| (block..block + per_line * lines).contains(&reg);
    match reg {
        _ if within(PWM, 2 * SINKS) => stored(0xff, 0),
        _ if within(DOT_CURRENT, SINKS) => stored(0xff, 0x80),
        CHIP_EN => stored(0x01, 0),
        // A part with one line has no settings for scanning, ghosts or fault removal.
        INITIAL if lines == 1 => stored(0x07, 0x5e),
        CONFIG1 if lines == 1 => stored(0x06, 0),
        CONFIG2 if lines == 1 => stored(0xfc, 0),
        CONFIG3 if lines == 1 => stored(0x0e, 0x47),
        INITIAL => stored(0x7f, 0x5e),
        CONFIG1 => stored(0x0f, 0),
        CONFIG2 => stored(0xff, 0),
        CONFIG3 => stored(0xff, 0x47),
        GLOBAL..COLOUR_CURRENT => stored(0xff, 0xff),
        COLOUR_CURRENT..GROUP_SELECT => stored(0x7f, 0x40),
        FAULT_STATE => Some(Register::Status),
        LOD_CLEAR | LSD_CLEAR => Some(Register::Command { mask: 0x0f }),
        RESET => Some(Register::Command { mask: 0xff }),
        _ if within(GROUP_SELECT, 5) && (reg - GROUP_SELECT) % 5 == 4 => stored(0x0f, 0),
        _ if within(GROUP_SELECT, 5) => stored(0xff, 0),
        _ if within(ON_OFF, 3) && (reg - ON_OFF) % 3 == 2 => stored(0x03, 0x03),
        _ if within(ON_OFF, 3) => stored(0xff, 0xff),
        _ if within(LOD, 3) || within(LSD, 3) => Some(Register::Status),
        _ => None,
    }
}
