// SPDX-License-Identifier: GPL-2.0

//! `ti,max-total-microamp`: the total current is within it after each byte and each pulse.

use crate::{
    boards::{probe, wiring, writes},
    datasheet::Silicon,
    families::Part,
    model::{image::Image, levels::Levels, undimmed::Undimmed},
    rig::{failure, max_burst, Rig},
    support::{for_all, MATRIX_PARTS},
};
use proptest::prelude::*;
use std::cell::Cell;

/// The light of each dot on the linear curve. No curve gives more, whatever its true shape.
fn linear_light(part: &Part, image: &Image) -> Vec<f64> {
    let mut image = image.clone();
    image.set(2, image.get(2) & !4);
    Silicon::new(part, &image).light()
}

fn total(light: &[f64]) -> f64 {
    light.iter().sum()
}

/// From 300 uA to 300 mA, evenly on a logarithmic scale.
fn budget() -> impl Strategy<Value = u32> {
    (2.5..5.5_f64).prop_map(|exponent| 10_f64.powf(exponent) as u32)
}

fn holds_on_the_way(pwm_bits: Option<u32>) {
    const CASES: u32 = 100;
    let flushes = prop::collection::vec((writes(), failure()), 8);
    let inputs = (
        0..MATRIX_PARTS.len(),
        wiring(),
        budget(),
        max_burst(),
        flushes,
    )
        .no_shrink();
    let tight = Cell::new(0);
    for_all(
        CASES,
        inputs,
        |(part, mut wiring, budget, max_burst, flushes)| {
            let part = MATRIX_PARTS[part];
            wiring.is_exponential = false;
            let tree = wiring
                .tree(part, pwm_bits)
                .with(c"ti,max-total-microamp", &[budget]);
            let probed = probe(part, &tree);
            let mut levels = Levels::new(probed.board());
            let mut shadow = probed.shadow.clone();
            let mut undimmed = Undimmed::new(&shadow);
            let mut rig = Rig::new(part, &probed.config, &probed.shadow, &mut shadow, max_burst);
            rig.chip.budget = budget.into();

            for (writes, fails_after) in flushes {
                let before = rig.sequencer.shown().map(|image| Silicon::new(part, image));
                undimmed.draw(rig.family, &mut shadow, |shadow| {
                    writes.render(&probed, &mut levels, shadow)
                });
                rig.chip.fails_after = fails_after;
                let result = rig.flush(&mut shadow);
                if result.is_err() {
                    // Another chip on the line may pulse it while this one has half of a frame.
                    let mut torn = Silicon::new(part, &rig.chip.silicon.registers);
                    torn.pulse();
                    assert!(total(&torn.light()) <= f64::from(budget) * 1.0001);
                }
                let Some(before) = before.filter(|_| result.is_ok()) else {
                    continue;
                };

                // No factor goes below both of its ends, so the passage dims no more than it must.
                let after = Silicon::new(part, &shadow);
                let (from, to) = (before.light(), after.light());
                for (dot, lowest) in rig
                    .chip
                    .lowest
                    .iter()
                    .enumerate()
                    .filter(|&(dot, _)| from[dot] > 0.0)
                {
                    let factors = before.factors(dot).into_iter().zip(after.factors(dot));
                    let share: f64 = factors.map(|(from, to)| from.min(to) / from).product();
                    assert!(
                        *lowest >= from[dot] * share * 0.9999,
                        "dot {dot} dips to {lowest}"
                    );
                }
                let brighter: f64 = from.iter().zip(&to).map(|(from, to)| from.max(*to)).sum();
                tight.set(tight.get() + u32::from(brighter > budget.into()));
            }
        },
    );
    assert!(
        tight.get() > CASES / 2,
        "only {tight:?} flushes could have exceeded the budget"
    );
}

#[test]
fn it_holds_on_the_way_in_mode_1() {
    holds_on_the_way(None);
}

#[test]
fn it_holds_on_the_way_in_mode_2() {
    holds_on_the_way(Some(8));
}

