// SPDX-License-Identifier: GPL-2.0

//! LP586x and LP586xT: a matrix of 18 sinks by up to 11 lines, with a PWM and a current a dot.
//!
//! Limits of the hardware:
//! - There is no brightness for an LED as a whole, so the driver multiplies it into each PWM.
//! - In Modes 2 and 3 a PWM shows at the next VSYNC (SNVSCE2B 7.3.5), and Dev_config3 applies from
//!   the next time that Chip_EN is set (7.3.2.1).
//! - The one-line parts do not scan. Max_Line_Num and the settings for scanning are read-only.

use super::{
    board::{at_most, product, scale, Board, Led, OutputSet},
    current::{self, COLOR_GROUPS},
    curve,
    family::{Blocks, Family, Protocol},
    levels::{Control, Controls, Levels},
    shadow::{Field, Shadow},
    time::Delta,
};
use core::ops::Range;

pub(crate) const SINKS: usize = 18;
pub(crate) const DIMMING_GROUPS: u8 = 3;
pub(crate) const MAX_SPI_HZ: u32 = 12_000_000;

/// t_VSYNC_H in SNVSCE2B 6.6.
pub(crate) const VSYNC_HIGH_US: u32 = 200;

/// SNVSCE2B 8.2.3.1 allows pulses at 120 Hz and above in every mode, so no frame lasts longer.
const LONGEST_FRAME_US: u32 = 8000;

/// I_OUT_MAX for each code of Maximum_Current.
pub(crate) const MAX_MICROAMP: &[u32] = &[
    3_000, 5_000, 10_000, 15_000, 20_000, 30_000, 40_000, 50_000, //
];
pub(crate) const MAX_MICROAMP_LP5861T: &[u32] = &[
    7_500, 12_500, 25_000, 37_500, 50_000, 75_000, 100_000, 125_000,
];
pub(crate) const MAX_MICROAMP_T: &[u32] = MAX_MICROAMP_LP5861T.split_at(7).0;

// SNVSCE2B 7.6.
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
pub(super) const DOT_ONOFF: usize = 0x043;
pub(crate) const FAULT_STATE: usize = 0x064;
pub(super) const DOT_LOD: usize = 0x065;
pub(super) const DOT_LSD: usize = 0x086;
/// Followed by LSD_clear.
pub(crate) const LOD_CLEAR: usize = 0x0a7;
const RESET: usize = 0x0a9;
pub(super) const DC: usize = 0x100;
pub(super) const PWM_BRI: usize = 0x200;

/// In the order of their registers, from [`GLOBAL_BRI`] on.
const CONTROLS: [Control; 4] = [
    Control::GlobalBrightness,
    Control::Group1Brightness,
    Control::Group2Brightness,
    Control::Group3Brightness,
];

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
    let line = dot / SINKS;
    let bit = dot % SINKS * width;
    let register = base + line * registers_a_line(width) + bit / 8;
    Field::new(register, (bit % 8 + width - 1) as u8, (bit % 8) as u8)
}

/// The PWM of `dot` in 16 bits, whatever mode `shadow` is in, or 0 if it is switched off.
fn switched_pwm(shadow: &Shadow, dot: usize) -> u16 {
    let pwm = match Mode::of(shadow) {
        Mode::Vsync16 => u16::from_le_bytes([
            shadow.get(PWM_BRI + 2 * dot),
            shadow.get(PWM_BRI + 2 * dot + 1),
        ]),
        Mode::Instant8 | Mode::Vsync8 => u16::from(shadow.get(PWM_BRI + dot)) * 257,
    };
    let is_on = || shadow.field(dot_field(DOT_ONOFF, 1, dot)) != 0;
    let is_scanned = || dot / SINKS < shadow.field(MAX_LINE_NUM).into();
    if pwm != 0 && is_on() && is_scanned() {
        pwm
    } else {
        0
    }
}

/// The PWM of `dot` after its switch and the levels of its group and of the chip, rounded up.
fn level_of(shadow: &Shadow, dot: usize) -> u32 {
    let group_level = match shadow.field(dot_field(DOT_GRP_SEL, 2, dot)) {
        0 => u8::MAX,
        group => shadow.get(GLOBAL_BRI + usize::from(group)),
    };
    let levels = u32::from(group_level) * u32::from(shadow.get(GLOBAL_BRI));
    (u32::from(switched_pwm(shadow, dot)) * levels).div_ceil(255 * 255)
}

