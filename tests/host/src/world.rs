// SPDX-License-Identifier: GPL-2.0

//! Chips on one VSYNC line, and the threads that use them, one step at a time.
//!
//! Each step here is a call that the driver makes under one lock, to its own `Scheduler` or `Line`.
//! Those decide what comes next: which job runs and whether it takes the changes, who may use the bus,
//! who is late, and when the line is pulsed. A write needs the line's own `Claim`, and a wait its
//! `Written`, as in the driver. What stands in for the driver is only the blocking code between those
//! calls, which cannot be stopped and copied. A chip's picture is a number, which every write raises.

use crate::{
    line::{Action, Claim, Line, Member, Progress, Written},
    model::{
        protocol::VsyncTiming,
        time::{Delta, Instant},
    },
    scheduler::{Activity, Generation, Job, Outcome, Scheduler, Ticket},
};
use std::cell::Cell;

pub const CHIPS: usize = 2;

thread_local! {
    /// What the line is told of each chip's bus, for the world that is being stepped.
    static WAITING_SINCE: Cell<[Option<Instant>; CHIPS]> = const { Cell::new([None; CHIPS]) };
}

#[derive(Clone, Eq, Hash, PartialEq)]
struct Bus(usize);

impl Progress for Bus {
    fn waiting_since(&self) -> Option<Instant> {
        WAITING_SINCE.get()[self.0]
    }
}

/// How often each thing may still happen.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
pub struct Budget {
    pub changes: u8,
    pub frames: u8,
    pub panel_frames: u8,
    pub checks: u8,
    pub polls: u8,
    /// Turns that take no changes, such as a read of `stats`.
    pub looks: u8,
    pub failures: u8,
    /// Waits during which a transfer makes no progress.
    pub stalls: u8,
    pub kills: u8,
    pub sleeps: u8,
    pub rebinds: u8,
}

/// Where the owner of a chip's turn is in sending what it has rendered.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Sending {
    /// With the claim that a panel has made for the chip, if it has.
    Start(Option<Claim>),
    /// In the message by which a late chip shows that its bus works.
    BusTest(Claim),
    Writing(Claim),
    Latching(Written),
}

impl Sending {
    fn is_in_transfer(self) -> bool {
        matches!(self, Self::BusTest(_) | Self::Writing(_))
    }
}

/// A job that has been asked for and has not begun.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
struct Awaited {
    /// By then it is overdue for sure.
    due: Instant,
    /// How many callers have been given the turn since then.
    passed_over: u8,
}

const JOBS: [Job; 3] = [Job::Flush, Job::Check, Job::Poll];

fn place(job: Job) -> Option<usize> {
    JOBS.iter().position(|&other| other == job)
}

#[derive(Clone, Eq, Hash, PartialEq)]
struct Chip {
    scheduler: Scheduler<()>,
    work_due: Option<Instant>,
    worker: Option<Sending>,
    waiting_since: Option<Instant>,
    is_asleep: bool,
    delegated_claim: Option<Claim>,
    /// For each of [`JOBS`].
    awaited: [Option<Awaited>; 3],
    /// How many of those were awaited at once, at most, since none was.
    most_awaited: u8,
    next_check: Instant,
    is_checking: bool,

    wanted: u8,
    rendered: u8,
    /// `None` while the chip has part of a picture.
    written: Option<u8>,
    /// A bit for each picture that a pulse has latched.
    latched: u64,
    shown: Option<u8>,

    /// It has failed or stalled since it last took a message.
    is_troubled: bool,
    delay: Delay,
}

/// Whether a troubled chip has kept another waiting.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Delay {
    NotYet,
    Begun,
    /// A pulse, or a write of `panel_frame`, has gone ahead without the chip.
    Over,
}

impl Chip {
    fn await_job(&mut self, job: Job, due: Instant) {
        let passed_over = 0;
        self.awaited[place(job).unwrap()].get_or_insert(Awaited { due, passed_over });
        self.most_awaited = self
            .most_awaited
            .max(self.awaited.iter().flatten().count() as u8);
    }

    fn begin_job(&mut self, job: Job) {
        if let Some(place) = place(job) {
            self.awaited[place] = None;
        }
        if self.awaited == [None; 3] {
            self.most_awaited = 0;
        }
    }

