// SPDX-License-Identifier: GPL-2.0

//! LP5009 to LP5036: modules of three outputs, with one brightness and three colours each.
//!
//! Limits of the hardware:
//! - A resistor sets the current of all outputs, and there is no fault detection.
//! - The dimming curve applies to a module's brightness only (SLVSEB8 7.3.1.2). An LED that does
//!   not have its modules to itself is dimmed through its colour registers, and so linearly.
//! - There is one bank (SLVSEB8 7.3.2), and no level for the whole chip: the driver scales every
//!   brightness register.
//!
//! SLVSEB8 is the datasheet of the LP5018 and LP5024, whose features all of these parts share.

mod binding;
mod handover;

use crate::model::{
    board::{product, Board, Channel, Dimmer, Kind, Led, OutputSet},
    bug::OrBug,
    family::Family,
    handover::Handover,
    image::{Field, Image},
    levels::{Control, Levels},
    protocol::{Command, PowerTiming, Protocol},
    route::{Factor, Route},
    shadow::Shadow,
};

const OUTPUTS_PER_MODULE: usize = 3;

// SLVSEB8 7.6.
const DEVICE_CONFIG0: usize = 0x00;
const CHIP_EN: u8 = 1 << 6;
const DEVICE_CONFIG1: usize = 0x01;
const DEVICE_CONFIG1_RESET: u8 = 0x3c;
const LOG_SCALE_EN: Field = Field::bit(DEVICE_CONFIG1, 5);
const POWER_SAVE_EN: Field = Field::bit(DEVICE_CONFIG1, 4);
const AUTO_INCR_EN: Field = Field::bit(DEVICE_CONFIG1, 3);
const PWM_DITHERING_EN: Field = Field::bit(DEVICE_CONFIG1, 2);
const MAX_CURRENT_OPTION: Field = Field::bit(DEVICE_CONFIG1, 1);
const LED_GLOBAL_OFF: Field = Field::bit(DEVICE_CONFIG1, 0);
const LED_CONFIG0: usize = 0x02;

/// What differs between the register maps.
#[derive(Clone, Copy)]
pub(crate) struct Map {
    /// Followed by the three bank colours and then by LED0_BRIGHTNESS.
    bank_brightness: u8,
    out0_color: u8,
    reset: u8,
    i2c_broadcast: u16,
    /// The colour register of each output pin, counted from OUT0_COLOR, if the package leaves some out.
    pins: Option<&'static [u8]>,
}

pub(crate) const MAP_LP5012: Map = Map {
    bank_brightness: 0x03,
    out0_color: 0x0b,
    reset: 0x17,
    i2c_broadcast: 0x0c,
    pins: None,
};

pub(crate) const MAP_LP5024: Map = Map {
    bank_brightness: 0x03,
    out0_color: 0x0f,
    reset: 0x27,
    i2c_broadcast: 0x3c,
    pins: None,
};

/// The LP5018 in its 28-pin package has the LP5024's eight modules (SLVSEB8 table 7-1).
pub(crate) const MAP_LP5018_DGS: Map = Map {
    pins: Some(&[
        0, 1, 3, 4, 5, 7, 8, 9, 10, 12, 13, 14, 15, 17, 19, 20, 21, 22,
    ]),
    ..MAP_LP5024
};

pub(crate) const MAP_LP5036: Map = Map {
    bank_brightness: 0x04,
    out0_color: 0x14,
    reset: 0x38,
    i2c_broadcast: 0x1c,
    pins: None,
};

#[derive(Clone, Copy)]
pub(crate) struct Lp50xx {
    modules: u8,
    map: Map,
    exponential: bool,
    power_save: bool,
    dithering: bool,
    /// 35 mA at most, in place of 25.5 mA.
    high_current: bool,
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