#[test]
fn it_holds_on_the_way_in_mode_3() {
    holds_on_the_way(Some(16));
}

#[test]
fn a_picture_is_dimmed_evenly_and_only_as_far_as_it_must_be() {
    const CASES: u32 = 1500;
    let modes = prop::sample::select(&[None, Some(8), Some(16)][..]);
    let inputs = (0..MATRIX_PARTS.len(), modes, wiring(), budget(), writes()).no_shrink();
    let (fitted, dimmed, dimmed_far) = (Cell::new(0), Cell::new(0), Cell::new(0));
    for_all(CASES, inputs, |(part, pwm_bits, wiring, budget, writes)| {
        let part = MATRIX_PARTS[part];
        let tree = wiring
            .tree(part, pwm_bits)
            .with(c"ti,max-total-microamp", &[budget]);
        let probed = probe(part, &tree);
        let family = probed.config.family();
        let mut shadow = probed.shadow.clone();
        let mut undimmed = Undimmed::new(&shadow);
        let mut levels = Levels::new(probed.board());
        undimmed.draw(family, &mut shadow, |shadow| {
            writes.render(&probed, &mut levels, shadow)
        });

        let (asked, given) = (
            linear_light(part, undimmed.requested()),
            linear_light(part, &shadow),
        );
        let (budget, reported) = (
            f64::from(budget),
            family.meter().unwrap().total_microamp(&shadow),
        );
        assert!(total(&given) <= f64::from(reported) + 1e-3 && f64::from(reported) <= budget);
        assert!(
            f64::from(reported) <= total(&given) * 1.01 + 10.0,
            "{reported} is reported"
        );

        let counter = if total(&asked) <= budget * 0.99 {
            assert!(
                *shadow == *undimmed.requested(),
                "a picture that fits is dimmed"
            );
            &fitted
        } else {
            assert!(
                total(&given) >= budget * 0.95,
                "{} of {budget} uA are used",
                total(&given)
            );
            // The shares differ by no more than one step of each dot's current.
            let share = total(&given) / total(&asked);
            for dot in (0..asked.len()).filter(|&dot| asked[dot] > 0.0) {
                let current = f64::from(undimmed.requested().get(0x100 + dot));
                let global = f64::from(shadow.get(5)) / f64::from(undimmed.requested().get(5));
                let error = (given[dot] / asked[dot] - share).abs();
                assert!(
                    error <= global / current + 0.05 * share,
                    "dot {dot} is dimmed unevenly"
                );
            }
            [&dimmed, &dimmed_far][usize::from(shadow.get(5) <= 24)]
        };
        counter.set(counter.get() + 1);
    });
    for counter in [fitted, dimmed, dimmed_far] {
        assert!(
            counter.get() > CASES / 30,
            "only {counter:?} pictures of one kind"
        );
    }
}

#[test]
fn a_chip_that_is_found_above_it_is_within_it_after_one_byte() {
    let inputs = (0..MATRIX_PARTS.len(), wiring(), writes()).no_shrink();
    for_all(50, inputs, |(part, wiring, writes)| {
        let part = MATRIX_PARTS[part];
        let tree = wiring
            .tree(part, None)
            .with(c"ti,max-total-microamp", &[500]);
        let probed = probe(part, &tree);
        let mut found = Image::clone(&probed.shadow);
        found
            .values_mut(0x200..0x200 + probed.config.family().outputs())
            .fill(255);
        let mut shadow = probed.shadow.clone();
        let mut levels = Levels::new(probed.board());
        let mut rig = Rig::new(part, &probed.config, &found, &mut shadow, 254);
        Undimmed::new(&probed.shadow).draw(rig.family, &mut shadow, |shadow| {
            writes.render(&probed, &mut levels, shadow)
        });

        assert!(total(&rig.chip.silicon.light()) > 500.0);
        rig.chip.budget = 500.0;
        assert!(rig.flush(&mut shadow).is_ok() && rig.chip.bytes != 0);
    });
}