    /// Gives a caller the turn if the scheduler does. An overdue job may wait for one caller, and for
    /// one more with each other job that is ahead of it.
    fn begin_turn(&mut self, ticket: Ticket, now: Instant, seen: &mut Seen) -> bool {
        if !self.scheduler.begin_turn(ticket) {
            return false;
        }
        for (awaited, job) in self.awaited.iter_mut().zip(JOBS) {
            let Some(awaited) = awaited else {
                continue;
            };
            if self.scheduler.denial().is_none() && awaited.due <= now {
                awaited.passed_over += 1;
                seen.jobs_passed_over += 1;
                assert!(
                    awaited.passed_over <= self.most_awaited,
                    "an overdue {job:?} is starved"
                );
            }
        }
        true
    }

    fn end_turn(&mut self, outcome: Outcome<()>, now: Instant) {
        self.scheduler.end_turn(outcome, now);
        // In an outage and in sleep, the jobs are not due.
        if self.scheduler.denial().is_some() {
            self.awaited
                .iter_mut()
                .flatten()
                .for_each(|awaited| awaited.passed_over = 0);
        }
    }

    fn end_delay(&mut self) {
        if self.delay == Delay::Begun {
            self.delay = Delay::Over;
        }
    }
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Purpose {
    Frame,
    Look,
    Suspend,
    Resume,
    Rebind,
}

/// One chip's part in a write of `panel_frame`.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Share {
    NotAsked,
    Queued(Ticket),
    HasTurn,
    Late,
    Delegated(Generation, u8),
    Done,
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Thread {
    Queued(usize, Purpose, Ticket),
    Frame(usize, Sending),
    Panel([Share; CHIPS]),
    Reader(usize, Generation),
}

#[derive(Clone, Eq, Hash, PartialEq)]
pub struct World {
    budget: Budget,
    now: Instant,
    line: Line<Vec<Option<Member<Bus>>>>,
    chips: [Chip; CHIPS],
    threads: Vec<Thread>,
}

/// What a search has come upon, to show that there was something to check.
#[derive(Debug, Default)]
pub struct Seen {
    pub frames_latched: usize,
    pub frames_failed: usize,
    pub delays: usize,
    pub jobs_passed_over: usize,
    pub ends: usize,
}

/// What becomes of a transfer.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Passes,
    Fails,
}

fn member(index: usize) -> Option<Member<Bus>> {
    let timing = VsyncTiming {
        high_us: 0,
        frame_time: Delta::from_micros(0),
    };
    Some(Member::new(timing, Bus(index)))
}

fn spend(left: &mut u8) -> Option<()> {
    *left = left.checked_sub(1)?;
    Some(())
}

impl World {
    pub fn new(budget: Budget) -> Self {
        let chip = Chip {
            scheduler: Scheduler::new(5),
            work_due: None,
            worker: None,
            waiting_since: None,
            is_asleep: false,
            delegated_claim: None,
            awaited: [None; 3],
            most_awaited: 0,
            next_check: Instant::BOOT,
            is_checking: false,
            wanted: 0,
            rendered: 0,
            written: Some(0),
            latched: 1,
            shown: Some(0),
            is_troubled: false,
            delay: Delay::NotYet,
        };
        Self {
            budget,
            now: Instant(1),
            line: Line::new((0..CHIPS).map(member).collect()),
            chips: std::array::from_fn(|_| chip.clone()),
            threads: Vec::new(),
        }
    }

    /// Every world that one step leads to. If there is none, checks that nothing is left undone.
    pub fn successors(&self, seen: &mut Seen) -> Vec<Self> {
        let mut next = Vec::new();
        let mut is_runnable = false;
        for fate in [Fate::Passes, Fate::Fails] {
            for chip in 0..CHIPS {
                let is_running = self.chips[chip].waiting_since.is_none();
                let world = self.after(|world| world.step_worker(chip, fate));
                is_runnable |= is_running && world.is_some();
                next.extend(world);
            }
            for (index, thread) in self.threads.iter().enumerate() {
                let is_running =
                    !matches!(thread, Thread::Frame(_, sending) if sending.is_in_transfer());
                let world = self.after(|world| world.step_thread(index, fate, seen));
                is_runnable |= is_running && world.is_some();
                next.extend(world);
            }
        }
        if !is_runnable {
            next.extend(self.after(|world| world.let_time_pass(seen)));
        }
        for chip in 0..CHIPS {
            next.extend(self.after(|world| world.resume(chip)));
        }
        if next.is_empty() {
            self.check_at_rest();
            seen.ends += 1;
        }

        for index in 0..self.threads.len() {
            next.extend(self.after(|world| world.kill(index)));
        }
        next.extend(self.after(Self::begin_panel_frame));
        for chip in 0..CHIPS {
            next.extend(self.after(|world| world.change(chip)));
            next.extend(self.after(|world| world.begin_check(chip)));
            next.extend(self.after(|world| world.begin_poll(chip)));
            for purpose in [
                Purpose::Frame,
                Purpose::Look,
                Purpose::Suspend,
                Purpose::Rebind,
            ] {
                next.extend(self.after(|world| world.queue(chip, purpose)));
            }
        }
        next
    }