    fn modules(&self) -> usize {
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

    /// The number of the colour register of `output`, counted from OUT0_COLOR.
    fn color_index(&self, output: usize) -> usize {
        match self.map.pins {
            Some(pins) => pins.get(output).copied().or_bug().into(),
            None => output,
        }
    }

    fn module_of(&self, output: usize) -> usize {
        self.color_index(output) / OUTPUTS_PER_MODULE
    }

    /// The modules that `led` is on, as a mask.
    fn modules_of(&self, board: Board<'_>, led: &Led) -> u16 {
        let channels = board.channels_of(led).iter();
        let outputs = channels.flat_map(|channel| outputs_of(led, channel.output));
        outputs.fold(0, |modules, output| modules | (1 << self.module_of(output)))
    }

    /// The bit that puts the module of `output` in the bank.
    fn bank_enable(&self, output: usize) -> Field {
        let module = self.module_of(output);
        Field::bit(LED_CONFIG0 + module / 8, (module % 8) as u8)
    }

    fn is_banked(&self, image: &Image, output: usize) -> bool {
        image.field(self.bank_enable(output)) != 0
    }

    fn render_led(
        &self,
        board: Board<'_>,
        index: usize,
        led: &Led,
        levels: &Levels,
        shadow: &mut Shadow,
    ) {
        let light = levels.light(index, led);
        let global_brightness = levels.controls.get(Control::GlobalBrightness);
        let banked = matches!(led.kind, Kind::Bank(_));
        // The LED's brightness goes either into the brightness registers or into the colours.
        let (module_brightness, color_brightness) = match led.dimmer {
            Dimmer::Outputs => (global_brightness, light.brightness),
            Dimmer::Groups | Dimmer::Chip => {
                (product(light.brightness, global_brightness), u8::MAX)
            }
        };

        let calibration = levels.calibration(led.span());
        let bytes = light.intensities.iter().zip(light.picture).zip(calibration);
        for (channel, ((&intensity, &picture), &calibration)) in
            board.channels_of(led).iter().zip(bytes)
        {
            let (brightness, color) = self.registers(channel.output.into(), banked);
            shadow.set(brightness, module_brightness);
            shadow.set(
                color,
                product_of_four([color_brightness, intensity, picture, calibration]),
            );
        }
        if banked {
            for output in outputs_of(led, 0) {
                shadow.set_field(self.bank_enable(output), true);
            }
        }
    }

    /// The brightness and the colour with which a chip that holds `image` drives `output`.
    fn shown(&self, image: &Image, output: usize) -> (u8, u8) {
        let (brightness, color) = self.registers(output, self.is_banked(image, output));
        (image.get(brightness), image.get(color))
    }

    /// The brightness and the colour register that govern `output`.
    fn registers(&self, output: usize, banked: bool) -> (usize, usize) {
        let index = self.color_index(output);
        if banked {
            let brightness = self.bank_brightness();
            (brightness, brightness + 1 + index % OUTPUTS_PER_MODULE)
        } else {
            let brightness = self.led0_brightness() + index / OUTPUTS_PER_MODULE;
            (brightness, self.out0_color() + index)
        }
    }
}

/// The product of four levels, rounded once.
fn product_of_four(levels: [u8; 4]) -> u8 {
    const FULL: u32 = 255 * 255 * 255;
    let exact: u32 = levels.into_iter().map(u32::from).product();
    ((exact + FULL / 2) / FULL) as u8
}

/// The outputs that a channel of `led` drives, given the channel's `output`. In a bank, that is one
/// output in each module.
fn outputs_of(led: &Led, output: u8) -> impl Iterator<Item = usize> {
    let modules = match led.kind {
        Kind::Bank(modules) => modules,
        Kind::Single | Kind::Multicolor => 1,
    };
    (0..u16::BITS as usize)
        .filter(move |module| modules & (1 << module) != 0)
        .map(move |module| module * OUTPUTS_PER_MODULE + usize::from(output))
}

impl Family for Lp50xx {
    fn protocol(&self) -> Protocol {
        let brightness = self.led0_brightness()..self.led0_brightness() + self.modules();
        let colors = self.out0_color()..self.out0_color() + self.modules() * OUTPUTS_PER_MODULE;

        // The smaller part of each pair has a gap between its brightness and its colour registers.
        let (end, after_gap) = if brightness.end == colors.start {
            (colors.end, 0..0)
        } else {
            (brightness.end, colors.clone())
        };
        let bank_colors = self.bank_brightness() + 1..self.led0_brightness();

        Protocol {
            enable: Command {
                register: DEVICE_CONFIG0,
                value: CHIP_EN,
                wait_us: 0,
            },
            reset: Command {
                register: self.map.reset.into(),
                value: 0xff,
                wait_us: 0,
            },
            restart: None,
            // t_EN_H and t_EN_L in SLVSEB8 6.6.
            power: PowerTiming {
                up_us: 500,
                down_us: 3,
            },
            standby_ignores_writes: false,
            // SLVSEB8 7.3.4.
            saves_power_itself: true,
            blackout: (LED_GLOBAL_OFF, 1),
            signature: None,
            auto_increment: Some(AUTO_INCR_EN),
            writable: [DEVICE_CONFIG1..end, after_gap.clone(), 0..0, 0..0],
            readable: [0..end, after_gap.clone(), 0..0, 0..0, 0..0, 0..0],
            picture: colors,
            layers: [bank_colors, brightness],
            reset_witnesses: [DEVICE_CONFIG1..end, after_gap],
            bus_test_registers: 0..0,
            i2c_addresses: 1,
            i2c_broadcast: self.map.i2c_broadcast,
            spi: None,
        }
    }

