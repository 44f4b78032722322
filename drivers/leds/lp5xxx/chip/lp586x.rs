// SPDX-License-Identifier: GPL-2.0

//! LP586x and LP586xT: a matrix of 18 sinks by up to 11 lines, with a PWM and a current a dot.
//!
//! Limits of the hardware:
//! - There is no brightness for an LED as a whole, so the driver multiplies it into each PWM.
//! - In Modes 2 and 3 a PWM shows at the next VSYNC, and Dev_config3 applies from the next time
//!   that Chip_EN is set.
//! - The one-line parts do not scan. Max_Line_Num and the settings for scanning are read-only.

use super::{
    board::{at_most, divide_up, scale, Board, Led},
    current::{self, COLOR_GROUPS},
    curve,
    family::{Blocks, Control, Family, Protocol},
    levels::Levels,
    shadow::{Field, Shadow},
};
use core::ops::Range;

pub(crate) const SINKS: usize = 18;
pub(crate) const DIMMING_GROUPS: u8 = 3;
pub(crate) const MAX_SPI_HZ: u32 = 12_000_000;

/// t_VSYNC_H.
pub(crate) const VSYNC_HIGH_US: u16 = 200;

/// I_OUT_MAX for each code of Maximum_Current.
pub(crate) const MAX_MICROAMP: &[u32] = &[
    3_000, 5_000, 10_000, 15_000, 20_000, 30_000, 40_000, 50_000, //
];
pub(crate) const MAX_MICROAMP_LP5861T: &[u32] = &[
    7_500, 12_500, 25_000, 37_500, 50_000, 75_000, 100_000, 125_000,
];
pub(crate) const MAX_MICROAMP_T: &[u32] = MAX_MICROAMP_LP5861T.split_at(7).0;

const DEV_INITIAL: usize = 0x001;
const MAX_LINE_NUM: Field = Field::new(DEV_INITIAL, 6, 3);
pub(super) const DATA_REF_MODE: Field = Field::new(DEV_INITIAL, 2, 1);
const PWM_FRE: Field = Field::bit(DEV_INITIAL, 0);

const DEV_CONFIG1: usize = 0x002;
const SW_BLK: Field = Field::bit(DEV_CONFIG1, 3);
pub(super) const PWM_SCALE_MODE: Field = Field::bit(DEV_CONFIG1, 2);
const PWM_PHASE_SHIFT: Field = Field::bit(DEV_CONFIG1, 1);
const CS_ON_SHIFT: Field = Field::bit(DEV_CONFIG1, 0);

const DEV_CONFIG2: usize = 0x003;
const COMP_GROUP: [Field; COLOR_GROUPS] = [
    Field::new(DEV_CONFIG2, 3, 2),
    Field::new(DEV_CONFIG2, 5, 4),
    Field::new(DEV_CONFIG2, 7, 6),
];
const LOD_REMOVAL: Field = Field::bit(DEV_CONFIG2, 1);
const LSD_REMOVAL: Field = Field::bit(DEV_CONFIG2, 0);

const DEV_CONFIG3: usize = 0x004;
const DOWN_DEGHOST: Field = Field::new(DEV_CONFIG3, 7, 6);
const UP_DEGHOST: Field = Field::new(DEV_CONFIG3, 5, 4);
const MAXIMUM_CURRENT: Field = Field::new(DEV_CONFIG3, 3, 1);
const UP_DEGHOST_ENABLE: Field = Field::bit(DEV_CONFIG3, 0);

/// Followed by the levels of dimming groups 1 to 3.
pub(super) const GLOBAL_BRI: usize = 0x005;
const CURRENT_SET: usize = 0x009;
const DOT_GRP_SEL: usize = 0x00c;
const DOT_ONOFF: usize = 0x043;
pub(crate) const FAULT_STATE: usize = 0x064;
pub(super) const DOT_LOD: usize = 0x065;
pub(super) const DOT_LSD: usize = 0x086;
/// Followed by LSD_clear.
pub(crate) const LOD_CLEAR: usize = 0x0a7;
const RESET: usize = 0x0a9;
const DC: usize = 0x100;
pub(super) const PWM_BRI: usize = 0x200;