    fn check_at_rest(&self) {
        assert!(self.threads.is_empty(), "a thread waits for ever");
        for chip in &self.chips {
            assert!(chip.worker.is_none(), "the work item waits for ever");
            assert!(
                chip.awaited[place(Job::Poll).unwrap()].is_none(),
                "a poll never runs"
            );
            assert_eq!(chip.shown, Some(chip.wanted), "a change is left unsent");
        }
    }

    /// The world after `step`, unless that cannot be taken now.
    fn after(&self, step: impl FnOnce(&mut Self) -> Option<()>) -> Option<Self> {
        let mut world = self.clone();
        self.tell_line_of_buses();
        step(&mut world)?;
        for chip in &mut world.chips {
            chip.work_due = chip.scheduler.take_wakeup().or(chip.work_due);
        }
        Some(world)
    }

    fn tell_line_of_buses(&self) {
        WAITING_SINCE.set(std::array::from_fn(|chip| self.chips[chip].waiting_since));
    }

    fn late_at(&mut self, chip: usize) -> Option<Instant> {
        self.line.late_at(chip, self.now)
    }

    // What users and the system begin.

    fn change(&mut self, index: usize) -> Option<()> {
        spend(&mut self.budget.changes)?;
        let chip = &mut self.chips[index];
        chip.wanted += 1;
        chip.scheduler
            .note_change(usize::from(chip.wanted % 5), || self.now);
        chip.await_job(Job::Flush, self.now + Delta::from_millis(1));
        Some(())
    }

    fn begin_check(&mut self, chip: usize) -> Option<()> {
        spend(&mut self.budget.checks)?;
        let check = self.chips[chip].scheduler.request_check();
        let due = self.chips[chip].next_check;
        self.chips[chip].await_job(Job::Check, due);
        self.threads.push(Thread::Reader(chip, check));
        Some(())
    }

    /// The poll is switched off again when it runs, so that the search has an end.
    fn begin_poll(&mut self, chip: usize) -> Option<()> {
        // A poll that is running would put the next one off by a whole interval.
        self.chips[chip].worker.is_none().then_some(())?;
        spend(&mut self.budget.polls)?;
        self.chips[chip].scheduler.set_poll_ms(10, self.now);
        self.chips[chip].await_job(Job::Poll, self.now);
        Some(())
    }

    fn begin_panel_frame(&mut self) -> Option<()> {
        spend(&mut self.budget.panel_frames)?;
        self.threads.push(Thread::Panel([Share::NotAsked; CHIPS]));
        Some(())
    }

    fn queue(&mut self, chip: usize, purpose: Purpose) -> Option<()> {
        match purpose {
            Purpose::Frame => spend(&mut self.budget.frames)?,
            Purpose::Look => spend(&mut self.budget.looks)?,
            Purpose::Suspend => spend(&mut self.budget.sleeps)?,
            Purpose::Rebind => spend(&mut self.budget.rebinds)?,
            Purpose::Resume => {}
        }
        let ticket = self.chips[chip].scheduler.join_queue();
        self.threads.push(Thread::Queued(chip, purpose, ticket));
        Some(())
    }

    fn resume(&mut self, chip: usize) -> Option<()> {
        let is_resuming =
            |thread: &Thread| matches!(*thread, Thread::Queued(c, Purpose::Resume, _) if c == chip);
        (self.chips[chip].is_asleep && !self.threads.iter().any(is_resuming)).then_some(())?;
        self.queue(chip, Purpose::Resume)
    }

