// SPDX-License-Identifier: GPL-2.0

//! The registers of an LP586x, with the names that they have in SNVSCE2B 7.6.

use super::current::COLOR_GROUPS;
use crate::model::image::Field;

/// The number of dots on each scan line.
pub(super) const SINKS: usize = 18;

pub(super) const CHIP_EN: usize = 0x000;

pub(super) const DEV_INITIAL: usize = 0x001;
pub(super) const MAX_LINE_NUM: Field = Field::new(DEV_INITIAL, 6, 3);
pub(super) const DATA_REF_MODE: Field = Field::new(DEV_INITIAL, 2, 1);
pub(super) const PWM_FRE: Field = Field::bit(DEV_INITIAL, 0);

pub(super) const DEV_CONFIG1: usize = 0x002;
pub(super) const SW_BLK: Field = Field::bit(DEV_CONFIG1, 3);
pub(super) const PWM_SCALE_MODE: Field = Field::bit(DEV_CONFIG1, 2);
pub(super) const PWM_PHASE_SHIFT: Field = Field::bit(DEV_CONFIG1, 1);
pub(super) const CS_ON_SHIFT: Field = Field::bit(DEV_CONFIG1, 0);

pub(super) const DEV_CONFIG2: usize = 0x003;
pub(super) const COMP_GROUP: [Field; COLOR_GROUPS] = [
    Field::new(DEV_CONFIG2, 3, 2),
    Field::new(DEV_CONFIG2, 5, 4),
    Field::new(DEV_CONFIG2, 7, 6),
];
pub(super) const LOD_REMOVAL: Field = Field::bit(DEV_CONFIG2, 1);
pub(super) const LSD_REMOVAL: Field = Field::bit(DEV_CONFIG2, 0);

pub(super) const DEV_CONFIG3: usize = 0x004;
pub(super) const DOWN_DEGHOST: Field = Field::new(DEV_CONFIG3, 7, 6);
pub(super) const UP_DEGHOST: Field = Field::new(DEV_CONFIG3, 5, 4);
pub(super) const MAXIMUM_CURRENT: Field = Field::new(DEV_CONFIG3, 3, 1);
pub(super) const UP_DEGHOST_ENABLE: Field = Field::bit(DEV_CONFIG3, 0);

/// Followed by the levels of dimming groups 1 to 3.
pub(super) const GLOBAL_BRI: usize = 0x005;
pub(super) const CURRENT_SET: usize = 0x009;
pub(super) const DOT_GRP_SEL: usize = 0x00c;
pub(super) const DOT_ONOFF: usize = 0x043;
pub(super) const FAULT_STATE: usize = 0x064;
pub(super) const DOT_LOD: usize = 0x065;
pub(super) const DOT_LSD: usize = 0x086;
/// Followed by LSD_clear.
pub(super) const LOD_CLEAR: usize = 0x0a7;
pub(super) const RESET: usize = 0x0a9;
pub(super) const DC: usize = 0x100;
pub(super) const PWM_BRI: usize = 0x200;

/// How many registers each line takes in a table that has `width` bits a dot. Each line starts in a
/// new register.
pub(super) fn registers_a_line(width: usize) -> usize {
    (SINKS * width).div_ceil(8)
}

/// The field of `dot` in a table at `base` that has 1 or 2 bits a dot.
pub(super) fn dot_field(base: usize, width: usize, dot: usize) -> Field {
    let line = dot / SINKS;
    let bit = dot % SINKS * width;
    let register = base + line * registers_a_line(width) + bit / 8;
    Field::new(register, (bit % 8 + width - 1) as u8, (bit % 8) as u8)
}

/// Ten bits of register, a bit that is set to write, and five that do not matter (SNVSCE2B 7.5).
pub(super) fn spi_header(register: usize, is_write: bool) -> [u8; 2] {
    (((register as u16) << 6) | (u16::from(is_write) << 5)).to_be_bytes()
}
