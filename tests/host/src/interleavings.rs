// SPDX-License-Identifier: GPL-2.0

//! Searches the interleavings of the scheduler and the VSYNC line.
//!
//! `world.rs` has the checks: no change is left unsent, no thread waits for ever, no frame succeeds
//! unlatched, no working chip's frame is torn, no member delays the others twice in an outage, and
//! every overdue job runs within three turns of callers.

use crate::{
    support::for_all,
    world::{Budget, Seen, World},
};
use proptest::prelude::*;
use std::{
    cell::RefCell,
    collections::HashSet,
    hash::{BuildHasher, RandomState},
};

/// Visits every state that `budget` allows.
fn search(budget: Budget) -> Seen {
    let mut seen = Seen::default();
    let hasher = RandomState::new();
    let mut visited = HashSet::new();
    let mut stack = vec![World::new(budget)];
    while let Some(world) = stack.pop() {
        let successors = world.successors(&mut seen).into_iter();
        stack.extend(successors.filter(|next| visited.insert(hasher.hash_one(next))));
    }
    assert!(
        visited.len() > 1000 && seen.ends != 0,
        "{} states: {seen:?}",
        visited.len()
    );
    seen
}

#[test]
fn every_order_of_writers() {
    let seen = search(Budget {
        changes: 2,
        frames: 1,
        panel_frames: 1,
        ..Budget::default()
    });
    assert!(seen.frames_latched != 0 && seen.frames_failed == 0);
}

#[test]
fn every_order_of_two_panel_writers_and_a_kill() {
    let seen = search(Budget {
        frames: 1,
        panel_frames: 2,
        kills: 1,
        ..Budget::default()
    });
    assert!(seen.frames_latched != 0);
}

#[test]
fn every_order_of_two_panel_writers_and_a_poll() {
    let seen = search(Budget {
        panel_frames: 2,
        polls: 1,
        checks: 1,
        ..Budget::default()
    });
    assert!(seen.jobs_passed_over != 0);
}

#[test]
fn every_order_of_failures_and_timeouts() {
    let seen = search(Budget {
        frames: 1,
        panel_frames: 1,
        failures: 2,
        stalls: 2,
        ..Budget::default()
    });
    assert!(seen.frames_failed != 0 && seen.delays != 0);
}

#[test]
fn every_order_of_sleep_a_reader_and_a_failure() {
    let seen = search(Budget {
        changes: 1,
        frames: 1,
        checks: 1,
        failures: 1,
        sleeps: 1,
        ..Budget::default()
    });
    assert!(seen.frames_latched != 0 && seen.frames_failed != 0);
}

#[test]
fn every_order_of_a_member_that_comes_and_goes() {
    let seen = search(Budget {
        changes: 1,
        panel_frames: 1,
        failures: 1,
        rebinds: 1,
        ..Budget::default()
    });
    assert!(seen.frames_latched != 0);
}

#[test]
fn long_random_runs_of_everything_at_once() {
    let budget = Budget {
        changes: 10,
        frames: 8,
        panel_frames: 8,
        checks: 3,
        polls: 6,
        looks: 4,
        failures: 14,
        stalls: 14,
        kills: 2,
        sleeps: 2,
        rebinds: 2,
    };
    let seen = RefCell::new(Seen::default());
    for_all(
        3000,
        prop::collection::vec(any::<(u8, u8)>(), 600).no_shrink(),
        |choices| {
            let mut world = World::new(budget);
            for (choice, eagerness) in choices {
                let mut successors = world.successors(&mut seen.borrow_mut());
                // The steps of running threads come first. Favouring them spreads the rest over time.
                successors.truncate(if eagerness < 32 { usize::MAX } else { 3 });
                if successors.is_empty() {
                    break;
                }
                world = successors.swap_remove(usize::from(choice) % successors.len());
            }
        },
    );
    let seen = seen.into_inner();
    assert!(
        seen.frames_latched
            .min(seen.frames_failed)
            .min(seen.delays)
            .min(seen.jobs_passed_over)
            .min(seen.ends)
            > 1000,
        "{seen:?}"
    );
}