    fn kill(&mut self, index: usize) -> Option<()> {
        spend(&mut self.budget.kills)?;
        let now = self.now;
        match self.threads.remove(index) {
            Thread::Queued(chip, Purpose::Frame, ticket) => {
                self.chips[chip].scheduler.leave_queue(ticket)
            }
            Thread::Frame(chip, Sending::Latching(_)) => {
                self.line.report_failure(chip, now);
                self.chips[chip].end_turn(Outcome::Unsent, now);
            }
            Thread::Panel(shares) => {
                for (chip, share) in self.chips.iter_mut().zip(shares) {
                    match share {
                        Share::Queued(ticket) => chip.scheduler.leave_queue(ticket),
                        Share::HasTurn => chip.end_turn(Outcome::Unused, now),
                        _ => {}
                    }
                }
            }
            _ => return None,
        }
        Some(())
    }

    // The owner of a turn.

    fn render(&mut self, index: usize) {
        let chip = &mut self.chips[index];
        chip.scheduler.changes_taken();
        chip.begin_job(Job::Flush);
        chip.rendered = chip.wanted;
    }

    /// Takes one step of sending. Ends the turn, and returns its result, after the last.
    fn send(
        &mut self,
        index: usize,
        sending: &mut Sending,
        fate: Fate,
    ) -> Option<Option<Result<(), ()>>> {
        let now = self.now;
        if fate == Fate::Fails {
            let (Sending::BusTest(claim) | Sending::Writing(claim)) = *sending else {
                return None;
            };
            spend(&mut self.budget.failures)?;
            self.line.abandon(claim, now);
            let chip = &mut self.chips[index];
            chip.waiting_since = None;
            chip.is_troubled = true;
            // A check that fails is made again.
            if core::mem::take(&mut chip.is_checking) {
                chip.awaited[place(Job::Check).unwrap()] = None;
                chip.await_job(Job::Check, now + Delta::from_millis(100));
            }
            chip.end_turn(Outcome::Failed(()), now);
            return Some(Some(Err(())));
        }

        let chip = &mut self.chips[index];
        if sending.is_in_transfer() {
            chip.waiting_since = None;
            chip.is_troubled = false;
            chip.delay = Delay::NotYet;
            self.tell_line_of_buses();
        }
        let chip = &mut self.chips[index];
        *sending = match *sending {
            Sending::Start(claim) => {
                let claim = claim.unwrap_or_else(|| self.line.hold(index, now));
                if chip.written == Some(chip.rendered) {
                    Sending::Latching(self.line.end_write(claim))
                } else if self.line.is_late(&claim, now) {
                    chip.waiting_since = Some(now);
                    Sending::BusTest(claim)
                } else {
                    self.begin_write(index, claim)
                }
            }
            Sending::BusTest(claim) => {
                self.line.readmit(&claim);
                self.begin_write(index, claim)
            }
            Sending::Writing(claim) => {
                chip.written = Some(chip.rendered);
                Sending::Latching(self.line.end_write(claim))
            }
            Sending::Latching(written) => {
                match self.line.next_action(&written, now) {
                    Action::Wait(_) => return None,
                    Action::Pulse { .. } => self.pulse(),
                    Action::Latched => {}
                }
                let chip = &mut self.chips[index];
                if core::mem::take(&mut chip.is_checking) {
                    // The interval between two checks counts from the end of the first.
                    chip.next_check = now + Delta::from_millis(100);
                    if let Some(awaited) = &mut chip.awaited[place(Job::Check).unwrap()] {
                        awaited.due = chip.next_check;
                    }
                }
                chip.end_turn(Outcome::Sent(Activity::Active), now);
                return Some(Some(Ok(())));
            }
        };
        Some(None)
    }

    fn begin_write(&mut self, index: usize, claim: Claim) -> Sending {
        self.line.begin_write(&claim);
        self.chips[index].written = None;
        self.chips[index].waiting_since = Some(self.now);
        Sending::Writing(claim)
    }

    fn pulse(&mut self) {
        self.line.pulsed(self.now, true);
        for chip in &mut self.chips {
            assert!(
                chip.written.is_some() || chip.is_troubled,
                "a pulse tears a working chip's frame"
            );
            chip.end_delay();
            chip.shown = chip.written;
            chip.latched |= chip.written.map_or(0, |picture| 1 << picture);
        }
    }

