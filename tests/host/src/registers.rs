// SPDX-License-Identifier: GPL-2.0

//! Register maps, the shadow, PWM arithmetic and fault decoding.

use crate::{
    families::{curve::exponential, lp586x::Mode, Config, LP5860, LP5861, LP5861T},
    model::{
        board::{Board, Led},
        image::REGISTERS,
        levels::Levels,
        shadow::Shadow,
    },
    plan::MAX_BLOCK,
    support::{channel, configured, for_all, in_mode, MATRIX_PARTS, MODES, RGB_PARTS},
};
use proptest::prelude::*;

#[test]
fn no_burst_can_reach_a_register_with_side_effects() {
    let wide = MATRIX_PARTS.map(|part| in_mode(part, Mode::Vsync16));
    let models = RGB_PARTS
        .iter()
        .chain(&MATRIX_PARTS)
        .map(|part| part.config);
    for config in models.chain(wide) {
        let protocol = config.family().protocol();
        let clears = match config {
            Config::Lp50xx(_) => 0..0,
            Config::Lp586x(_) => 0xa7..0xa9,
        };
        for block in protocol.writable {
            assert!(block.len() <= MAX_BLOCK && block.end <= REGISTERS);
            for register in block {
                assert!(![protocol.enable.register, protocol.reset.register].contains(&register));
                assert!(!clears.contains(&register));
                assert!(protocol
                    .readable
                    .iter()
                    .any(|block| block.contains(&register)));
            }
        }
    }
}

#[test]
fn a_configured_matrix_can_be_told_from_a_reset_one_and_from_none() {
    for part in MATRIX_PARTS {
        for mode in MODES {
            let config = in_mode(part, mode);
            let signature = config.family().protocol().signature.unwrap();
            let byte = configured(&config, &[]).get(signature.register());
            assert_ne!(byte, 0);
            for other in [0x5e, 0xff] {
                assert_ne!(signature.extract(byte), signature.extract(other));
            }
        }
    }
}

#[test]
fn only_what_changes_is_dirty() {
    let writes = prop::collection::vec((0..REGISTERS, 0..3_u8), 0..50);
    for_all(2000, writes, |writes| {
        let mut shadow = Shadow::new();
        writes
            .iter()
            .for_each(|&(register, value)| shadow.set(register, value));
        let mut changed: Vec<_> = writes.iter().filter(|w| w.1 != 0).map(|w| w.0).collect();
        changed.sort();
        changed.dedup();
        assert_eq!(shadow.dirty().iter().collect::<Vec<_>>(), changed);

        shadow.mark_sent(0..REGISTERS);
        (0..REGISTERS).for_each(|register| shadow.set(register, shadow.get(register)));
        assert!(shadow.dirty().is_empty());
    });
}

/// The PWM registers of dot 0 of an LP5860.
fn pwm(mode: Mode, brightness: u8, intensity: u8, max_brightness: u8) -> f64 {
    let leds = &[Led {
        channel_count: 1,
        color_count: 1,
        max_brightness,
        ..Led::rgb(0)
    }];
    let channels = &[channel(0, None)];
    let board = Board { leds, channels };
    let mut levels = Levels::new(board);
    levels.set_brightness(0, brightness);
    levels.set_intensities(0, &leds[0], [intensity].into_iter());
    let mut shadow = Shadow::new();
    let config = in_mode(&LP5860, mode);
    config.family().render_leds(board, &levels, &mut shadow);
    u16::from_le_bytes([shadow.get(0x200), shadow.get(0x201)]).into()
}

#[test]
fn every_pwm_is_the_rounded_product() {
    for max in [255, 100, 1] {
        for (brightness, intensity) in (0..=max).flat_map(|b| (0..=max).map(move |i| (b, i))) {
            let (product, full) = (f64::from(brightness) * f64::from(intensity), f64::from(max));
            assert_eq!(
                pwm(Mode::Instant8, brightness, intensity, max),
                (product / full).round()
            );
            let wide = (product * 65535.0 / (255.0 * full)).round();
            assert_eq!(pwm(Mode::Vsync16, brightness, intensity, max), wide);
        }
    }
}

#[test]
fn each_line_has_three_registers_of_bits() {
    let detection = LP5860.config.family().detection().unwrap();
    for (dot, offset, bit) in [
        (0, 0, 0),
        (17, 2, 1),
        (18, 3, 0),
        (53, 8, 1),
        (100, 16, 2),
        (197, 32, 1),
    ] {
        let mut table = [0; 33];
        table[offset] = 1 << bit;
        let shadow = configured(&LP5860.config, &[channel(dot, None)]);
        assert_eq!(shadow.values(0x43..0x64), table);

        assert_eq!(
            detection.flagged_dots(&table).iter().collect::<Vec<_>>(),
            [dot]
        );
    }
}

#[test]
fn reserved_bits_are_no_faults() {
    let detection = LP5860.config.family().detection().unwrap();
    assert!(detection.flagged_dots(&[0, 0, 0xfc].repeat(11)).is_empty());
}

#[test]
fn a_one_line_part_has_its_read_only_bits_as_they_are() {
    for part in [&LP5861, &LP5861T] {
        let shadow = configured(&part.config, &[channel(0, Some(1000))]);
        assert_eq!(shadow.get(1), 0x58);
        assert_eq!(shadow.get(4) & 0xf1, 0x41);
    }
}

#[test]
fn the_curve_rises_from_dark_to_full_and_stays_under_the_line() {
    let curve: Vec<_> = (0..=255).map(exponential).collect();
    assert_eq!([curve[0], curve[128], curve[255]], [0, 15, 255]);
    assert!(curve.is_sorted());
    assert!((0..=255).zip(curve).all(|(level, bent)| bent <= level));
}
