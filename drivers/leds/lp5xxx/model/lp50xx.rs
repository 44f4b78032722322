// SPDX-License-Identifier: GPL-2.0

//! LP5009 to LP5036: modules of three outputs, with one brightness and three colours each.
//!
//! Limits of the hardware:
//! - A resistor sets the current of all outputs, and there is no fault detection.
//! - The dimming curve applies to a module's brightness only (SLVSEB8 7.3.1.2). An LED that does
//!   not have its module to itself is dimmed through its colour registers, and so linearly.
//! - There is one bank (SLVSEB8 7.3.2), and no level for the whole chip: the driver scales every
//!   brightness register.

use super::{
    board::{at_most, brightest, product, scale, Board, Channel, Kind, Led, OutputSet},
    bug::OrBug,
    curve,
    family::{Family, Protocol},
    levels::{Control, Controls, Levels, Light},
    shadow::{Field, Shadow},
};

pub(crate) const OUTPUTS_PER_MODULE: usize = 3;

// SLVSEB8 7.6.
const DEVICE_CONFIG1: usize = 0x01;
const DEVICE_CONFIG1_RESET: u8 = 0x3c;
const LOG_SCALE_EN: Field = Field::bit(DEVICE_CONFIG1, 5);
const POWER_SAVE_EN: Field = Field::bit(DEVICE_CONFIG1, 4);
const AUTO_INCR_EN: Field = Field::bit(DEVICE_CONFIG1, 3);
const PWM_DITHERING_EN: Field = Field::bit(DEVICE_CONFIG1, 2);
const MAX_CURRENT_OPTION: Field = Field::bit(DEVICE_CONFIG1, 1);
const LED_GLOBAL_OFF: Field = Field::bit(DEVICE_CONFIG1, 0);
const LED_CONFIG0: usize = 0x02;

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
        global_brightness: u8,
        shadow: &mut Shadow,
    ) {
        let banked = matches!(led.kind, Kind::Bank(_));
        let owns_brightness = owns_brightness(board, led);

        for (channel, &intensity) in board.channels_of(led).iter().zip(light.intensities) {
            let (brightness, color) = self.registers(channel.output.into(), banked);
            if owns_brightness {
                shadow.set(brightness, product(light.brightness, global_brightness));
                shadow.set(color, intensity);
            } else {
                shadow.set(brightness, global_brightness);
                shadow.set(color, product(light.brightness, intensity));
            }
        }
        if banked {
            for output in outputs_of(led, 0) {
                shadow.set_field(bank_enable(output / OUTPUTS_PER_MODULE), true);
            }
        }
    }

    /// The brightness and the colour with which a chip that holds `shadow` drives `output`.
    fn shown(&self, shadow: &Shadow, output: usize) -> (u8, u8) {
        let (brightness, color) = self.registers(output, is_banked(shadow, output));
        (shadow.get(brightness), shadow.get(color))
    }

    /// The duty of `output` in a chip that holds `shadow`, in 255ths of [`brightness_duty`].
    fn duty(&self, shadow: &Shadow, output: usize) -> u32 {
        let (brightness, color) = self.shown(shadow, output);
        brightness_duty(shadow, brightness) * u32::from(color)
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

/// The duty, in 65025ths, that `brightness` gives at full colour under the curve of `shadow`.
fn brightness_duty(shadow: &Shadow, brightness: u8) -> u32 {
    if shadow.field(LOG_SCALE_EN) == 0 {
        u32::from(brightness) * 255
    } else {
        curve::exponential_duty(brightness)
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
    if let Kind::Bank(modules) = led.kind {
        return modules;
    }
    let output = board.channels_of(led).first().map(|channel| channel.output);
    1 << (usize::from(output.or_bug()) / OUTPUTS_PER_MODULE)
}

/// The outputs that the channel of `led` with this `output` drives. Only a bank's has several.
pub(crate) fn outputs_of(led: &Led, output: u8) -> impl Iterator<Item = usize> {
    let modules = match led.kind {
        Kind::Bank(modules) => modules,
        Kind::Single | Kind::Multicolor => 1,
    };
    (0..u16::BITS as usize)
        .filter(move |module| modules & (1 << module) != 0)
        .map(move |module| module * OUTPUTS_PER_MODULE + usize::from(output))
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
            standby_ignores_writes: false,
            restart_us: None,
            blackout: (LED_GLOBAL_OFF, 1),
            signature: None,
            auto_increment: Some(AUTO_INCR_EN),
            writable: [DEVICE_CONFIG1..end, rest.clone(), 0..0, 0..0],
            polled: [DEVICE_CONFIG1..end, rest.clone()],
            trial_block: 0..0,
            readable: [0..end, rest, 0..0, 0..0, 0..0, 0..0],
            i2c_addresses: 1,
            i2c_broadcast: self.map.i2c_broadcast,
        }
    }

    fn outputs(&self) -> usize {
        self.modules() * OUTPUTS_PER_MODULE
    }

    fn controls(&self) -> &'static [Control] {
        &[Control::GlobalOff, Control::GlobalBrightness]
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

    fn render_leds(&self, board: Board<'_>, levels: &Levels, shadow: &mut Shadow) {
        let global_brightness = levels.controls.get(Control::GlobalBrightness);
        for (index, led) in board.select(&levels.changed) {
            self.render_led(
                board,
                led,
                levels.light(index, led),
                global_brightness,
                shadow,
            );
        }
    }

    fn render_controls(&self, controls: Controls, shadow: &mut Shadow) {
        shadow.set_field(LED_GLOBAL_OFF, controls.get(Control::GlobalOff));
        // In one burst, so that a new `global_brightness` reaches all LEDs together.
        shadow.bridge(self.bank_brightness()..self.led0_brightness() + self.modules());
    }

    fn is_dark(&self, shadow: &Shadow) -> bool {
        let is_dark = |output| matches!(self.shown(shadow, output), (0, _) | (_, 0));
        shadow.field(LED_GLOBAL_OFF) != 0 || (0..self.outputs()).all(is_dark)
    }

    fn read_back(&self, board: Board<'_>, led: &Led, output: u8, boot_regs: &Shadow) -> (u8, u8) {
        if boot_regs.field(LED_GLOBAL_OFF) != 0 {
            return (0, 0);
        }
        if owns_brightness(board, led) {
            let outputs = outputs_of(led, output);
            return brightest(outputs.map(|output| self.shown(boot_regs, output)))
                .unwrap_or((0, 0));
        }

        // Such an LED has only its colour registers, which no curve bends.
        let duty = self.duty(boot_regs, output.into());
        let level = (duty / (255 * 255)).max(duty.min(1));
        let intensity = match led.kind {
            Kind::Single => level,
            _ => scale(at_most(level, u8::MAX), u8::MAX, led.max_brightness),
        };
        (led.max_brightness, at_most(intensity, u8::MAX))
    }

    fn is_within_limit(&self, board: Board<'_>, led: &Led, boot_regs: &Shadow) -> bool {
        let limit = if owns_brightness(board, led) {
            brightness_duty(boot_regs, led.max_brightness) * 255
        } else {
            brightness_duty(boot_regs, u8::MAX) * u32::from(led.max_brightness)
        };
        let channels = board.channels_of(led).iter();
        let mut outputs = channels.flat_map(|channel| outputs_of(led, channel.output));
        outputs.all(|output| self.duty(boot_regs, output) <= limit)
    }

    fn keep(
        &self,
        board: Board<'_>,
        kept: &OutputSet,
        boot_regs: &Shadow,
        controls: Controls,
        shadow: &mut Shadow,
    ) {
        let global_brightness = controls.get(Control::GlobalBrightness);
        for (_, led) in board.select(kept) {
            let channels = board.channels_of(led).iter();
            for output in channels.flat_map(|channel| outputs_of(led, channel.output)) {
                // The bank's registers may belong to another LED now.
                let banked = matches!(led.kind, Kind::Bank(_)) && is_banked(boot_regs, output);
                let (brightness_register, color_register) = self.registers(output, banked);
                let (brightness, color) = self.shown(boot_regs, output);
                shadow.set_field(bank_enable(output / OUTPUTS_PER_MODULE), banked);
                shadow.set(brightness_register, product(brightness, global_brightness));
                shadow.set(color_register, color);
            }
        }
    }

    fn are_coupled(
        &self,
        board: Board<'_>,
        [first, second]: [&Led; 2],
        boot_regs: &Shadow,
    ) -> bool {
        let is_dimmed = |channel: &Channel| {
            let (brightness, _) = self.shown(boot_regs, channel.output.into());
            brightness != u8::MAX
        };
        modules_of(board, first) == modules_of(board, second)
            && board.channels_of(first).iter().any(is_dimmed)
    }

    fn looks_alike(&self, _: u8, [first, second]: [&Shadow; 2]) -> bool {
        first.field(LOG_SCALE_EN) == second.field(LOG_SCALE_EN)
    }

    fn can_hand_over(&self, _: &Shadow, _: &Shadow) -> bool {
        true
    }

    fn needs_restart(&self, _: &Shadow) -> bool {
        false
    }

    fn hand_over(&self, step: usize, hw_regs: &mut Shadow, wanted: &Shadow) -> bool {
        let bank = self.bank_brightness()..self.led0_brightness();
        // A module that joins the bank goes on showing its own registers until after the last step.
        let merge_own_registers = |hw_regs: &mut Shadow, pick| {
            for output in (0..self.outputs()).filter(|&output| !is_banked(wanted, output)) {
                let (brightness, color) = self.registers(output, false);
                hw_regs.merge(wanted, Field::byte(brightness), pick);
                hw_regs.merge(wanted, Field::byte(color), pick);
            }
        };
        // A duty is the product of two registers, so all that fall do so before any rises.
        match step {
            0 => {
                // Of the two curves and the two currents, those that give less light.
                hw_regs.merge(wanted, LOG_SCALE_EN, u8::max);
                hw_regs.merge(wanted, MAX_CURRENT_OPTION, u8::min);
                merge_own_registers(hw_regs, u8::min);
            }
            1 => merge_own_registers(hw_regs, u8::max),
            2 => {
                for module in 0..self.modules() {
                    hw_regs.merge(wanted, bank_enable(module), u8::min);
                }
            }
            3 => hw_regs.merge_all(wanted, bank, u8::min),
            4 => hw_regs.merge_all(wanted, bank, u8::max),
            _ => return false,
        }
        true
    }
}
