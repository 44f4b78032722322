// SPDX-License-Identifier: GPL-2.0

//! Chips on one VSYNC line, and the threads that use them, one step at a time.
//!
//! The scheduler and the line are the driver's own. Each thread here takes the steps that
//! `controller/`, `chip/` and `panel.rs` take, one for each time that those hold a lock. A chip's
//! picture is a number, which every write raises.

use crate::{
    line::{Line, Member, Progress, Step},
    model::time::{Delta, Instant},
    scheduler::{Generation, Job, Outcome, Scheduler, Ticket},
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
    Start,
    /// In the message by which a late chip proves itself.
    Trial,
    Writing,
    Latching,
}

#[derive(Clone, Eq, Hash, PartialEq)]
struct Chip {
    scheduler: Scheduler<()>,
    work_due: Option<Instant>,
    worker: Option<Sending>,
    waiting_since: Option<Instant>,
    is_asleep: bool,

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
    fn end_delay(&mut self) {
        if self.delay == Delay::Begun {
            self.delay = Delay::Over;
        }
    }
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Purpose {
    Frame,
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
    pub ends: usize,
}

/// What becomes of a transfer.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Passes,
    Fails,
}

fn member(index: usize) -> Option<Member<Bus>> {
    Some(Member::new(Delta::from_micros(0), Bus(index)))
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
                    !matches!(thread, Thread::Frame(_, Sending::Trial | Sending::Writing));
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
            for purpose in [Purpose::Frame, Purpose::Suspend, Purpose::Rebind] {
                next.extend(self.after(|world| world.queue(chip, purpose)));
            }
        }
        next
    }

    fn check_at_rest(&self) {
        assert!(self.threads.is_empty(), "a thread waits for ever");
        for chip in &self.chips {
            assert!(chip.worker.is_none(), "the work item waits for ever");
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

    fn member(&mut self, chip: usize) -> &mut Member<Bus> {
        self.line.member(chip).unwrap()
    }

    fn late_at(&mut self, chip: usize) -> Option<Instant> {
        let now = self.now;
        self.member(chip).late_at(now)
    }

    // What users and the system begin.

    fn change(&mut self, index: usize) -> Option<()> {
        spend(&mut self.budget.changes)?;
        let chip = &mut self.chips[index];
        chip.wanted += 1;
        chip.scheduler
            .note_change(usize::from(chip.wanted % 5), || self.now);
        Some(())
    }

    fn begin_check(&mut self, chip: usize) -> Option<()> {
        spend(&mut self.budget.checks)?;
        let check = self.chips[chip].scheduler.request_check();
        self.threads.push(Thread::Reader(chip, check));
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
            Thread::Frame(chip, Sending::Latching) => {
                self.member(chip).fail(now);
                self.chips[chip].scheduler.end_turn(Outcome::Unsent, now);
            }
            Thread::Panel(shares) => {
                for (chip, share) in self.chips.iter_mut().zip(shares) {
                    match share {
                        Share::Queued(ticket) => chip.scheduler.leave_queue(ticket),
                        Share::HasTurn => chip.scheduler.end_turn(Outcome::Unused, now),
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
        let is_in_transfer = matches!(sending, Sending::Trial | Sending::Writing);
        if fate == Fate::Fails {
            is_in_transfer.then_some(())?;
            spend(&mut self.budget.failures)?;
            self.member(index).fail(now);
            let chip = &mut self.chips[index];
            chip.waiting_since = None;
            chip.is_troubled = true;
            chip.scheduler.end_turn(Outcome::Failed(()), now);
            return Some(Some(Err(())));
        }

        let chip = &mut self.chips[index];
        if is_in_transfer {
            chip.waiting_since = None;
            chip.is_troubled = false;
            chip.delay = Delay::NotYet;
            self.tell_line_of_buses();
        }
        let chip = &self.chips[index];
        let is_clean = chip.written == Some(chip.rendered);
        *sending = match *sending {
            Sending::Start if !is_clean && self.late_at(index).is_none() => {
                self.chips[index].waiting_since = Some(now);
                Sending::Trial
            }
            Sending::Start | Sending::Trial if !is_clean => {
                if *sending == Sending::Trial {
                    self.member(index).readmit();
                }
                self.member(index).begin_write(now);
                self.chips[index].written = None;
                self.chips[index].waiting_since = Some(now);
                Sending::Writing
            }
            Sending::Start | Sending::Trial | Sending::Writing => {
                self.chips[index].written = Some(self.chips[index].rendered);
                self.member(index).end_write();
                Sending::Latching
            }
            Sending::Latching => {
                match self.line.next_step(index, now) {
                    Step::Wait(_) => return None,
                    Step::Pulse => self.pulse(),
                    Step::Latched => {}
                }
                let outcome = Outcome::Sent { is_idle: false };
                self.chips[index].scheduler.end_turn(outcome, now);
                return Some(Some(Ok(())));
            }
        };
        Some(None)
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
            chip.worker = Some(Sending::Start);
            if job != Job::Frame {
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
                    .scheduler
                    .begin_turn(ticket)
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
                    return Some(Thread::Frame(index, Sending::Start));
                }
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
        self.chips[index]
            .scheduler
            .end_turn(Outcome::Unsent, self.now);
        None
    }

    fn power_off(&mut self, index: usize) {
        self.member(index).withdraw();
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
            let scheduler = &mut self.chips[chip].scheduler;
            shares[chip] = match shares[chip] {
                Share::Queued(ticket) if scheduler.begin_turn(ticket) => Share::HasTurn,
                Share::Queued(ticket) => {
                    is_late.then_some(())?;
                    scheduler.leave_queue(ticket);
                    Share::Late
                }
                _ if is_late => Share::Late,
                _ => Share::Queued(scheduler.join_queue()),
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
            self.member(index).reserve(now);
            let chip = &mut self.chips[index];
            return Share::Delegated(chip.scheduler.delegate(), chip.rendered);
        } else {
            self.chips[index].scheduler.end_turn(Outcome::Unsent, now);
        }
        Share::Done
    }

    // Time.

    fn is_latching(&self, chip: usize) -> bool {
        self.chips[chip].worker == Some(Sending::Latching)
            || self
                .threads
                .contains(&Thread::Frame(chip, Sending::Latching))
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
            if self.is_latching(chip) {
                let Step::Wait(deadline) = self.line.next_step(chip, now) else {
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
            let holds_line = is_line_held && !self.is_latching(index);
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
