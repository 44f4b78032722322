// SPDX-License-Identifier: GPL-2.0

//! LP5009 to LP5036: modules of three outputs, with one brightness and three colours each.
//!
//! Limits of the hardware:
//! - A resistor sets the current of all outputs, and there is no fault detection.
//! - The dimming curve applies to a module's brightness only. An LED that does not have its module
//!   to itself is dimmed through its colour registers, and so linearly.
//! - There is one bank, and no level for the whole chip: the driver scales every brightness.

use super::{
    board::{brightest, product, Board, Kind, Led},
    curve,
    family::{Control, Family, Protocol},
    levels::{Levels, Light},
    shadow::{Field, Shadow},
};

pub(crate) const OUTPUTS_PER_MODULE: usize = 3;

const DEVICE_CONFIG1: usize = 0x01;
const DEVICE_CONFIG1_RESET: u8 = 0x3c;
const LOG_SCALE_EN: Field = Field::bit(DEVICE_CONFIG1, 5);
const POWER_SAVE_EN: Field = Field::bit(DEVICE_CONFIG1, 4);
const AUTO_INCR_EN: Field = Field::bit(DEVICE_CONFIG1, 3);
const PWM_DITHERING_EN: Field = Field::bit(DEVICE_CONFIG1, 2);
const MAX_CURRENT_OPTION: Field = Field::bit(DEVICE_CONFIG1, 1);
const LED_GLOBAL_OFF: Field = Field::bit(DEVICE_CONFIG1, 0);
const LED_CONFIG0: usize = 0x02;

const CONTROLS: &[Control] = &[
    Control {
        name: c"global_off",
        field: Some(LED_GLOBAL_OFF),
    },
    Control {
        name: c"global_brightness",
        field: None,
    },
];

/// What differs between the three register maps. Each serves two parts.
#[derive(Clone, Copy)]
pub(crate) struct Map {
    /// Followed by the three bank colours and then by LED0_BRIGHTNESS.
    bank_brightness: u8,
    out0_color: u8,
    reset: u8,
    i2c_broadcast: u16,
}

pub(crate) const MAP_LP5012: Map = Map {
    bank_brightness: 0x03,
    out0_color: 0x0b,
    reset: 0x17,
    i2c_broadcast: 0x0c,
};

pub(crate) const MAP_LP5024: Map = Map {
    bank_brightness: 0x03,
    out0_color: 0x0f,
    reset: 0x27,
    i2c_broadcast: 0x3c,
};

pub(crate) const MAP_LP5036: Map = Map {
    bank_brightness: 0x04,
    out0_color: 0x14,
    reset: 0x38,
    i2c_broadcast: 0x1c,
};

#[derive(Clone, Copy)]
pub(crate) struct Lp50xx {
    modules: u8,
    map: Map,
    pub(crate) exponential: bool,
    pub(crate) power_save: bool,
    pub(crate) dithering: bool,
    /// 35 mA at most, in place of 25.5 mA.
    pub(crate) high_current: bool,
}

impl Lp50xx {
    pub(crate) const fn new(modules: u8, map: Map) -> Self {
        Self {
            modules,
            map,
            exponential: true,
            power_save: true,
            dithering: true,
            high_current: false,
        }
    }

    pub(crate) fn modules(&self) -> usize {
        self.modules.into()
    }

    fn bank_brightness(&self) -> usize {
        self.map.bank_brightness.into()
    }

    fn out0_color(&self) -> usize {
        self.map.out0_color.into()
    }

    fn led0_brightness(&self) -> usize {
        self.bank_brightness() + 1 + OUTPUTS_PER_MODULE
    }

    fn render_led(
        &self,
        board: Board<'_>,
        led: &Led,
        light: Light<'_>,
        dimmer: u8,
        shadow: &mut Shadow,
    ) {
        let banked = matches!(led.kind, Kind::Bank(_));
        let owns_brightness = owns_brightness(board, led);

        for (channel, &intensity) in board.channels_of(led).iter().zip(light.intensities) {
            let (brightness, color) = self.registers(channel.output.into(), banked);
            if owns_brightness {
                shadow.set(brightness, product(light.brightness, dimmer));
                shadow.set(color, intensity);
            } else {
                shadow.set(brightness, dimmer);
                shadow.set(color, product(light.brightness, intensity));
            }
        }
        if banked {
            for output in outputs_of(board, led, 0) {
                shadow.set_field(bank_enable(output / OUTPUTS_PER_MODULE), true);
            }
        }
    }

