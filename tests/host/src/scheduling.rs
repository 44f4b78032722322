// SPDX-License-Identifier: GPL-2.0

//! The times that the scheduler and the VSYNC line keep to.

use crate::{
    line::{Action, Line, Member, Progress},
    model::{
        protocol::VsyncTiming,
        time::{Delta, Instant},
    },
    scheduler::{Activity, Job, Outcome, Scheduler},
};
use std::cell::Cell;

const SENT: Outcome<()> = Outcome::Sent(Activity::Active);

fn at_us(microseconds: u32) -> Instant {
    Instant(1_000_000_000) + Delta::from_micros(microseconds)
}

/// Runs the jobs that are due, each with `outcome`.
fn work(scheduler: &mut Scheduler<()>, now: Instant, outcome: Outcome<()>) -> Option<Job> {
    let job = scheduler.begin_job(now)?;
    scheduler.changes_taken();
    scheduler.end_turn(outcome, now);
    Some(job)
}

/// When a chip of 66 LEDs is flushed, if `leds` are written `step_us` apart.
fn flushes_us(leds: impl Iterator<Item = usize>, step_us: u32) -> Vec<u32> {
    let mut scheduler = Scheduler::new(66);
    let mut leds = leds.fuse();
    let mut flushes = Vec::new();
    for now in 0..20_000 {
        if let Some(led) = (now % step_us == 0).then(|| leds.next()).flatten() {
            scheduler.note_change(led, || at_us(now));
        }
        flushes.extend(work(&mut scheduler, at_us(now), SENT).map(|_| now));
    }
    flushes
}

#[test]
fn a_lone_write_goes_at_once() {
    assert_eq!(flushes_us(0..3, 900), [0, 900, 1800]);
    assert_eq!(flushes_us([5, 5, 5].into_iter(), 10), [0, 10, 20]);
}

#[test]
fn the_rest_of_a_series_goes_when_it_is_whole_or_its_window_ends() {
    assert_eq!(flushes_us(0..66, 10), [0, 650]);
    assert_eq!(flushes_us(0..10, 10), [0, 910]);
}

#[test]
fn no_write_is_gathered_for_a_millisecond() {
    assert_eq!(flushes_us(0..66, 40), [0, 940, 1860, 2600]);
}

#[test]
fn readers_get_a_check_in_each_interval_and_no_try_in_an_outage() {
    let mut scheduler = Scheduler::new(1);
    let mut count = |outcome, from: u32| {
        let ticks = (from..from + 3000).map(|ms| at_us(1000 * ms));
        let jobs = ticks.filter_map(|now| {
            scheduler.request_check();
            work(&mut scheduler, now, outcome)
        });
        jobs.count()
    };
    assert_eq!(count(SENT, 0), 30);
    assert_eq!(count(Outcome::Failed(()), 3000), 9);
}

#[test]
fn a_stream_of_frames_does_not_starve_the_poll() {
    let mut scheduler = Scheduler::new(1);
    let first = scheduler.join_queue();
    let second = scheduler.join_queue();
    assert!(!scheduler.begin_turn(second) && scheduler.begin_turn(first));
    scheduler.set_poll_ms(10, at_us(0));
    scheduler.end_turn(SENT, at_us(1));

    assert!(!scheduler.begin_turn(second));
    assert_eq!(work(&mut scheduler, at_us(2), SENT), Some(Job::Poll));
    assert!(scheduler.begin_turn(second));
}

#[test]
fn readers_that_take_no_changes_do_not_starve_a_flush() {
    let mut scheduler = Scheduler::new(1);
    let first = scheduler.join_queue();
    let second = scheduler.join_queue();
    assert!(scheduler.begin_turn(first));
    scheduler.note_change(0, || at_us(0));
    scheduler.end_turn(Outcome::Unused, at_us(1));

    assert!(!scheduler.begin_turn(second));
    assert_eq!(work(&mut scheduler, at_us(2), SENT), Some(Job::Flush));
}

#[test]
fn a_dormant_chip_is_not_woken_for_its_poll() {
    let mut scheduler = Scheduler::new(1);
    scheduler.set_poll_ms(10, at_us(0));
    let dormant = Outcome::Sent(Activity::Dormant);
    assert_eq!(work(&mut scheduler, at_us(0), dormant), Some(Job::Poll));
    assert!(scheduler.take_wakeup().is_none());

    scheduler.request_flush();
    assert_eq!(work(&mut scheduler, at_us(900_000), SENT), Some(Job::Flush));
    assert_eq!(work(&mut scheduler, at_us(900_001), SENT), Some(Job::Poll));
}

#[test]
fn enable_is_cycled_after_five_seconds_and_then_ever_less_often() {
    let mut scheduler = Scheduler::new(1);
    scheduler.request_flush();
    work(&mut scheduler, at_us(0), Outcome::Failed(()));
    let is_due = |second: &u32| scheduler.take_enable_cycle(at_us(second * 1_000_000));
    let cycles: Vec<_> = (0..200).filter(is_due).collect();
    assert_eq!(cycles, [5, 15, 35, 75, 135, 195]);
}

#[test]
fn a_polled_dark_chip_goes_to_standby_after_two_seconds() {
    let mut scheduler = Scheduler::new(1);
    scheduler.set_poll_ms(300, at_us(0));
    assert_eq!(scheduler.poll_ms(), 300);
    let idle = Outcome::Sent(Activity::Idle);
    let standby =
        (0..3000).find(|ms| work(&mut scheduler, at_us(1000 * ms), idle) == Some(Job::Standby));
    assert_eq!(standby, Some(2000));
}

impl Progress for &Cell<Instant> {
    fn waiting_since(&self) -> Option<Instant> {
        Some(self.get())
    }
}

#[test]
fn a_member_is_stuck_only_when_its_bus_makes_no_progress() {
    let progress = Cell::new(at_us(0));
    let timing = VsyncTiming {
        high_us: 200,
        frame_time: Delta::from_millis(8),
    };
    let member = || Some(Member::new(timing, &progress));
    let mut line = Line::new(vec![member(), member()]);
    let [slow, quick] = [0, 1].map(|index| line.hold(index, at_us(0)));
    line.begin_write(&slow);
    line.begin_write(&quick);
    let quick = line.end_write(quick);

    for now in [200_000, 400_000, 600_000] {
        progress.set(at_us(now));
        assert!(line.next_action(&quick, at_us(now)) == Action::Wait(at_us(now + 250_000)));
    }
    assert!(line.next_action(&quick, at_us(850_000)) == Action::Pulse { high_us: 200 });
    line.pulsed(at_us(850_000), true);
    assert!(line.next_action(&quick, at_us(850_200)) == Action::Latched);

    // The late member's own pulse comes a frame after that one.
    let slow = line.end_write(slow);
    assert!(line.next_action(&slow, at_us(851_000)) == Action::Wait(at_us(858_000)));
}
