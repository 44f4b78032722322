// SPDX-License-Identifier: GPL-2.0

//! The rule of every flush: after each byte and each pulse, no output is brighter than at both ends.

use crate::{
    boards::{level, probe, wiring, writes},
    datasheet::Silicon,
    families::Part,
    model::{
        image::{Image, REGISTERS},
        levels::Levels,
    },
    rig::{failure, max_burst, Rig},
    support::{for_all, MATRIX_PARTS, RGB_PARTS},
};
use proptest::prelude::*;
use std::cell::Cell;

/// Whether any output has a level that rises while one under it falls.
fn has_rise_over_fall(from: &Silicon, to: &Silicon) -> bool {
    (0..from.duties().len()).any(|output| {
        let (from, to) = (from.factors(output), to.factors(output));
        (0..4).any(|upper| {
            to[upper] > from[upper] && (upper + 1..4).any(|under| to[under] < from[under])
        })
    })
}

/// `pwm_bits` is `None` for a board without VSYNC.
fn from_any_levels_to_any_others(parts: &[&Part], pwm_bits: Option<u32>, cases: u32) {
    let flushes = prop::collection::vec((writes(), failure()), 8);
    let (one_step, two_steps, failed) = (Cell::new(0), Cell::new(0), Cell::new(0));
    let inputs = (0..parts.len(), wiring(), max_burst(), flushes).no_shrink();
    for_all(cases, inputs, |(part, wiring, max_burst, flushes)| {
        let part = parts[part];
        let tree = wiring.tree(part, pwm_bits);
        let probed = probe(part, &tree);
        let mut levels = Levels::new(probed.board());
        let mut shadow = probed.shadow.clone();
        // A start sends this before it ends the blackout, and an LP50xx's bank is set up by it.
        levels.changed = (0..probed.leds.len()).collect();
        probed
            .config
            .family()
            .render_leds(probed.board(), &levels, &mut shadow);
        let mut rig = Rig::new(
            part,
            &probed.config,
            &Image::clone(&shadow),
            &mut shadow,
            max_burst,
        );

        for (writes, fails_after) in flushes {
            let before = rig.sequencer.shown().map(|image| Silicon::new(part, image));
            writes.render(&probed, &mut levels, &mut shadow);
            rig.chip.fails_after = fails_after;
            let counter = match (rig.flush(&mut shadow), before) {
                (Err(()), _) => &failed,
                (Ok(_), None) => continue,
                (Ok(steps), Some(before)) => {
                    // A second step is taken only when it is needed.
                    let is_needed = has_rise_over_fall(&before, &Silicon::new(part, &shadow));
                    assert_eq!(steps, 1 + usize::from(is_needed));
                    [&one_step, &two_steps][steps - 1]
                }
            };
            counter.set(counter.get() + 1);
        }
    });
    for counter in [one_step, two_steps, failed] {
        assert!(
            counter.get() > cases / 8,
            "only {counter:?} flushes of one kind"
        );
    }
}

/// As after a bootloader, or after other software has written to the chip.
fn from_any_registers(parts: &[&Part], pwm_bits: Option<u32>, cases: u32) {
    let noise = prop::collection::vec((any::<u8>(), level()), REGISTERS);
    let inputs = (0..parts.len(), wiring(), writes(), level(), noise).no_shrink();
    let with_switches = Cell::new(0);
    for_all(cases, inputs, |(part, wiring, writes, odds, noise)| {
        let part = parts[part];
        let tree = wiring.tree(part, pwm_bits);
        let probed = probe(part, &tree);
        let mut shadow = probed.shadow.clone();
        writes.render(&probed, &mut Levels::new(probed.board()), &mut shadow);

        let protocol = probed.config.family().protocol();
        let mut found = Image::clone(&shadow);
        // A chip in another mode, or with other scan lines, is started in a blackout instead.
        let mode = protocol.signature.map(|field| field.register());
        for register in protocol.writable.into_iter().flatten() {
            let (draw, value) = noise[register];
            let is_color_current = mode.is_some() && (9..12).contains(&register);
            if draw < odds && Some(register) != mode {
                found.set(
                    register,
                    if is_color_current {
                        value & 0x7f
                    } else {
                        value
                    },
                );
            }
        }
        let steps = Rig::new(part, &probed.config, &found, &mut shadow, 254).flush(&mut shadow);
        with_switches.set(with_switches.get() + u32::from(steps.unwrap() > 2));
    });
    assert!(
        with_switches.get() > cases / 8,
        "only {with_switches:?} flushes had over two steps"
    );
}

#[test]
fn a_start_gives_no_light_until_the_flush_after_it() {
    let inputs = (0..MATRIX_PARTS.len(), wiring(), writes()).no_shrink();
    for_all(30, inputs, |(part, wiring, writes)| {
        let part = MATRIX_PARTS[part];
        let tree = wiring.tree(part, None);
        let probed = probe(part, &tree);
        let mut shadow = probed.shadow.clone();
        writes.render(&probed, &mut Levels::new(probed.board()), &mut shadow);
        let mut after_reset = Image::ZERO;
        after_reset.values_mut(0..REGISTERS).fill(0x5f);
        // The start has set the global brightness to 0.
        after_reset.set(5, 0);

        let mut rig = Rig::new(part, &probed.config, &after_reset, &mut shadow, 254);
        assert!(rig.chip.limits.iter().all(|&limit| limit == 0.0));
        let protocol = rig.family.protocol();
        let result =
            rig.sequencer
                .write_in_blackout(rig.family, &protocol, &mut shadow, &mut rig.chip);
        assert!(result.is_ok() && shadow.dirty().iter().all(|register| register == 5));
    });
}

#[test]
fn lp50xx_from_any_levels() {
    from_any_levels_to_any_others(&RGB_PARTS, None, 1000);
}

#[test]
fn mode_1_from_any_levels() {
    from_any_levels_to_any_others(&MATRIX_PARTS, None, 150);
}

#[test]
fn mode_2_from_any_levels() {
    from_any_levels_to_any_others(&MATRIX_PARTS, Some(8), 150);
}

#[test]
fn mode_3_from_any_levels() {
    from_any_levels_to_any_others(&MATRIX_PARTS, Some(16), 150);
}

#[test]
fn lp50xx_from_any_registers() {
    from_any_registers(&RGB_PARTS, None, 3000);
}

#[test]
fn each_mode_from_any_registers() {
    for pwm_bits in [None, Some(8), Some(16)] {
        from_any_registers(&MATRIX_PARTS, pwm_bits, 100);
    }
}