    /// The brightness and the colour with which a chip that holds `shadow` drives `output`.
    fn shown(&self, shadow: &Shadow, output: usize) -> (u8, u8) {
        let (brightness, color) = self.registers(output, is_banked(shadow, output));
        (shadow.get(brightness), shadow.get(color))
    }

    /// The brightness and the colour register that govern `output`.
    fn registers(&self, output: usize, banked: bool) -> (usize, usize) {
        if banked {
            let brightness = self.bank_brightness();
            (brightness, brightness + 1 + output % OUTPUTS_PER_MODULE)
        } else {
            let brightness = self.led0_brightness() + output / OUTPUTS_PER_MODULE;
            (brightness, self.out0_color() + output)
        }
    }
}

fn bank_enable(module: usize) -> Field {
    Field::bit(LED_CONFIG0 + module / 8, (module % 8) as u8)
}

fn is_banked(shadow: &Shadow, output: usize) -> bool {
    shadow.field(bank_enable(output / OUTPUTS_PER_MODULE)) != 0
}

/// The modules that `led` is on, as a mask.
fn modules_of(board: Board<'_>, led: &Led) -> u16 {
    match (led.kind, board.channels_of(led).first()) {
        (Kind::Bank(modules), _) => modules,
        (_, Some(channel)) => 1 << (usize::from(channel.output) / OUTPUTS_PER_MODULE % 16),
        (_, None) => 0,
    }
}

/// The outputs that one channel of `led` drives.
fn outputs_of(board: Board<'_>, led: &Led, output: u8) -> impl Iterator<Item = usize> {
    let (modules, position) = (
        modules_of(board, led),
        usize::from(output) % OUTPUTS_PER_MODULE,
    );
    (0..u16::BITS as usize)
        .filter(move |module| modules & (1 << module) != 0)
        .map(move |module| module * OUTPUTS_PER_MODULE + position)
}

/// Whether `led` may use a brightness register, because no other LED depends on it.
fn owns_brightness(board: Board<'_>, led: &Led) -> bool {
    match led.kind {
        Kind::Single => false,
        Kind::Bank(_) => true,
        Kind::Multicolor if usize::from(led.channel_count) == OUTPUTS_PER_MODULE => true,
        Kind::Multicolor => !board.leds.iter().any(|other| {
            other.first_channel != led.first_channel
                && modules_of(board, other) == modules_of(board, led)
        }),
    }
}

impl Family for Lp50xx {
    fn protocol(&self) -> Protocol {
        let brightness_end = self.led0_brightness() + self.modules();
        let colors = self.out0_color()..self.out0_color() + self.outputs();

        // The smaller part of each pair lacks the registers between the two.
        let (end, rest) = if brightness_end == colors.start {
            (colors.end, 0..0)
        } else {
            (brightness_end, colors)
        };

        Protocol {
            enabled: 1 << 6,
            enable_us: 0,
            reset_register: self.map.reset.into(),
            reset_us: 0,
            deaf_in_standby: false,
            restart_us: None,
            blackout: (LED_GLOBAL_OFF, 1),
            signature: None,
            auto_increment: Some(AUTO_INCR_EN),
            dimmed: self.bank_brightness()..brightness_end,
            writable: [DEVICE_CONFIG1..end, rest.clone(), 0..0, 0..0],
            readable: [0..end, rest, 0..0, 0..0, 0..0, 0..0],
            i2c_addresses: 1,
            i2c_broadcast: self.map.i2c_broadcast,
        }
    }

    fn outputs(&self) -> usize {
        self.modules() * OUTPUTS_PER_MODULE
    }

