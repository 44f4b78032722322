// SPDX-License-Identifier: GPL-2.0

//! Generated boards that are wired correctly, and generated levels for them.

use crate::{
    families::{Config, Part},
    fwnode::{Log, Severity},
    model::{
        board::{Kind, MAX_OUTPUTS},
        levels::Levels,
        shadow::Shadow,
    },
    nodes::{Probed, TestNode},
};
use proptest::prelude::*;
use std::fmt;

struct Silent;

impl Log for Silent {
    fn log(&self, _: Severity, _: fmt::Arguments<'_>) {}
}

/// A level that is often at an end of its range, where most flashes come from.
pub fn level() -> BoxedStrategy<u8> {
    any::<(u8, u8)>()
        .prop_map(|(kind, value)| match kind % 4 {
            0 => 0,
            1 => u8::MAX,
            _ => value,
        })
        .boxed()
}

/// The choices from which a board is made.
#[derive(Clone, Debug)]
pub struct Wiring {
    pub is_exponential: bool,
    /// All outputs that have an LED are one zone.
    is_one_zone: bool,
    /// For every three outputs: what is wired to them, a dimming group, and a current.
    triples: Vec<(u8, u32, u32)>,
}

pub fn wiring() -> impl Strategy<Value = Wiring> {
    let triples = prop::collection::vec((0..7_u8, 0..3_u32, 1..50_u32), 66);
    (any::<bool>(), prop::bool::weighted(0.2), triples).prop_map(
        |(is_exponential, is_one_zone, triples)| Wiring {
            is_one_zone,
            is_exponential,
            triples,
        },
    )
}

fn multicolor(reg: &[u32], sub_led_regs: impl Iterator<Item = u32>) -> TestNode {
    let sub_led = |(reg, color)| {
        TestNode::default()
            .with(c"reg", &[reg])
            .with(c"color", &[color])
    };
    let mut node = TestNode::default().with(c"reg", reg);
    node.children = sub_led_regs.zip(1..).map(sub_led).collect();
    node
}

/// An RGB LED with a pixel on each of these threes of outputs.
fn zone(triples: &[u32]) -> TestNode {
    let color = |position| {
        let outputs: Vec<_> = triples.iter().map(|n| 3 * n + position).collect();
        TestNode::default()
            .with(c"color", &[position + 1])
            .with(c"led-sources", &outputs)
    };
    TestNode {
        children: (0..3).map(color).collect(),
        ..TestNode::default()
    }
}

impl Wiring {
    /// The node of `part`. `pwm_bits` is `None` for a board without VSYNC.
    pub fn tree(&self, part: &Part, pwm_bits: Option<u32>) -> TestNode {
        let curve = ["linear", "exponential"][usize::from(self.is_exponential)];
        let mut chip = TestNode::default().with_string(c"ti,dimming-curve", curve);
        if let Some(bits) = pwm_bits {
            chip = chip
                .with(c"vsync-gpios", &[0])
                .with(c"ti,pwm-bits", &[bits]);
        }

        let is_matrix = matches!(part.config, Config::Lp586x(_));
        let single = |output| TestNode::default().with(c"reg", &[output]);
        let has_bank = !is_matrix && !part.name.ends_with("DGS");
        let (mut bank, mut pixels) = (vec![], vec![]);
        let count = part.config.family().outputs() as u32 / 3;
        for (n, &(shape, group, milliamp)) in (0..count).zip(&self.triples) {
            let first = if is_matrix { 3 * n } else { 0 };
            let leds = match shape {
                0 => vec![],
                _ if self.is_one_zone || shape > 4 => {
                    pixels.push(n);
                    vec![]
                }
                1 => (3 * n..3 * n + 3).map(single).collect(),
                2 => vec![multicolor(&[n], first..first + 2), single(3 * n + 2)],
                3 if has_bank => {
                    bank.push(n);
                    vec![]
                }
                _ => vec![multicolor(&[n], first..first + 3)],
            };
            chip.children.extend(leds.into_iter().map(|led| {
                led.with(c"ti,dimming-group", &[group])
                    .with(c"led-max-microamp", &[milliamp / 10 * 9000 + 1000])
            }));
        }
        if !pixels.is_empty() {
            // No other LED is in group 3.
            let (_, draw, milliamp) = self.triples[0];
            chip.children.push(
                zone(&pixels)
                    .with(c"ti,dimming-group", &[[0, 1, 3][draw as usize]])
                    .with(c"led-max-microamp", &[1000 * milliamp]),
            );
        }
        if !bank.is_empty() {
            chip.children.push(multicolor(&bank, 0..3));
        }
        chip
    }
}

pub fn probe<'a>(part: &Part, tree: &'a TestNode) -> Probed<'a> {
    let probed = Probed::new(part, tree, &Silent, |is_refused| assert!(!is_refused));
    probed.ok().unwrap()
}

/// What users write between two flushes.
#[derive(Clone, Debug)]
pub struct Writes {
    /// Of every 256 LEDs, about this many get a new brightness, a new colour, picture and calibration.
    odds: [u8; 4],
    /// For each LED or channel: a draw against the odds, and a level.
    brightness: Vec<(u8, u8)>,
    intensities: Vec<(u8, u8)>,
    controls: Vec<Option<u8>>,
}

pub fn writes() -> impl Strategy<Value = Writes> {
    let draws = || prop::collection::vec((any::<u8>(), level()), MAX_OUTPUTS);
    let controls = prop::collection::vec(prop::option::weighted(0.3, level()), 4);
    (
        [
            level(),
            level(),
            level(),
            prop_oneof![4 => Just(0), 1 => level()].boxed(),
        ],
        draws(),
        draws(),
        controls,
    )
        .prop_map(|(odds, brightness, intensities, controls)| Writes {
            odds,
            brightness,
            intensities,
            controls,
        })
}

impl Writes {
    /// Applies the writes to `levels`, and renders those into `shadow`.
    pub fn render(&self, probed: &Probed<'_>, levels: &mut Levels, shadow: &mut Shadow) {
        let family = probed.config.family();
        for (index, led) in probed.leds.iter().enumerate() {
            let (draw, brightness) = self.brightness[index];
            if draw < self.odds[0] {
                levels.set_brightness(index, brightness);
            }
            let intensities = &self.intensities[led.span()];
            if led.kind != Kind::Single && intensities[0].0 < self.odds[1] {
                levels.set_intensities(index, led, intensities.iter().map(|&(_, level)| level));
            }
            if led.is_zone() && draw < self.odds[2] {
                let picture: Vec<_> = self.brightness[led.span()]
                    .iter()
                    .map(|&(_, level)| level)
                    .collect();
                levels.set_picture(index, led, 0, &picture);
            }
            if draw < self.odds[3] {
                let shares: Vec<_> = intensities.iter().map(|&(share, _)| share | 0x80).collect();
                levels.set_calibration(led.span().start, &shares);
            }
        }
        for (&control, value) in family.controls().iter().zip(&self.controls) {
            if let Some(value) = value {
                *levels.controls.get_mut(control) = control.max().min(*value);
            }
        }
        levels.changed = (0..probed.leds.len()).collect();
        family.render_leds(probed.board(), levels, shadow);
        family.render_calibration(probed.board(), levels, shadow);
        family.render_controls(probed.board(), levels, shadow);
    }
}