    fn step_worker(&mut self, index: usize, fate: Fate) -> Option<()> {
        if let Some(mut sending) = self.chips[index].worker {
            let result = self.send(index, &mut sending, fate)?;
            self.chips[index].worker = result.is_none().then_some(sending);
            return Some(());
        }

        let chip = &mut self.chips[index];
        (fate == Fate::Passes && chip.work_due.take()? <= self.now).then_some(())?;
        if let Some(job) = chip.scheduler.begin_job(self.now) {
            assert!(!chip.is_asleep, "a job runs during sleep");
            assert!(chip.scheduler.request_access().is_ok());
            chip.worker = Some(Sending::Start(chip.delegated_claim.take()));
            chip.begin_job(job);
            chip.is_checking = job == Job::Check;
            if job == Job::Poll {
                chip.scheduler.set_poll_ms(0, self.now);
            }
            if job.takes_changes() {
                self.render(index);
            }
        }
        Some(())
    }

    fn end_frame(&self, chip: usize, picture: u8, result: Result<(), ()>, seen: &mut Seen) {
        if result.is_ok() {
            assert!(
                self.chips[chip].latched & (1 << picture) != 0,
                "a frame succeeds unlatched"
            );
            seen.frames_latched += 1;
        } else {
            seen.frames_failed += 1;
        }
    }

    fn step_thread(&mut self, index: usize, fate: Fate, seen: &mut Seen) -> Option<()> {
        let thread = self.threads[index];
        (fate == Fate::Passes || matches!(thread, Thread::Frame(..))).then_some(())?;
        let next = match thread {
            Thread::Queued(chip, purpose, ticket) => {
                self.chips[chip]
                    .begin_turn(ticket, self.now, seen)
                    .then_some(())?;
                self.begin_turn(chip, purpose)
            }
            Thread::Frame(chip, mut sending) => match self.send(chip, &mut sending, fate)? {
                None => Some(Thread::Frame(chip, sending)),
                Some(result) => {
                    self.end_frame(chip, self.chips[chip].rendered, result, seen);
                    None
                }
            },
            Thread::Panel(mut shares) => {
                self.step_panel(&mut shares, seen)?;
                (shares != [Share::Done; CHIPS]).then_some(Thread::Panel(shares))
            }
            Thread::Reader(chip, check) => self.chips[chip]
                .scheduler
                .check_result(check)
                .map(|_| None)?,
        };
        match next {
            Some(thread) => self.threads[index] = thread,
            None => drop(self.threads.remove(index)),
        }
        Some(())
    }

    /// Returns what the thread goes on as, if it keeps the turn.
    fn begin_turn(&mut self, index: usize, purpose: Purpose) -> Option<Thread> {
        match purpose {
            Purpose::Frame => {
                if self.stage(index) {
                    return Some(Thread::Frame(index, Sending::Start(None)));
                }
            }
            Purpose::Look => {
                self.chips[index].end_turn(Outcome::Unused, self.now);
                return None;
            }
            Purpose::Suspend => {
                self.chips[index].scheduler.suspend();
                self.chips[index].is_asleep = true;
                self.power_off(index);
            }
            Purpose::Resume => {
                self.chips[index].scheduler.resume();
                self.chips[index].is_asleep = false;
            }
            Purpose::Rebind => {
                self.power_off(index);
                self.line.slots[index] = member(index);
                self.chips[index].scheduler.request_flush();
            }
        }
        self.chips[index].end_turn(Outcome::Unsent, self.now);
        None
    }

    fn power_off(&mut self, index: usize) {
        let claim = self.line.hold(index, self.now);
        self.line.withdraw(claim);
        let chip = &mut self.chips[index];
        chip.wanted += 1;
        chip.written = Some(0);
        chip.shown = Some(0);
        chip.is_troubled = false;
        chip.delay = Delay::NotYet;
    }

    /// Stages and renders a frame. Returns whether the chip may be accessed.
    fn stage(&mut self, index: usize) -> bool {
        self.chips[index].wanted += 1;
        self.render(index);
        self.chips[index].scheduler.request_access().is_ok()
    }