    fn controls(&self) -> &'static [Control] {
        CONTROLS
    }

    fn default_value(&self, register: usize) -> u8 {
        let brightness = self.led0_brightness()..self.out0_color();
        if register == DEVICE_CONFIG1 {
            DEVICE_CONFIG1_RESET
        } else if register == self.bank_brightness() || brightness.contains(&register) {
            u8::MAX
        } else {
            0
        }
    }

    fn configure(&self, _: Board<'_>, shadow: &mut Shadow) {
        shadow.set_field(LOG_SCALE_EN, self.exponential);
        shadow.set_field(POWER_SAVE_EN, self.power_save);
        shadow.set_field(PWM_DITHERING_EN, self.dithering);
        shadow.set_field(MAX_CURRENT_OPTION, self.high_current);
    }

    fn max_intensity(&self, _: &Led) -> u8 {
        u8::MAX
    }

    fn render(&self, board: Board<'_>, levels: &Levels, shadow: &mut Shadow) {
        for (index, led) in board.leds.iter().enumerate() {
            if levels.changed.contains(index) {
                self.render_led(board, led, levels.light(index, led), levels.dimmer, shadow);
            }
        }
    }

    fn is_dark(&self, shadow: &Shadow) -> bool {
        let is_dark = |output| matches!(self.shown(shadow, output), (0, _) | (_, 0));
        shadow.field(LED_GLOBAL_OFF) != 0 || (0..self.outputs()).all(is_dark)
    }

    fn read_back(&self, board: Board<'_>, led: &Led, output: u8, found: &Shadow) -> (u8, u8) {
        let shown = outputs_of(board, led, output).map(|output| self.shown(found, output));
        match brightest(shown) {
            None => (0, 0),
            Some(levels) if owns_brightness(board, led) => levels,
            Some((0, _)) => (0, 0),
            // Such an LED has only its colour registers, which no curve bends.
            Some((brightness, color)) => match found.field(LOG_SCALE_EN) {
                0 => (u8::MAX, product(brightness, color).max(1)),
                _ => (
                    u8::MAX,
                    product(curve::exponential(brightness), color).max(1),
                ),
            },
        }
    }

    fn keep(&self, board: Board<'_>, led: &Led, found: &Shadow, dimmer: u8, shadow: &mut Shadow) {
        for channel in board.channels_of(led) {
            for output in outputs_of(board, led, channel.output) {
                // The bank's registers may belong to another LED now.
                let banked = matches!(led.kind, Kind::Bank(_)) && is_banked(found, output);
                let (registers, levels) =
                    (self.registers(output, banked), self.shown(found, output));
                shadow.set_field(bank_enable(output / OUTPUTS_PER_MODULE), banked);
                shadow.set(registers.0, product(levels.0, dimmer));
                shadow.set(registers.1, levels.1);
            }
        }
    }

    fn are_coupled(&self, board: Board<'_>, [first, second]: [&Led; 2]) -> bool {
        modules_of(board, first) == modules_of(board, second)
    }

    fn looks_alike(&self, _: u8, [first, second]: [&Shadow; 2]) -> bool {
        first.field(LOG_SCALE_EN) == second.field(LOG_SCALE_EN)
    }

    fn can_hand_over(&self, _: &Shadow, _: &Shadow) -> bool {
        true
    }

    fn hand_over(&self, step: usize, held: &mut Shadow, wanted: &Shadow) -> bool {
        let bank = self.bank_brightness()..self.led0_brightness();
        let pick = if matches!(step, 1 | 4) {
            u8::max
        } else {
            u8::min
        };
        match step {
            // A module that joins the bank goes on showing its own registers until the last step.
            0 | 1 => {
                for output in (0..self.outputs()).filter(|&output| !is_banked(wanted, output)) {
                    let (brightness, color) = self.registers(output, false);
                    held.merge(wanted, Field::byte(brightness), pick);
                    held.merge(wanted, Field::byte(color), pick);
                }
            }
            2 => {
                (0..self.modules()).for_each(|module| held.merge(wanted, bank_enable(module), pick))
            }
            3 | 4 => held.merge_all(wanted, bank, pick),
            _ => return false,
        }
        true
    }
}
