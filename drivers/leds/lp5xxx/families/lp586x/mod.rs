// SPDX-License-Identifier: GPL-2.0

//! LP586x and LP586xT: a matrix of 18 sinks by up to 11 lines, with a PWM and a current a dot.
//!
//! Limits of the hardware:
//! - There is no brightness for an LED as a whole, so the driver multiplies it into each PWM. Only a
//!   zone that has the chip or its dimming groups to itself is dimmed through their registers.
//! - In Modes 2 and 3 a PWM shows at the next VSYNC (SNVSCE2B 7.3.5), and Dev_config3 applies from
//!   the next time that Chip_EN is set (7.3.2.1).
//! - The one-line parts do not scan. Max_Line_Num and the settings for scanning are read-only.
//!
//! SNVSCE2B is the datasheet of the LP5868T.

mod binding;
mod current;
mod detection;
mod handover;
mod limits;
mod meter;
mod registers;
mod test_image;

use crate::model::{
    board::{at_most, product, Board, Dimmer, Led, OutputSet},
    detection::Detection,
    family::Family,
    handover::Handover,
    image::{Field, Image},
    levels::{Control, Levels, Light},
    meter::Meter,
    protocol::{Command, PowerTiming, Protocol, Restart, Spi, VsyncTiming},
    route::{Factor, Route},
    shadow::Shadow,
    time::Delta,
};
use core::ops::Range;
use current::{CurrentRange, COLOR_GROUPS};
use registers::*;

const DIMMING_GROUPS: u8 = 3;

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
    /// Mode 3 has the codes 2 and 3. A reset selects 3, so the driver uses 2, and can then tell
    /// from Dev_initial that a chip was reset.
    Vsync16 = 2,
}