    fn step_panel(&mut self, shares: &mut [Share; CHIPS], seen: &mut Seen) -> Option<()> {
        let is_acquiring = |share: &Share| matches!(share, Share::NotAsked | Share::Queued(_));
        if let Some(chip) = shares.iter().position(is_acquiring) {
            let is_late = self.late_at(chip).is_none();
            let member = &mut self.chips[chip];
            shares[chip] = match shares[chip] {
                Share::Queued(ticket) if member.begin_turn(ticket, self.now, seen) => {
                    Share::HasTurn
                }
                Share::Queued(ticket) => {
                    is_late.then_some(())?;
                    member.scheduler.leave_queue(ticket);
                    Share::Late
                }
                _ if is_late => Share::Late,
                _ => Share::Queued(member.scheduler.join_queue()),
            };
        } else if shares
            .iter()
            .any(|share| matches!(share, Share::HasTurn | Share::Late))
        {
            for (chip, share) in shares.iter_mut().enumerate() {
                *share = self.dispatch(chip, *share);
            }
        } else {
            let chip = shares.iter().position(|&share| share != Share::Done)?;
            let Share::Delegated(frame, picture) = shares[chip] else {
                unreachable!();
            };
            let result = self.chips[chip].scheduler.frame_result(frame);
            let result = result.or(self.late_at(chip).is_none().then_some(Err(())))?;
            self.end_frame(chip, picture, result, seen);
            shares[chip] = Share::Done;
        }
        Some(())
    }

    fn dispatch(&mut self, index: usize, share: Share) -> Share {
        let now = self.now;
        if share == Share::Late {
            self.chips[index].end_delay();
            self.chips[index].wanted += 1;
            self.chips[index].scheduler.request_flush();
        } else if self.stage(index) {
            let chip = &mut self.chips[index];
            chip.delegated_claim = Some(self.line.hold(index, now));
            return Share::Delegated(chip.scheduler.delegate(), chip.rendered);
        } else {
            self.chips[index].end_turn(Outcome::Unsent, now);
        }
        Share::Done
    }

    // Time.

    /// What the owner of the chip's turn waits with, if it is waiting for a pulse.
    fn latching(&self, chip: usize) -> Option<Written> {
        let callers = self.threads.iter().filter_map(|thread| match *thread {
            Thread::Frame(own, sending) if own == chip => Some(sending),
            _ => None,
        });
        callers
            .chain(self.chips[chip].worker)
            .find_map(|sending| match sending {
                Sending::Latching(written) => Some(written),
                _ => None,
            })
    }

    /// The chips for which a write of `panel_frame` is waiting.
    fn awaited_by_panels(&self) -> Vec<usize> {
        let awaited = |thread: &Thread| match thread {
            Thread::Panel(shares) => shares
                .iter()
                .position(|share| matches!(share, Share::Queued(_) | Share::Delegated(..))),
            _ => None,
        };
        self.threads.iter().filter_map(awaited).collect()
    }

    /// Goes on to the next time at which something is due. Every thread is asleep or in a transfer.
    fn let_time_pass(&mut self, seen: &mut Seen) -> Option<()> {
        let now = self.now;
        let awaited = self.awaited_by_panels();
        let mut alarms: Vec<_> = awaited
            .iter()
            .filter_map(|&chip| self.late_at(chip))
            .collect();
        let mut is_line_held = false;
        for chip in 0..CHIPS {
            alarms.extend(self.chips[chip].work_due.filter(|&due| due > now));
            if let Some(written) = self.latching(chip) {
                let Action::Wait(deadline) = self.line.next_action(&written, now) else {
                    unreachable!();
                };
                alarms.push(deadline);
                is_line_held = true;
            }
        }
        let is_stalled = |chip: &Chip| chip.waiting_since.is_some();
        if self.chips.iter().any(is_stalled) {
            spend(&mut self.budget.stalls)?;
            alarms.push(now + Delta::from_millis(700));
        }
        self.now = alarms.into_iter().min()?;

        for index in 0..CHIPS {
            let holds_line = is_line_held && self.latching(index).is_none();
            let chip = &mut self.chips[index];
            chip.is_troubled |= is_stalled(chip);
            if chip.is_troubled && (holds_line || awaited.contains(&index)) {
                assert!(
                    chip.delay != Delay::Over,
                    "a member delays the others twice in an outage"
                );
                chip.delay = Delay::Begun;
                seen.delays += 1;
            }
        }
        Some(())
    }
}
