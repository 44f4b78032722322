// SPDX-License-Identifier: GPL-2.0

//! LP5009, LP5012, LP5018, LP5024, LP5030 and LP5036.

use crate::family::{curve_name, stored, Die, Family, Register};
use crate::light::{exponential, product, FULL};
use crate::part::{Layout, Pinout};
use core::fmt::{self, Write};
use core::ops::Range;

const CONFIG0: usize = 0;
const CHIP_EN: usize = 6;

const CONFIG1: usize = 1;
const LOG_SCALE: usize = 5;
const POWER_SAVE: usize = 4;
const AUTO_INCREMENT: usize = 3;
const DITHERING: usize = 2;
const HIGH_CURRENT: usize = 1;
const GLOBAL_OFF: usize = 0;

const BANK_SELECT: usize = 2;

pub(crate) struct Lp50xx {
    pub(crate) modules: usize,
    pub(crate) layout: &'static Layout,
    pub(crate) pinout: Pinout,
}

fn current_ua(die: &Die) -> u32 {
    if die.bit(CONFIG1, HIGH_CURRENT) {
        35000
    } else {
        25500
    }
}

impl Lp50xx {
    fn update(&self, die: &mut Die, channels: Range<usize>) {
        let on = self.enabled(die) && die.vled && !die.bit(CONFIG1, GLOBAL_OFF);
        let steps = if die.bit(CONFIG1, DITHERING) {
            4095
        } else {
            511
        };
        for channel in channels {
            let Some(pin) = self.pinout.pin_of(channel) else {
                continue;
            };
            let module = channel / 3;
            let (brightness, colour) = if die.bit(BANK_SELECT + module / 8, module % 8) {
                let bank = self.layout.bank_brightness;
                (bank, bank + 1 + channel % 3)
            } else {
                (
                    self.layout.brightness + module,
                    self.layout.colour + channel,
                )
            };
            let brightness = if on { die.regs[brightness] } else { 0 };
            let colour = die.regs[colour];
            let level = product(FULL, brightness, colour);
            let ideal = if die.bit(CONFIG1, LOG_SCALE) {
                product(exponential(u32::from(brightness) * 257), 255, colour)
            } else {
                level
            };
            let duty = (ideal * steps + FULL / 2) / FULL * FULL / steps;
            die.light.set(pin, level, duty, current_ua(die));
        }
    }
}

impl Family for Lp50xx {
    fn broadcast(&self) -> u8 {
        self.layout.broadcast
    }

    fn register(&self, reg: usize) -> Option<Register> {
        let at = self.layout;
        match reg {
            CONFIG0 => stored(1 << CHIP_EN, 0),
            CONFIG1 => stored(0x3f, 0x3c),
            _ if reg < at.bank_brightness => {
                let modules = (1u32 << self.modules) - 1;
                stored((modules >> (8 * (reg - BANK_SELECT))) as u8, 0)
            }
            _ if reg == at.bank_brightness => stored(0xff, 0xff),
            _ if reg < at.brightness => stored(0xff, 0),
            _ if reg < at.brightness + self.modules => stored(0xff, 0xff),
            _ if (at.colour..at.colour + 3 * self.modules).contains(&reg) => stored(0xff, 0),
            _ if reg == at.reset => Some(Register::Command { mask: 0xff }),
            _ => None,
        }
    }

    fn reset_register(&self) -> usize {
        self.layout.reset
    }

    fn enabled(&self, die: &Die) -> bool {
        die.bit(CONFIG0, CHIP_EN)
    }

    fn reset(&mut self, die: &mut Die) {
        self.refresh(die);
    }

    fn written(&mut self, die: &mut Die, reg: usize, old: u8, value: u8) {
        if old == value {
            return;
        }
        if let Some(channel) = reg.checked_sub(self.layout.colour) {
            self.update(die, channel..channel + 1);
        } else if let Some(module) = reg.checked_sub(self.layout.brightness) {
            self.update(die, 3 * module..3 * module + 3);
        } else {
            self.refresh(die);
        }
    }

    fn refresh(&mut self, die: &mut Die) {
        self.update(die, 0..3 * self.modules);
    }

    fn show_settings(&self, die: &Die, out: &mut dyn Write) -> fmt::Result {
        writeln!(out, "curve {}", curve_name(die.bit(CONFIG1, LOG_SCALE)))?;
        for (key, bit) in [
            ("dithering", DITHERING),
            ("power_save", POWER_SAVE),
            ("global_off", GLOBAL_OFF),
        ] {
            writeln!(out, "{key} {}", u8::from(die.bit(CONFIG1, bit)))?;
        }
        writeln!(out, "max_current_ua {}", current_ua(die))
    }

    fn auto_increment(&self, die: &Die) -> bool {
        die.bit(CONFIG1, AUTO_INCREMENT)
    }

    fn saves_power(&self, die: &Die) -> bool {
        die.bit(CONFIG1, POWER_SAVE) && die.light.outputs().iter().all(|o| o.level == 0)
    }
}