/// About how many 255ths of its line's time `dot` is lit.
pub(super) fn duty(shadow: &Shadow, dot: usize) -> u8 {
    let level = at_most(level_of(shadow, dot) / 257, u8::MAX);
    if shadow.field(PWM_SCALE_MODE) == 0 {
        level
    } else {
        curve::exponential(level)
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
    /// TI gives no figure. A line's turn holds 8 bits of PWM, so 16 bits take 256 turns at most,
    /// and the oscillator may be 3% slow.
    pub(crate) fn frame_time(&self) -> Delta {
        let turn_ns = if self.slow_pwm { 16_000 } else { 8_000 }
            + if self.short_blanking { 500 } else { 1_000 }
            + if self.phase_shift { 250 } else { 0 };
        let turns = if self.mode == Mode::Vsync16 { 256 } else { 1 };
        let lines = self.scan_lines.max(self.sure_lines);
        let frame_us = (turn_ns * turns * u32::from(lines)).div_ceil(970);
        Delta::from_micros(frame_us.min(LONGEST_FRAME_US))
    }

    /// The lines that a chip scans whose signature register reads `byte`.
    pub(crate) fn scanned_lines(&self, byte: u8) -> u8 {
        MAX_LINE_NUM.extract(byte).min(self.lines)
    }

    /// Sets the PWM of `dot`, in the mode that the board asks for.
    pub(super) fn store_pwm(&self, shadow: &mut Shadow, dot: usize, pwm: u16) {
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
        let range = current::CurrentRange::best(self.max_microamp, board.channels);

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
            standby_ignores_writes: true,
            // TI gives no minimum, so this is the longest time that it gives any change of state.
            restart_us: (self.mode != Mode::Instant8).then_some(500),
            blackout: (Field::byte(GLOBAL_BRI), 0),
            signature: Some(DATA_REF_MODE),
            auto_increment: None,
            // With the signature, these show any reset. All registers would take 10 ms on I2C.
            polled: [GLOBAL_BRI..DOT_GRP_SEL, 0..0],
            trial_block: dot_currents.clone(),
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
        &CONTROLS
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

    fn render_leds(&self, board: Board<'_>, levels: &Levels, shadow: &mut Shadow) {
        for (index, led) in board.select(&levels.changed) {
            let light = levels.light(index, led);
            let channels = board.channels_of(led).iter().zip(light.intensities);
            if self.mode == Mode::Vsync16 {
                for (channel, &intensity) in channels {
                    let pwm = scale(
                        u16::from(light.brightness) * 257,
                        intensity,
                        led.max_brightness,
                    );
                    self.store_pwm(shadow, channel.output.into(), pwm.min(0xffff) as u16);
                }
            } else {
                for (channel, &intensity) in channels {
                    let pwm = scale(light.brightness, intensity, led.max_brightness);
                    shadow.set(PWM_BRI + usize::from(channel.output), at_most(pwm, u8::MAX));
                }
            }
        }
    }

    fn render_controls(&self, controls: Controls, shadow: &mut Shadow) {
        for (register, control) in (GLOBAL_BRI..).zip(CONTROLS) {
            shadow.set(register, controls.get(control));
        }
    }

    fn is_dark(&self, shadow: &Shadow) -> bool {
        (0..self.dots()).all(|dot| switched_pwm(shadow, dot) == 0 || level_of(shadow, dot) == 0)
    }

    fn read_back(&self, _: Board<'_>, led: &Led, output: u8, boot_regs: &Shadow) -> (u8, u8) {
        let pwm = level_of(boot_regs, output.into());
        let level = scale(pwm, 1_u8, 257_u16).max(pwm.min(1));
        (led.max_brightness, at_most(level, u8::MAX))
    }

    fn is_within_limit(&self, board: Board<'_>, led: &Led, boot_regs: &Shadow) -> bool {
        // The curve comes after the levels, and bends the limit as it does the PWM.
        let limit = u32::from(led.max_brightness) * 257;
        let mut channels = board.channels_of(led).iter();
        channels.all(|channel| level_of(boot_regs, channel.output.into()) <= limit)
    }

    fn keep(
        &self,
        board: Board<'_>,
        kept: &OutputSet,
        boot_regs: &Shadow,
        controls: Controls,
        shadow: &mut Shadow,
    ) {
        for (_, led) in board.select(kept) {
            for channel in board.channels_of(led) {
                let dot = channel.output.into();
                self.store_pwm(shadow, dot, switched_pwm(boot_regs, dot));
            }
        }
        for (register, control) in (GLOBAL_BRI..).zip(CONTROLS) {
            shadow.set(
                register,
                product(boot_regs.get(register), controls.get(control)),
            );
        }
    }

    fn are_coupled(&self, _: Board<'_>, _: [&Led; 2], boot_regs: &Shadow) -> bool {
        let levels = boot_regs.values(GLOBAL_BRI..CURRENT_SET);
        levels.iter().any(|&level| level != u8::MAX)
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

    fn can_hand_over(&self, hw_regs: &Shadow, wanted: &Shadow) -> bool {
        if Mode::of(hw_regs) != self.mode {
            return false;
        }
        if self.mode == Mode::Instant8 {
            return true;
        }
        let same = |field| hw_regs.field(field) == wanted.field(field);
        let same_deghosting = !self.scans() || same(DOWN_DEGHOST) && same(UP_DEGHOST);
        // The range in force may be higher than the register says, so no current may rise in it.
        let mut scales = self.scales().into_iter().flatten();
        let may_overshoot = self.needs_restart(wanted)
            && scales.any(|register| wanted.get(register) > hw_regs.get(register));
        same(MAXIMUM_CURRENT) && same_deghosting && !may_overshoot
    }

    fn needs_restart(&self, wanted: &Shadow) -> bool {
        // If a bootloader has not set Chip_EN since it wrote the range, the reset one is in force.
        self.mode != Mode::Instant8 && wanted.field(MAXIMUM_CURRENT) != current::RESET_MAXIMUM
    }

    fn hand_over(&self, step: usize, hw_regs: &mut Shadow, wanted: &Shadow) -> bool {
        match step {
            // The light is a product of these and the PWM, so all that fall do so before any rises.
            0 => {
                hw_regs.merge(wanted, MAX_LINE_NUM, u8::max);
                hw_regs.merge(wanted, PWM_SCALE_MODE, u8::max);
                hw_regs.merge(wanted, MAXIMUM_CURRENT, u8::min);
                hw_regs.merge_all(wanted, GLOBAL_BRI..CURRENT_SET, u8::min);
                for block in self.scales() {
                    hw_regs.merge_all(wanted, block, u8::min);
                }
            }
            // A dot that is switched off may have any PWM.
            1 => hw_regs.merge_all(wanted, self.pwm_table(), |_, pwm| pwm),
            _ => return false,
        }
        true
    }
}
