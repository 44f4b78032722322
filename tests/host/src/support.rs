// SPDX-License-Identifier: GPL-2.0

//! What the tests share.

use crate::{
    families::{lp586x::Mode, *},
    model::{
        board::{Board, Channel},
        family::configure,
        shadow::Shadow,
    },
};
use proptest::{
    prelude::*,
    test_runner::{RngAlgorithm, TestRng, TestRunner},
};
use std::num::NonZeroU32;

pub const RGB_PARTS: [&Part; 7] = [
    &LP5009, &LP5012, &LP5018, &LP5018DGS, &LP5024, &LP5030, &LP5036,
];
pub const MATRIX_PARTS: [&Part; 10] = [
    &LP5860, &LP5861, &LP5862, &LP5864, &LP5866, &LP5868, &LP5860T, &LP5861T, &LP5866T, &LP5868T,
];

/// Runs `test` on `cases` values, which are the same for the same `SEED` in the environment.
pub fn for_all<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let seed: u64 = std::env::var("SEED").map_or(1, |seed| seed.parse().expect("SEED is a number"));
    let config = ProptestConfig {
        cases,
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
    let result = TestRunner::new_with_rng(config, rng).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    if let Err(error) = result {
        panic!("with SEED={seed}: {error}");
    }
}

pub const MODES: [Mode; 3] = [Mode::Instant8, Mode::Vsync8, Mode::Vsync16];

/// An LP586x `part` in this mode.
pub fn in_mode(part: &Part, mode: Mode) -> Config {
    let Config::Lp586x(mut chip) = part.config else {
        panic!("{} has no modes", part.name);
    };
    chip.mode = mode;
    Config::Lp586x(chip)
}

pub fn channel(output: usize, max_microamp: Option<u32>) -> Channel {
    Channel {
        output: output as u8,
        max_microamp: max_microamp.and_then(NonZeroU32::new),
        ..Channel::default()
    }
}

/// The registers of a dark chip with these channels.
pub fn configured(config: &Config, channels: &[Channel]) -> Shadow {
    let mut shadow = Shadow::new();
    let leds = &[];
    configure(config.family(), Board { leds, channels }, &mut shadow);
    shadow
}
