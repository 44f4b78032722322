// SPDX-License-Identifier: GPL-2.0

//! The light that a chip's registers give, by the datasheets. It uses none of the driver's tables.

use crate::{families::Part, model::image::Image};

const RANGES: [f64; 8] = [3e3, 5e3, 10e3, 15e3, 20e3, 30e3, 40e3, 50e3];

enum Kind {
    Rgb {
        modules: usize,
        bank: usize,
        out0: usize,
    },
    Matrix {
        lines: usize,
        is_t_part: bool,
    },
}

/// An enabled chip.
pub struct Silicon {
    kind: Kind,
    /// The colour register of each pin, on an LP5018 in its 28-pin package.
    pins: Option<Vec<usize>>,
    pub registers: Image,
    /// The PWM registers as the last VSYNC pulse found them.
    latched: Image,
}

fn curve(level: f64, is_exponential: bool) -> f64 {
    match is_exponential {
        true => (256_f64.powf(level) - 1.0) / 255.0,
        false => level,
    }
}

impl Silicon {
    /// A chip that shows `registers`.
    pub fn new(part: &Part, registers: &Image) -> Self {
        let number: usize = part.name[2..6].parse().unwrap();
        let rgb = |bank, out0| Kind::Rgb {
            modules: number % 100 / 3,
            bank,
            out0,
        };
        let kind = match number {
            5009 | 5012 => rgb(3, 0x0b),
            5018 | 5024 => rgb(3, 0x0f),
            5030 | 5036 => rgb(4, 0x14),
            _ => Kind::Matrix {
                lines: if number == 5860 { 11 } else { number % 10 },
                is_t_part: part.name.ends_with('T'),
            },
        };
        let unbonded = [2, 6, 11, 16, 18, 23];
        let pins = (0..24).filter(|index| !unbonded.contains(index)).collect();
        Self {
            kind,
            pins: part.name.ends_with("DGS").then_some(pins),
            registers: registers.clone(),
            latched: registers.clone(),
        }
    }

    pub fn pulse(&mut self) {
        self.latched = self.registers.clone();
    }

    fn bits(&self, register: usize, low: usize, count: usize) -> usize {
        (usize::from(self.registers.get(register)) >> low) & ((1 << count) - 1)
    }

    fn fraction(&self, register: usize) -> f64 {
        f64::from(self.registers.get(register)) / 255.0
    }

    fn outputs(&self) -> usize {
        match self.kind {
            Kind::Rgb { modules, .. } => 3 * modules,
            Kind::Matrix { lines, .. } => 18 * lines,
        }
    }

    /// All factors of an output that users can change, in the order of their registers.
    pub fn factors(&self, output: usize) -> [f64; 4] {
        let [chip, group, own] = self.levels(output);
        match self.kind {
            Kind::Rgb { .. } => [chip, group, 1.0, own],
            Kind::Matrix { .. } => [chip, group, self.currents(output)[2], own],
        }
    }

    /// The PWM factors of an output, from 0 to 1, from the one for the whole chip down to its own.
    fn levels(&self, output: usize) -> [f64; 3] {
        if let Kind::Rgb { bank, out0, .. } = self.kind {
            let output = self.pins.as_ref().map_or(output, |pins| pins[output]);
            let module = output / 3;
            let is_on = 1.0 - self.bits(1, 0, 1) as f64;
            return match self.bits(2 + module / 8, module % 8, 1) {
                0 => [
                    is_on,
                    self.fraction(bank + 4 + module),
                    self.fraction(out0 + output),
                ],
                _ => [
                    is_on,
                    self.fraction(bank),
                    self.fraction(bank + 1 + output % 3),
                ],
            };
        }

        let (line, sink) = (output / 18, output % 18);
        let group = match self.bits(0x0c + 5 * line + sink / 4, sink % 4 * 2, 2) {
            0 => 1.0,
            group => self.fraction(5 + group),
        };
        let latched = |offset: usize| f64::from(self.latched.get(0x200 + offset));
        let pwm = match self.bits(1, 1, 2) {
            0 => self.fraction(0x200 + output),
            1 => latched(output) / 255.0,
            _ => (latched(2 * output) + 256.0 * latched(2 * output + 1)) / 65535.0,
        };
        let is_on =
            self.bits(0x43 + 3 * line + sink / 8, sink % 8, 1) != 0 && line < self.bits(1, 3, 4);
        [self.fraction(5), group, if is_on { pwm } else { 0.0 }]
    }

    /// The factors of a dot's current: the range, CC and DC.
    fn currents(&self, dot: usize) -> [f64; 3] {
        let color = self.bits(9 + dot % 3, 0, 7) as f64 / 127.0;
        [
            RANGES[self.bits(4, 1, 3)],
            color,
            self.fraction(0x100 + dot),
        ]
    }

    /// The share of its time for which each output is lit.
    pub fn duties(&self) -> Vec<f64> {
        let duty = |output| {
            let [chip, group, own] = self.levels(output);
            match self.kind {
                Kind::Rgb { .. } => chip * curve(group, self.bits(1, 5, 1) != 0) * own,
                Kind::Matrix { .. } => curve(chip * group * own, self.bits(2, 2, 1) != 0),
            }
        };
        (0..self.outputs()).map(duty).collect()
    }

    /// The average current of each output, in uA.
    pub fn light(&self) -> Vec<f64> {
        let full = |output: usize| match self.kind {
            Kind::Rgb { .. } => [25.5e3, 35e3][self.bits(1, 1, 1)],
            Kind::Matrix { lines, is_t_part } => {
                let peak: f64 = self.currents(output).iter().product();
                peak * if is_t_part { 2.5 } else { 1.0 } / self.bits(1, 3, 4).min(lines) as f64
            }
        };
        let duties = self.duties().into_iter().enumerate();
        duties.map(|(output, duty)| duty * full(output)).collect()
    }
}