    fn outputs(&self) -> usize {
        let all = self.modules() * OUTPUTS_PER_MODULE;
        self.map.pins.map_or(all, <[u8]>::len)
    }

    fn outputs_of(&self, led: &Led, channel: &Channel) -> OutputSet {
        outputs_of(led, channel.output).collect()
    }

    fn controls(&self) -> &'static [Control] {
        &[Control::GlobalOff, Control::GlobalBrightness]
    }

    fn dimmer(&self, board: Board<'_>, led: &Led) -> Dimmer {
        let modules = self.modules_of(board, led);
        let mut others = board.others(led);
        let shares_a_module = others.any(|other| self.modules_of(board, other) & modules != 0);
        // A single-colour LED that has a `reg` dims linearly even if it is alone, as its binding says.
        if shares_a_module || led.kind == Kind::Single && led.has_reg {
            Dimmer::Outputs
        } else {
            Dimmer::Groups
        }
    }

    fn reset_value(&self, register: usize) -> u8 {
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
        for (index, led) in board.select(&levels.changed) {
            self.render_led(board, index, led, levels, shadow);
        }
    }

    fn render_controls(&self, _: Board<'_>, levels: &Levels, shadow: &mut Shadow) {
        shadow.set_field(LED_GLOBAL_OFF, levels.controls.get(Control::GlobalOff));
        // In one burst, so that a new `global_brightness` reaches all LEDs together.
        shadow.bridge(self.bank_brightness()..self.led0_brightness() + self.modules());
    }

    fn each_route(&self, image: &Image, visit: &mut dyn FnMut(Route<'_>)) {
        for output in 0..self.outputs() {
            let (brightness, color) = self.registers(output, self.is_banked(image, output));
            visit(Route {
                selector: self.bank_enable(output),
                factors: &[
                    Factor::Inverse(LOG_SCALE_EN),
                    Factor::Direct(MAX_CURRENT_OPTION),
                    Factor::Inverse(LED_GLOBAL_OFF),
                    Factor::byte(brightness),
                    Factor::byte(color),
                ],
            });
        }
    }

    fn pwm_product(&self, image: &Image, output: usize) -> u16 {
        if image.field(LED_GLOBAL_OFF) != 0 {
            return 0;
        }
        let (brightness, color) = self.shown(image, output);
        (u32::from(brightness) * u32::from(color) * 257).div_ceil(255) as u16
    }

    fn handover(&self) -> Option<&dyn Handover> {
        Some(self)
    }
}