const CONTROLS: &[Control] = &[
    level(c"global_brightness", 0),
    level(c"group1_brightness", 1),
    level(c"group2_brightness", 2),
    level(c"group3_brightness", 3),
];

const fn level(name: &'static core::ffi::CStr, group: usize) -> Control {
    Control {
        name,
        field: Some(Field::byte(GLOBAL_BRI + group)),
    }
}

/// Data_Ref_Mode.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    /// Mode 1.
    Instant8 = 0,
    /// Mode 2.
    Vsync8 = 1,
    /// Mode 3. The reset value is its other code, 3, so Dev_initial shows that a chip was reset.
    Vsync16 = 2,
}

impl Mode {
    fn of(shadow: &Shadow) -> Self {
        match shadow.field(DATA_REF_MODE) {
            0 => Self::Instant8,
            1 => Self::Vsync8,
            _ => Self::Vsync16,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Lp586x {
    pub(crate) lines: u8,
    pub(crate) max_microamp: &'static [u32],
    pub(crate) scan_lines: u8,
    /// The fewest lines that the part is sure to scan when asked to.
    sure_lines: u8,
    pub(crate) mode: Mode,
    pub(crate) exponential: bool,
    /// 62.5 kHz in place of 125 kHz.
    pub(crate) slow_pwm: bool,
    pub(crate) phase_shift: bool,
    pub(crate) sink_delay: bool,
    /// 0.5 us in place of 1 us.
    pub(crate) short_blanking: bool,
    pub(crate) compensation: [u8; COLOR_GROUPS],
    pub(crate) lod_removal: bool,
    pub(crate) lsd_removal: bool,
    pub(crate) down_deghost: u8,
    pub(crate) up_deghost: Option<u8>,
}

/// In a table that has `width` bits a dot, each line starts in a new register.
fn registers_a_line(width: usize) -> usize {
    (SINKS * width).div_ceil(8)
}

/// The field of `dot` in a table at `base` that has 1 or 2 bits a dot.
pub(super) fn dot_field(base: usize, width: usize, dot: usize) -> Field {
    let (line, bit) = (dot / SINKS, dot % SINKS * width);
    let register = base + line * registers_a_line(width) + bit / 8;
    Field::new(register, (bit % 8 + width - 1) as u8, (bit % 8) as u8)
}

/// The PWM of `dot` in 16 bits, whatever mode `shadow` is in, or 0 if it is switched off.
fn switched_pwm(shadow: &Shadow, dot: usize) -> u16 {
    let is_on = shadow.field(dot_field(DOT_ONOFF, 1, dot)) != 0;
    u16::from_le_bytes(match Mode::of(shadow) {
        _ if !is_on || dot / SINKS >= shadow.field(MAX_LINE_NUM).into() => [0; 2],
        Mode::Vsync16 => [
            shadow.get(PWM_BRI + 2 * dot),
            shadow.get(PWM_BRI + 2 * dot + 1),
        ],
        _ => [shadow.get(PWM_BRI + dot); 2],
    })
}

/// The PWM of `dot` after its switch and the levels of its group and of the chip, rounded up.
fn level_of(shadow: &Shadow, dot: usize) -> u32 {
    let group_level = match shadow.field(dot_field(DOT_GRP_SEL, 2, dot)) {
        0 => u8::MAX,
        group => shadow.get(GLOBAL_BRI + usize::from(group)),
    };
    let levels = u32::from(group_level) * u32::from(shadow.get(GLOBAL_BRI));
    divide_up(u32::from(switched_pwm(shadow, dot)) * levels, 255 * 255)
}

/// About how many 255ths of its line's time `dot` is lit.
pub(super) fn duty(shadow: &Shadow, dot: usize) -> u8 {
    let level = at_most(level_of(shadow, dot) / 257, u8::MAX);
    match shadow.field(PWM_SCALE_MODE) {
        0 => level,
        _ => curve::exponential(level),
    }
}

impl Lp586x {
    pub(crate) const fn new(lines: u8, max_microamp: &'static [u32]) -> Self {
        Self {
            lines,
            max_microamp,
            scan_lines: lines,
            // The datasheets of the 100 mA parts say both "1 to" and "6 to".
            sure_lines: if max_microamp.len() == MAX_MICROAMP_T.len() {
                6
            } else {
                1
            },
            mode: Mode::Instant8,
            exponential: false,
            slow_pwm: false,
            phase_shift: false,
            sink_delay: false,
            short_blanking: false,
            compensation: [0; COLOR_GROUPS],
            lod_removal: false,
            lsd_removal: false,
            down_deghost: 1,
            up_deghost: Some(0),
        }
    }

    pub(crate) fn dots(&self) -> usize {
        usize::from(self.lines) * SINKS
    }

    /// The registers of a table at `base` that has `width` bits a dot.
    pub(super) fn table(&self, base: usize, width: usize) -> Range<usize> {
        base..base + usize::from(self.lines) * registers_a_line(width)
    }

    pub(crate) fn scans(&self) -> bool {
        self.lines > 1
    }

    /// The least time from one VSYNC pulse to the next: a whole PWM period of every line.
    ///
    /// TI gives no figure. A line's turn holds 8 bits of PWM, so 16 bits take 256 turns, and the
    /// oscillator may be 3% slow.
    pub(crate) fn frame_us(&self) -> u32 {
        let turn_ns = if self.slow_pwm { 16_000 } else { 8_000 }
            + if self.short_blanking { 500 } else { 1_000 }
            + if self.phase_shift { 250 } else { 0 };
        let turns = if self.mode == Mode::Vsync16 { 256 } else { 1 };
        let lines = self.scan_lines.max(self.sure_lines);
        divide_up(turn_ns * turns * u32::from(lines), 970)
    }

    /// The lines that a chip scans whose signature register reads `byte`.
    pub(crate) fn scanned_lines(&self, byte: u8) -> u8 {
        MAX_LINE_NUM.extract(byte).min(self.lines)
    }

    fn store_pwm(&self, shadow: &mut Shadow, dot: usize, pwm: u16) {
        let [low, high] = pwm.to_le_bytes();
        if self.mode == Mode::Vsync16 {
            shadow.set(PWM_BRI + 2 * dot, low);
            shadow.set(PWM_BRI + 2 * dot + 1, high);
        } else {
            shadow.set(PWM_BRI + dot, high);
        }
    }

    /// The registers that scale the currents within their range.
    fn scales(&self) -> Blocks<2> {
        [CURRENT_SET..DOT_GRP_SEL, self.table(DC, 8)]
    }

    pub(super) fn pwm_table(&self) -> Range<usize> {
        self.table(PWM_BRI, if self.mode == Mode::Vsync16 { 16 } else { 8 })
    }

    /// The peak current of `dot`.
    pub(crate) fn microamp(&self, shadow: &Shadow, dot: usize) -> u32 {
        current::microamp(
            self.max_microamp,
            shadow.field(MAXIMUM_CURRENT),
            shadow.get(CURRENT_SET + dot % COLOR_GROUPS),
            shadow.get(DC + dot),
        )
    }

    fn configure_currents(&self, board: Board<'_>, shadow: &mut Shadow) {
        let range = current::Range::best(self.max_microamp, board.channels);

        shadow.set_field(MAXIMUM_CURRENT, range.maximum);
        for (group, &color) in range.color.iter().enumerate() {
            shadow.set(CURRENT_SET + group, color);
        }
        for dot in 0..self.dots() {
            shadow.set(DC + dot, range.dot_current(dot, None));
        }
        for channel in board.channels {
            let dot = channel.output.into();
            shadow.set(DC + dot, range.dot_current(dot, channel.max_microamp));
        }
    }
}

impl Family for Lp586x {
    fn protocol(&self) -> Protocol {
        let groups = self.table(DOT_GRP_SEL, 2);
        let dot_currents = self.table(DC, 8);

        Protocol {
            enabled: 1,
            enable_us: 100,
            reset_register: RESET,
            // The datasheet has no figure for this, so it is that of a power-on reset.
            reset_us: 500,
            deaf_in_standby: true,
            // TI gives no minimum, so this is the longest time that it gives any change of state.
            restart_us: (self.mode != Mode::Instant8).then_some(500),
            blackout: (Field::byte(GLOBAL_BRI), 0),
            signature: Some(DATA_REF_MODE),
            auto_increment: None,
            dimmed: 0..0,
            writable: [
                DEV_INITIAL..groups.end,
                self.table(DOT_ONOFF, 1),
                dot_currents.clone(),
                self.pwm_table(),
            ],
            readable: [
                0..groups.end,
                self.table(DOT_ONOFF, 1),
                FAULT_STATE..self.table(DOT_LOD, 1).end,
                self.table(DOT_LSD, 1),
                dot_currents,
                self.table(PWM_BRI, 16),
            ],
            i2c_addresses: 4,
            i2c_broadcast: 0x54,
        }
    }

    fn outputs(&self) -> usize {
        self.dots()
    }

    fn controls(&self) -> &'static [Control] {
        CONTROLS
    }

    fn default_value(&self, register: usize) -> u8 {
        match register {
            DEV_INITIAL => 0x5e,
            DEV_CONFIG3 => 0x47,
            GLOBAL_BRI..CURRENT_SET => u8::MAX,
            CURRENT_SET..DOT_GRP_SEL => current::RESET_COLOR,
            DOT_ONOFF..FAULT_STATE if (register - DOT_ONOFF) % 3 == 2 => 0x03,
            DOT_ONOFF..FAULT_STATE => u8::MAX,
            DC..PWM_BRI => current::RESET_DOT,
            _ => 0,
        }
    }

    fn configure(&self, board: Board<'_>, shadow: &mut Shadow) {
        if self.scans() {
            shadow.set_field(MAX_LINE_NUM, self.scan_lines);
        }
        shadow.set_field(DATA_REF_MODE, self.mode as u8);
        shadow.set_field(PWM_FRE, self.slow_pwm);
        shadow.set_field(SW_BLK, self.short_blanking);
        shadow.set_field(PWM_SCALE_MODE, self.exponential);
        shadow.set_field(PWM_PHASE_SHIFT, self.phase_shift);
        shadow.set_field(CS_ON_SHIFT, self.sink_delay);
        for (&field, &clocks) in COMP_GROUP.iter().zip(&self.compensation) {
            shadow.set_field(field, clocks);
        }
        shadow.set_field(LOD_REMOVAL, self.lod_removal);
        shadow.set_field(LSD_REMOVAL, self.lsd_removal);
        shadow.set_field(DOWN_DEGHOST, self.down_deghost);
        shadow.set_field(UP_DEGHOST, self.up_deghost.unwrap_or(0));
        shadow.set_field(UP_DEGHOST_ENABLE, self.up_deghost.is_some());

        // A declared dot stays switched on: a PWM of 0 darkens it without a second message.
        for dot in 0..self.dots() {
            shadow.set_field(dot_field(DOT_ONOFF, 1, dot), false);
        }
        for channel in board.channels {
            let dot = channel.output.into();
            shadow.set_field(dot_field(DOT_ONOFF, 1, dot), true);
            shadow.set_field(dot_field(DOT_GRP_SEL, 2, dot), channel.group);
        }
        self.configure_currents(board, shadow);
    }

    fn max_intensity(&self, led: &Led) -> u8 {
        led.max_brightness
    }

    fn render(&self, board: Board<'_>, levels: &Levels, shadow: &mut Shadow) {
        for (index, led) in board.leds.iter().enumerate() {
            if !levels.changed.contains(index) {
                continue;
            }
            let (light, max) = (levels.light(index, led), led.max_brightness);
            let channels = board.channels_of(led).iter().zip(light.intensities);
            if self.mode == Mode::Vsync16 {
                for (channel, &intensity) in channels {
                    let pwm = scale(u16::from(light.brightness) * 257, intensity, max);
                    self.store_pwm(shadow, channel.output.into(), pwm.min(0xffff) as u16);
                }
            } else {
                for (channel, &intensity) in channels {
                    let pwm = at_most(scale(light.brightness, intensity, max), u8::MAX);
                    shadow.set(PWM_BRI + usize::from(channel.output), pwm);
                }
            }
        }
    }

    fn is_dark(&self, shadow: &Shadow) -> bool {
        (0..self.dots()).all(|dot| level_of(shadow, dot) == 0)
    }

    fn read_back(&self, _: Board<'_>, led: &Led, output: u8, found: &Shadow) -> (u8, u8) {
        let pwm = switched_pwm(found, output.into());
        let level = scale(pwm, 1_u8, 257_u16).max(pwm.min(1).into());
        (led.max_brightness, at_most(level, u8::MAX))
    }

    fn keep(&self, board: Board<'_>, led: &Led, found: &Shadow, _: u8, shadow: &mut Shadow) {
        for channel in board.channels_of(led) {
            let dot = channel.output.into();
            self.store_pwm(shadow, dot, switched_pwm(found, dot));
        }
    }

    fn are_coupled(&self, _: Board<'_>, _: [&Led; 2]) -> bool {
        false
    }

    fn looks_alike(&self, output: u8, [first, second]: [&Shadow; 2]) -> bool {
        let dot = usize::from(output);
        let lines = |image: &Shadow| self.scanned_lines(image.get(DEV_INITIAL));
        // The same current from other factors is reached by way of a lower one.
        let fields = [
            PWM_SCALE_MODE,
            dot_field(DOT_GRP_SEL, 2, dot),
            MAXIMUM_CURRENT,
            Field::byte(CURRENT_SET + dot % COLOR_GROUPS),
            Field::byte(DC + dot),
        ];
        lines(first) == lines(second)
            && Mode::of(first) == Mode::of(second)
            && fields
                .iter()
                .all(|&field| first.field(field) == second.field(field))
    }

    fn can_hand_over(&self, held: &Shadow, wanted: &Shadow) -> bool {
        let same = |field| held.field(field) == wanted.field(field);
        let is_latched =
            same(MAXIMUM_CURRENT) && (!self.scans() || same(DOWN_DEGHOST) && same(UP_DEGHOST));
        // A bootloader that has not set Chip_EN since it lowered the range is still in the reset one.
        let rises = |block: &Range<usize>| block.clone().any(|r| wanted.get(r) > held.get(r));
        let may_overshoot = wanted.field(MAXIMUM_CURRENT) < current::RESET_MAXIMUM
            && self.scales().iter().any(rises);
        Mode::of(held) == self.mode && (self.mode == Mode::Instant8 || is_latched && !may_overshoot)
    }

    fn hand_over(&self, step: usize, held: &mut Shadow, wanted: &Shadow) -> bool {
        match step {
            // A current is the product of three registers, so all that fall do so before any rises.
            0 => {
                held.merge(wanted, MAXIMUM_CURRENT, u8::min);
                for block in &self.scales() {
                    held.merge_all(wanted, block.clone(), u8::min);
                }
            }
            // A dot that is switched off may have any PWM.
            1 => held.merge_all(wanted, self.pwm_table(), |_, pwm| pwm),
            _ => return false,
        }
        true
    }
}
