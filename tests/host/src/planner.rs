// SPDX-License-Identifier: GPL-2.0

//! The burst planner, against brute force.

use crate::{
    model::image::RegisterSet,
    plan::{plan, Wire, MAX_BLOCK},
    support::for_all,
};
use proptest::prelude::*;
use std::ops::Range;

fn bursts(wire: &Wire, dirty: &[usize], block: Range<usize>) -> Vec<Range<usize>> {
    let mut set = RegisterSet::EMPTY;
    dirty.iter().for_each(|&register| set.insert(register));
    let mut bursts = Vec::new();
    let record = |burst| {
        bursts.push(burst);
        Ok::<(), ()>(())
    };
    plan(wire, &set, block, record).unwrap();
    bursts
}

/// The cost of a burst, if the wire can send it.
fn cost(wire: &Wire, burst: &Range<usize>) -> Option<usize> {
    let legal =
        burst.len() <= wire.max_burst && burst.start / wire.page == (burst.end - 1) / wire.page;
    legal.then(|| usize::from(wire.message_bits) + usize::from(wire.register_bits) * burst.len())
}

/// Tries every way to cut the list of dirty registers into bursts.
fn brute_force(wire: &Wire, dirty: &[usize]) -> usize {
    let first_bursts = (1..=dirty.len()).filter_map(|count| {
        let first = cost(wire, &(dirty[0]..dirty[count - 1] + 1))?;
        Some(first + brute_force(wire, &dirty[count..]))
    });
    first_bursts.min().unwrap_or(0)
}

/// The same with a memory, for lists too long for that.
fn exhaustive(wire: &Wire, dirty: &[usize]) -> usize {
    let mut best = vec![0];
    for last in 0..dirty.len() {
        let last_bursts = (0..=last)
            .filter_map(|first| Some(best[first] + cost(wire, &(dirty[first]..dirty[last] + 1))?));
        best.push(last_bursts.min().unwrap());
    }
    best[dirty.len()]
}

/// Checks that the plan is legal and complete, and returns its cost.
fn checked_cost(wire: &Wire, dirty: &[usize], block: Range<usize>) -> usize {
    let bursts = bursts(wire, dirty, block.clone());
    assert!(bursts.windows(2).all(|pair| pair[0].end <= pair[1].start));
    assert!(bursts
        .iter()
        .all(|b| block.start <= b.start && b.end <= block.end));
    for register in dirty.iter().filter(|register| block.contains(register)) {
        assert!(bursts.iter().any(|burst| burst.contains(register)));
    }
    bursts.iter().map(|b| cost(wire, b).expect("legal")).sum()
}

fn wires(max_burst: impl Strategy<Value = usize>) -> impl Strategy<Value = Wire> {
    (any::<bool>(), max_burst)
        .prop_map(|(i2c, max)| if i2c { Wire::i2c(max) } else { Wire::spi(max) })
}

#[test]
fn short_plans_cost_what_brute_force_finds() {
    let dirty = prop::collection::btree_set(0x2ec..0x314_usize, 0..15);
    let wire = wires(prop_oneof![1..12_usize, Just(MAX_BLOCK)]);
    for_all(20_000, (wire, dirty), |(wire, dirty)| {
        let block = 0x2f0..0x310;
        let dirty: Vec<_> = dirty.into_iter().collect();
        let inside: Vec<_> = dirty
            .iter()
            .copied()
            .filter(|r| block.contains(r))
            .collect();
        assert_eq!(
            checked_cost(&wire, &dirty, block),
            brute_force(&wire, &inside)
        );
    });
}

#[test]
fn plans_for_a_whole_matrix_are_optimal() {
    let block = 0x200..0x200 + MAX_BLOCK;
    let dirty = prop::collection::btree_set(block.clone(), 0..380);
    for_all(1000, (wires(1..=MAX_BLOCK), dirty), |(wire, dirty)| {
        let dirty: Vec<_> = dirty.into_iter().collect();
        assert_eq!(
            checked_cost(&wire, &dirty, block.clone()),
            exhaustive(&wire, &dirty)
        );
    });
}

#[test]
fn the_dearest_plan_does_not_overflow() {
    let all: Vec<_> = (0..MAX_BLOCK).collect();
    assert_eq!(
        checked_cost(&Wire::spi(1), &all, 0..MAX_BLOCK),
        MAX_BLOCK * 26
    );
}

#[test]
fn a_limit_is_met_at_a_gap() {
    // Filling the first burst, up to 5, would send the gap for nothing.
    assert_eq!(bursts(&Wire::i2c(5), &[0, 1, 4, 5, 6], 0..9), [0..2, 4..7]);
}

#[test]
fn planning_stops_at_the_first_error() {
    let mut dirty = RegisterSet::EMPTY;
    [0, 10]
        .into_iter()
        .for_each(|register| dirty.insert(register));
    assert_eq!(plan(&Wire::i2c(8), &dirty, 0..20, Err), Err(0..1));
}