impl Mode {
    fn of(image: &Image) -> Self {
        match image.field(DATA_REF_MODE) {
            0 => Self::Instant8,
            1 => Self::Vsync8,
            _ => Self::Vsync16,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Lp586x {
    lines: u8,
    max_microamp: &'static [u32],
    scan_lines: u8,
    /// The fewest lines that the part is sure to scan when asked to.
    sure_lines: u8,
    /// The lowest code of Maximum_Current that may be chosen.
    lowest_range: u8,
    budget_microamp: Option<u32>,
    pub(crate) mode: Mode,
    exponential: bool,
    /// 62.5 kHz in place of 125 kHz.
    slow_pwm: bool,
    phase_shift: bool,
    sink_delay: bool,
    /// 0.5 us in place of 1 us.
    short_blanking: bool,
    compensation: [u8; COLOR_GROUPS],
    lod_removal: bool,
    lsd_removal: bool,
    down_deghost: u8,
    up_deghost: Option<u8>,
}

/// The PWM of `dot` in 16 bits, whatever mode `image` is in, or 0 if the dot is switched off.
fn switched_pwm(image: &Image, dot: usize) -> u16 {
    let pwm = match Mode::of(image) {
        Mode::Vsync16 => u16::from_le_bytes([
            image.get(PWM_BRI + 2 * dot),
            image.get(PWM_BRI + 2 * dot + 1),
        ]),
        Mode::Instant8 | Mode::Vsync8 => u16::from(image.get(PWM_BRI + dot)) * 257,
    };
    let is_on = || image.field(dot_field(DOT_ONOFF, 1, dot)) != 0;
    let is_scanned = || dot / SINKS < image.field(MAX_LINE_NUM).into();
    if pwm != 0 && is_on() && is_scanned() {
        pwm
    } else {
        0
    }
}

/// The dimming group of `dot`, or 0 if it is in none.
fn group_of(image: &Image, dot: usize) -> usize {
    image.field(dot_field(DOT_GRP_SEL, 2, dot)).into()
}

fn group_brightness(image: &Image, dot: usize) -> u8 {
    match group_of(image, dot) {
        0 => u8::MAX,
        group => image.get(GLOBAL_BRI + group),
    }
}

/// The dimming groups of the dots of `led`, as a mask. Bit 0 stands for the dots that are in none.
fn groups_of(board: Board<'_>, led: &Led) -> u8 {
    // All pixels of a zone have the same group for each colour.
    let colors = board.colors_of(led).iter();
    colors.fold(0, |groups, color| groups | (1 << color.group))
}

/// The values of the registers of [`CONTROLS`]: each control, times the brightness of any zone that
/// is dimmed through that register and is not among the LEDs to `skip`.
fn brightness_registers(board: Board<'_>, levels: &Levels, skip: &OutputSet) -> [u8; 4] {
    let mut values = CONTROLS.map(|control| levels.controls.get(control));
    for (index, led) in board.leds.iter().enumerate() {
        let registers = match led.dimmer {
            Dimmer::Chip if !skip.contains(index) => 1,
            Dimmer::Groups if !skip.contains(index) => groups_of(board, led),
            _ => continue,
        };
        for (bit, value) in values.iter_mut().enumerate() {
            if registers & (1 << bit) != 0 {
                *value = product(*value, levels.light(index, led).brightness);
            }
        }
    }
    values
}

impl Lp586x {
    pub(crate) const fn new(lines: u8, max_microamp: &'static [u32]) -> Self {
        Self {
            lines,
            max_microamp,
            scan_lines: lines,
            // The datasheets of the 100 mA parts give the least number of lines as both 1 and 6.
            sure_lines: if max_microamp.len() == MAX_MICROAMP_T.len() {
                6
            } else {
                1
            },
            lowest_range: 0,
            budget_microamp: None,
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

    fn dots(&self) -> usize {
        usize::from(self.lines) * SINKS
    }

    /// The registers of a table at `base` that has `width` bits a dot.
    fn table(&self, base: usize, width: usize) -> Range<usize> {
        base..base + usize::from(self.lines) * registers_a_line(width)
    }

    fn scans(&self) -> bool {
        self.lines > 1
    }

    /// The least time from one VSYNC pulse to the next: a whole PWM period of every line.
    ///
    /// TI gives no figure. One scan gives each line a time slot that holds 8 bits of PWM, so 16
    /// bits take 256 scans at most. The oscillator may be 3% slow.
    fn frame_time(&self) -> Delta {
        let slot_ns = if self.slow_pwm { 16_000 } else { 8_000 }
            + if self.short_blanking { 500 } else { 1_000 }
            + if self.phase_shift { 250 } else { 0 };
        let scans = if self.mode == Mode::Vsync16 { 256 } else { 1 };
        let lines = self.scan_lines.max(self.sure_lines);
        let frame_us = (slot_ns * scans * u32::from(lines)).div_ceil(970);
        Delta::from_micros(frame_us.min(LONGEST_FRAME_US))
    }

    /// The lines that a chip scans whose signature register reads `byte`.
    fn scanned_lines(&self, byte: u8) -> u8 {
        MAX_LINE_NUM.extract(byte).min(self.lines)
    }

    /// Sets the PWM of `dot`, in the mode that the board asks for.
    fn store_pwm(&self, shadow: &mut Shadow, dot: usize, pwm: u16) {
        let [low, high] = pwm.to_le_bytes();
        if self.mode == Mode::Vsync16 {
            shadow.set(PWM_BRI + 2 * dot, low);
            shadow.set(PWM_BRI + 2 * dot + 1, high);
        } else {
            shadow.set(PWM_BRI + dot, high);
        }
    }

    fn pwm_table(&self) -> Range<usize> {
        self.table(PWM_BRI, if self.mode == Mode::Vsync16 { 16 } else { 8 })
    }

    /// The peak current of `dot`.
    fn microamp(&self, image: &Image, dot: usize) -> u32 {
        current::microamp(
            self.max_microamp,
            image.field(MAXIMUM_CURRENT),
            image.get(CURRENT_SET + dot % COLOR_GROUPS),
            image.get(DC + dot),
        )
    }

    fn render_led(&self, board: Board<'_>, led: &Led, light: Light<'_>, shadow: &mut Shadow) {
        let brightness = match led.dimmer {
            Dimmer::Outputs => light.brightness,
            Dimmer::Groups | Dimmer::Chip => u8::MAX,
        };
        let full = u32::from(led.max_brightness).max(1) * 255;
        // With 16 bits, `brightness` is 257 times as high, and the product still just fits a `u32`.
        let pwm = |brightness: u32, (&intensity, &byte): (&u8, &u8)| {
            (brightness * u32::from(intensity) * u32::from(byte) + full / 2) / full
        };

        let levels = light.intensities.iter().zip(light.picture);
        let channels = board.channels_of(led).iter().zip(levels);
        if self.mode == Mode::Vsync16 {
            for (channel, levels) in channels {
                let pwm = pwm(u32::from(brightness) * 257, levels).min(0xffff);
                self.store_pwm(shadow, channel.output.into(), pwm as u16);
            }
        } else {
            for (channel, levels) in channels {
                let pwm = at_most(pwm(brightness.into(), levels), u8::MAX);
                shadow.set(PWM_BRI + usize::from(channel.output), pwm);
            }
        }
    }

    fn configure_currents(&self, board: Board<'_>, shadow: &mut Shadow) {
        let range = CurrentRange::best(self.max_microamp, self.lowest_range, board.channels);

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
        let switches = self.table(DOT_ONOFF, 1);
        let dot_currents = self.table(DC, 8);

        Protocol {
            enable: Command {
                register: CHIP_EN,
                value: 1,
                // t_CHIP_EN in SNVSCE2B 6.6.
                wait_us: 100,
            },
            reset: Command {
                register: RESET,
                value: 0xff,
                // The datasheet has no figure for this wait, so it is that of a power-on reset.
                wait_us: 500,
            },
            // By the datasheet, Mode 1 needs no restart. It gets one all the same, because a user
            // of real chips reports that the range does not always apply without it.
            restart: Some(Restart {
                // TI gives no minimum, so this is the longest time of any change of state.
                low_us: 500,
                register: DEV_CONFIG3,
                bypass: (self.mode == Mode::Vsync8).then_some(Mode::Instant8 as u8),
            }),
            power: PowerTiming {
                // t_POR_H in SNVSCE2B 6.6.
                up_us: 500,
                // TI gives no figure. Firmware that runs on real chips waits this long or longer.
                down_us: 1000,
            },
            standby_ignores_writes: true,
            saves_power_itself: false,
            blackout: (Field::byte(GLOBAL_BRI), 0),
            signature: Some(DATA_REF_MODE),
            auto_increment: None,
            writable: [
                DEV_INITIAL..groups.end,
                switches.clone(),
                dot_currents.clone(),
                self.pwm_table(),
            ],
            readable: [
                0..groups.end,
                switches.clone(),
                FAULT_STATE..self.table(DOT_LOD, 1).end,
                self.table(DOT_LSD, 1),
                dot_currents.clone(),
                self.table(PWM_BRI, 16),
            ],
            picture: self.pwm_table(),
            layers: [GLOBAL_BRI..GLOBAL_BRI + 1, GLOBAL_BRI + 1..CURRENT_SET],
            reset_witnesses: [GLOBAL_BRI..groups.end, switches],
            bus_test_registers: dot_currents,
            i2c_addresses: 4,
            i2c_broadcast: 0x54,
            spi: Some(Spi {
                max_hz: 12_000_000,
                header: spi_header,
            }),
        }
    }

    fn outputs(&self) -> usize {
        self.dots()
    }

    fn controls(&self) -> &'static [Control] {
        &CONTROLS
    }

    fn dimmer(&self, board: Board<'_>, led: &Led) -> Dimmer {
        if !led.is_zone() {
            return Dimmer::Outputs;
        }
        // Bit 0 stands for the dots that are in no group. It always counts as shared, because there
        // is no group register that could dim those dots.
        let shared = board
            .others(led)
            .fold(1, |groups, other| groups | groups_of(board, other));
        if groups_of(board, led) & shared == 0 {
            Dimmer::Groups
        } else if board.leds.len() == 1 {
            Dimmer::Chip
        } else {
            Dimmer::Outputs
        }
    }

    fn reset_value(&self, register: usize) -> u8 {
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

    fn readback_mask(&self, register: usize) -> u8 {
        match register {
            // The part may store more lines than it was asked to scan.
            DEV_INITIAL if self.scan_lines < self.sure_lines => MAX_LINE_NUM.insert(u8::MAX, 0),
            // The other bits are read-only there, and their value is unconfirmed.
            DEV_CONFIG3 if !self.scans() => MAXIMUM_CURRENT.insert(0, u8::MAX),
            _ => u8::MAX,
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
            self.render_led(board, led, levels.light(index, led), shadow);
            if led.dimmer != Dimmer::Outputs {
                self.render_controls(board, levels, shadow);
            }
        }
    }

    fn render_controls(&self, board: Board<'_>, levels: &Levels, shadow: &mut Shadow) {
        let values = brightness_registers(board, levels, &OutputSet::EMPTY);
        for (register, value) in (GLOBAL_BRI..).zip(values) {
            shadow.set(register, value);
        }
    }

    /// It scales each dot's DC, and so costs no steps of PWM.
    fn render_calibration(&self, board: Board<'_>, levels: &Levels, shadow: &mut Shadow) {
        let range = CurrentRange::of(self.max_microamp, shadow);
        let calibration = levels.calibration(0..board.channels.len());
        for (channel, &share) in board.channels.iter().zip(calibration) {
            let dot = channel.output.into();
            let limit = range.dot_current(dot, channel.max_microamp);
            shadow.set(DC + dot, product(limit, share));
        }
    }

    fn each_route(&self, image: &Image, visit: &mut dyn FnMut(Route<'_>)) {
        let mode = Mode::of(image);
        for dot in 0..self.dots() {
            visit(Route {
                selector: dot_field(DOT_GRP_SEL, 2, dot),
                factors: &[
                    Factor::Inverse(PWM_SCALE_MODE),
                    Factor::Direct(MAXIMUM_CURRENT),
                    Factor::byte(GLOBAL_BRI),
                    // For a dot in no group, this repeats the factor above, which does no harm.
                    Factor::byte(GLOBAL_BRI + group_of(image, dot)),
                    Factor::byte(CURRENT_SET + dot % COLOR_GROUPS),
                    Factor::Direct(dot_field(DOT_ONOFF, 1, dot)),
                    Factor::byte(DC + dot),
                    match mode {
                        Mode::Vsync16 => Factor::Wide(PWM_BRI + 2 * dot),
                        Mode::Instant8 | Mode::Vsync8 => Factor::byte(PWM_BRI + dot),
                    },
                ],
            });
        }
    }

    fn pwm_product(&self, image: &Image, dot: usize) -> u16 {
        let pwm = switched_pwm(image, dot);
        if pwm == 0 {
            return 0;
        }
        let brightness = u32::from(group_brightness(image, dot)) * u32::from(image.get(GLOBAL_BRI));
        (u32::from(pwm) * brightness).div_ceil(255 * 255) as u16
    }

    fn handover(&self) -> Option<&dyn Handover> {
        Some(self)
    }

    fn vsync(&self) -> Option<VsyncTiming> {
        Some(VsyncTiming {
            // t_VSYNC_H in SNVSCE2B 6.6.
            high_us: 200,
            frame_time: self.frame_time(),
        })
    }

    fn detection(&self) -> Option<&dyn Detection> {
        Some(self)
    }

    fn meter(&self) -> Option<&dyn Meter> {
        Some(self)
    }
}
