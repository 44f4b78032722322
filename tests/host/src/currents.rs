// SPDX-License-Identifier: GPL-2.0

//! LP586x currents, worked out from the registers with the datasheet's equation.

use crate::{
    families::{Part, LP5860, LP5868T},
    model::shadow::Shadow,
    support::{channel, configured, for_all, MATRIX_PARTS},
};
use proptest::prelude::*;

fn maxima(part: &Part) -> &'static [f64] {
    const T: [f64; 8] = [7.5e3, 12.5e3, 25e3, 37.5e3, 50e3, 75e3, 100e3, 125e3];
    match part.name {
        "LP5861T" => &T,
        name if name.ends_with('T') => &T[..7],
        _ => &[3e3, 5e3, 10e3, 15e3, 20e3, 30e3, 40e3, 50e3],
    }
}

fn equation(maximum: f64, color: u8, dot: u8) -> f64 {
    maximum * f64::from(color) * f64::from(dot) / (127.0 * 255.0)
}

fn microamp(part: &Part, shadow: &Shadow, dot: usize) -> f64 {
    let maximum = maxima(part)[usize::from((shadow.get(4) >> 1) & 7)];
    equation(maximum, shadow.get(9 + dot % 3), shadow.get(0x100 + dot))
}

fn target(part: &Part, asked: Option<u32>) -> f64 {
    let maxima = maxima(part);
    asked.map_or(equation(maxima[3], 64, 128), |ua| {
        f64::from(ua).min(maxima[maxima.len() - 1])
    })
}

fn with_requests(part: &Part, requests: &[Option<u32>]) -> Shadow {
    let channels: Vec<_> = requests
        .iter()
        .enumerate()
        .map(|(dot, &ua)| channel(dot, ua))
        .collect();
    configured(&part.config, &channels)
}

#[test]
fn the_design_example() {
    let peaks = [100_000, 90_000, 80_000];
    let shadow = with_requests(&LP5868T, &peaks.map(Some).repeat(48));
    for dot in 0..144 {
        let average = microamp(&LP5868T, &shadow, dot) / 8.0;
        let wanted = [12_500.0, 11_250.0, 10_000.0][dot % 3];
        assert!(
            average <= wanted && average > wanted * 0.9995,
            "{dot}: {average}"
        );
    }
}

#[test]
fn usual_currents_stay_out_of_the_top_range() {
    for (asked, maximum) in [(17_000, 20e3), (19_000, 20e3), (21_000, 30e3)] {
        let shadow = with_requests(&LP5860, &[Some(asked); 18]);
        assert_eq!(
            maxima(&LP5860)[usize::from((shadow.get(4) >> 1) & 7)],
            maximum
        );
    }
}

#[test]
fn with_no_request_the_registers_are_as_at_reset() {
    for part in MATRIX_PARTS {
        let shadow = with_requests(part, &[None; 18]);
        assert_eq!(
            [4, 9, 10, 11, 0x100, 0x111].map(|r| shadow.get(r)),
            [0x47, 64, 64, 64, 128, 128]
        );
    }
}

#[test]
fn no_dot_ever_gets_more_than_its_limit() {
    let request = prop::option::of(prop_oneof![1..300_u32, 1..130_000_u32, 1..=u32::MAX]);
    let requests = prop::collection::vec(request, 1..=198);
    for_all(
        300,
        (0..MATRIX_PARTS.len(), requests),
        |(part, mut requests)| {
            let part = MATRIX_PARTS[part];
            let dots = part.config.family().outputs();
            requests.truncate(dots);
            let shadow = with_requests(part, &requests);
            for dot in 0..dots {
                let limit = target(part, requests.get(dot).copied().flatten());
                assert!(microamp(part, &shadow, dot) <= limit + 1e-6, "dot {dot}");
            }
        },
    );
}

#[test]
fn the_range_is_the_lowest_that_is_within_one_percent_of_the_best() {
    let requests = prop::collection::vec(prop::option::weighted(0.8, 200..130_000_u32), 1..8);
    for_all(
        200,
        (0..MATRIX_PARTS.len(), requests),
        |(part, requests)| {
            let part = MATRIX_PARTS[part];
            let targets: Vec<_> = requests.iter().map(|&asked| target(part, asked)).collect();
            let worst = |shortfalls: &mut dyn Iterator<Item = f64>| shortfalls.fold(0.0, f64::max);
            let least = |shortfalls: &mut dyn Iterator<Item = f64>| shortfalls.fold(1.0, f64::min);

            let of_dot = |maximum, color, target: f64| {
                let currents = (0..=255).map(|dot| equation(maximum, color, dot));
                least(
                    &mut currents
                        .filter(|&ua| ua <= target + 1e-6)
                        .map(|ua| 1.0 - ua / target),
                )
            };
            let of_group = |maximum, group| {
                let dots = targets.iter().skip(group).step_by(3);
                least(
                    &mut (0..=127)
                        .map(|cc| worst(&mut dots.clone().map(|&t| of_dot(maximum, cc, t)))),
                )
            };
            let of_maximum =
                |&maximum: &f64| worst(&mut (0..3).map(|group| of_group(maximum, group)));
            let best = least(&mut maxima(part).iter().map(of_maximum));

            let shadow = with_requests(part, &requests);
            let shortfall = |(dot, target)| 1.0 - microamp(part, &shadow, dot) / target;
            let ours = worst(&mut targets.iter().enumerate().map(shortfall));
            // The driver compares shortfalls in steps of 1 in 32,385.
            let chosen = usize::from((shadow.get(4) >> 1) & 7);
            assert!(ours <= of_maximum(&maxima(part)[chosen]) + 1e-4);
            assert!(ours <= best + 0.0101, "{ours} against {best}");
            if requests.iter().any(Option::is_some) {
                for lower in &maxima(part)[..chosen] {
                    assert!(of_maximum(lower) > best + 0.0099, "{lower} would do");
                }
            }
        },
    );
}
