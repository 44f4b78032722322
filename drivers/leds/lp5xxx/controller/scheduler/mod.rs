// SPDX-License-Identifier: GPL-2.0

//! Decides when a chip is accessed, and by whom.
//!
//! One thread at a time has the chip's *turn*, and every access to the bus, reads too, is made in
//! a turn. A caller that needs the result queues for the turn. All else is a [`Job`] for the
//! chip's work item. Each access sends the changes that are pending, whatever else it is for.
//!
//! # Invariants
//!
//! - While a change has not been sent, a flush is running, is queued, or is due: at the end of its
//!   series of writes, at the retry, or at resume.
//! - Callers and jobs alternate. After each turn that served a caller, the job that has been overdue
//!   for longest runs. After each such job, a waiting caller is served. So neither starves.
//!
//! # States
//!
//! | [`Owner`]        | Event                            | Next                                   |
//! |------------------|----------------------------------|----------------------------------------|
//! | `Nobody`         | `begin_turn`, first in the queue | `Caller`                               |
//! | `Nobody`         | `begin_job`, due and no queue    | `Worker`                               |
//! | `Caller`         | `delegate`                       | `Queued(Frame)`                        |
//! | `Caller`, or     | `end_turn`                       | `Queued` if a job is overdue, and else |
//! | `Worker(Frame)`  |                                  | `Nobody`                               |
//! | `Queued`         | `begin_job`                      | `Worker`                               |
//! | Another `Worker` | `end_turn`                       | `Nobody`                               |
//!
//! | [`Availability`] | Jobs         | `request_access` by a caller    | Ended by             |
//! |------------------|--------------|---------------------------------|----------------------|
//! | `Normal`         | All          | Granted                         | A failure; `suspend` |
//! | `Outage`         | `Retry` only | A few are granted; the rest get | A success; `suspend` |
//! |                  |              | the last error                  |                      |
//! | `Asleep`         | None         | Denied                          | `resume`             |
//!
//! There is no I/O here, and the time is an argument, so `tests/host` searches the interleavings.
//! `Dispatcher` puts it under a lock, and gives it a clock, a work item and a wait queue.

mod backoff;
mod coalescer;
mod queue;

pub(crate) use queue::Ticket;

use crate::model::time::{Delta, Instant};
use backoff::Backoff;
use coalescer::Coalescer;
use queue::Queue;

/// How long a chip is dark before it goes to standby.
const STANDBY_DELAY: Delta = Delta::from_millis(2000);

/// The least time between two checks. Any user can ask for one, by reading `faults`.
const CHECK_INTERVAL: Delta = Delta::from_millis(100);

/// What the work item does in a turn.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub(crate) enum Job {
    /// Sends the changes.
    Flush,
    /// The same, after a failure.
    Retry,
    /// Sends what a caller has rendered, and leaves any later change to the next flush.
    Frame,
    /// Reads the faults, for those who wait in [`Scheduler::check_result`].
    Check,
    /// Looks for a reset and for faults, at the user's interval.
    Poll,
    Standby,
}

impl Job {
    /// Whether the job begins by taking the changes that have gathered.
    pub(crate) fn takes_changes(self) -> bool {
        self != Self::Frame
    }
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Owner {
    Nobody,
    Caller,
    /// The work item has the turn, but has not started yet.
    Queued(Job),
    Worker(Job),
}

#[derive(Clone, Eq, Hash, PartialEq)]
enum Availability<E> {
    Normal,
    Outage(Backoff<E>),
    /// The system is suspended or shut down, or the driver is being unbound.
    Asleep,
}

/// Why a turn may not use the bus. What it has rendered is sent at resume, or by the retry.
#[derive(Clone, Copy)]
pub(crate) enum Denied<E> {
    Asleep,
    Outage(E),
}

/// What a chip that is up to date is doing.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(crate) enum Activity {
    Active,
    /// It is dark, and should go to standby if it stays dark.
    Idle,
    /// It is in standby or off, so there is nothing to poll.
    Dormant,
}

/// What a turn has done.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(crate) enum Outcome<E> {
    /// It has neither taken the changes nor used the bus.
    Unused,
    /// The chip has all that was rendered.
    Sent(Activity),
    Failed(E),
    /// It has rendered changes that the chip may not be showing, for example because it was denied
    /// the bus, or was killed.
    Unsent,
}

/// Names a job whose result a caller waits for.
#[derive(Clone, Copy, Default, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(crate) struct Generation(u64);

impl Generation {
    fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// The scheduler of one chip. `E` is the type of its errors.
#[derive(Clone, Eq, Hash, PartialEq)]
pub(crate) struct Scheduler<E> {
    owner: Owner,
    queue: Queue,
    availability: Availability<E>,

    coalescer: Coalescer,
    /// There is something to send that `coalescer` does not know of.
    flush_requested: bool,
    check_due: Option<Instant>,
    poll_due: Option<Instant>,
    standby_due: Option<Instant>,
    /// When the work item is already set to run.
    wakeup: Option<Instant>,

    is_dormant: bool,
    /// 0 if the chip is not polled.
    poll_ms: u32,
    next_check_allowed: Instant,
    checks_begun: Generation,
    checks_done: Generation,
    frames_done: Generation,
    failed_frame: Option<(Generation, E)>,
}

impl<E: Copy> Scheduler<E> {
    pub(crate) fn new(led_count: usize) -> Self {
        Self {
            owner: Owner::Nobody,
            queue: Queue::default(),
            availability: Availability::Normal,
            coalescer: Coalescer::new(led_count),
            flush_requested: false,
            check_due: None,
            poll_due: None,
            standby_due: None,
            wakeup: None,
            is_dormant: false,
            poll_ms: 0,
            next_check_allowed: Instant::BOOT,
            checks_begun: Generation::default(),
            checks_done: Generation::default(),
            frames_done: Generation::default(),
            failed_frame: None,
        }
    }

    // Requests, which need no turn.

    /// Notes a write that has changed the LED with the index `led`.
    pub(crate) fn note_change(&mut self, led: usize, clock: impl FnOnce() -> Instant) {
        self.coalescer.add(led, clock);
    }

    /// Asks for a flush as soon as the availability allows one.
    pub(crate) fn request_flush(&mut self) {
        self.flush_requested = true;
    }

    /// Asks for a [`Job::Check`] that begins after this call.
    pub(crate) fn request_check(&mut self) -> Generation {
        self.check_due = Some(self.next_check_allowed);
        self.checks_begun.next()
    }

    /// The result of that check, once there is one. In an outage it is the last error, because a
    /// reader must not be able to hurry the retries.
    pub(crate) fn check_result(&self, check: Generation) -> Option<Result<(), Denied<E>>> {
        if self.checks_done >= check {
            return Some(Ok(()));
        }
        self.denial().map(Err)
    }

    pub(crate) fn poll_ms(&self) -> u32 {
        self.poll_ms
    }

    pub(crate) fn set_poll_ms(&mut self, poll_ms: u32, now: Instant) {
        self.poll_ms = poll_ms;
        self.poll_due = (poll_ms != 0).then_some(now);
    }

    /// Why the chip is not in normal use, if it is not.
    pub(crate) fn denial(&self) -> Option<Denied<E>> {
        match &self.availability {
            Availability::Normal => None,
            Availability::Outage(backoff) => Some(Denied::Outage(backoff.last_error)),
            Availability::Asleep => Some(Denied::Asleep),
        }
    }

    // Getting the turn.

    pub(crate) fn join_queue(&mut self) -> Ticket {
        self.queue.join()
    }

    pub(crate) fn leave_queue(&mut self, ticket: Ticket) {
        self.queue.leave(ticket);
    }

    /// Gives a caller the turn, if it is free and no earlier caller waits. That uses up `ticket`.
    pub(crate) fn begin_turn(&mut self, ticket: Ticket) -> bool {
        let is_granted = self.owner == Owner::Nobody && self.queue.is_in_front(ticket);
        if is_granted {
            self.queue.leave(ticket);
            self.owner = Owner::Caller;
        }
        is_granted
    }

    /// Called by the work item each time that it runs. Gives it the turn if a job is due.
    pub(crate) fn begin_job(&mut self, now: Instant) -> Option<Job> {
        self.wakeup = None;
        if self.next_due()? > now {
            return None;
        }
        let job = match self.owner {
            Owner::Queued(job) => job,
            _ => self.overdue_timer(now).unwrap_or(Job::Flush),
        };
        self.owner = Owner::Worker(job);
        match job {
            Job::Check => {
                self.check_due = None;
                self.checks_begun = self.checks_begun.next();
            }
            Job::Standby => self.standby_due = None,
            Job::Flush | Job::Retry | Job::Frame | Job::Poll => {}
        }
        Some(job)
    }

    /// When the work item must run, if that is sooner than it is already set to. Call this after
    /// every other method that takes `&mut self`.
    #[inline(never)] // It has dozens of callers.
    pub(crate) fn take_wakeup(&mut self) -> Option<Instant> {
        let due = self.next_due()?;
        if self.wakeup.is_some_and(|wakeup| wakeup <= due) {
            return None;
        }
        self.wakeup = Some(due);
        Some(due)
    }

    fn next_due(&self) -> Option<Instant> {
        match self.owner {
            Owner::Queued(_) => return Some(Instant::BOOT),
            Owner::Nobody if self.queue.is_empty() => {}
            // The end of that turn, or the last waiter's leaving, calls `take_wakeup` again.
            _ => return None,
        }
        let timer = self.earliest_timer().map(|(due, _)| due);
        timer.into_iter().chain(self.flush_due()).min()
    }

    fn flush_due(&self) -> Option<Instant> {
        match self.availability {
            Availability::Normal if self.flush_requested => Some(Instant::BOOT),
            Availability::Normal => self.coalescer.due(),
            Availability::Outage(_) | Availability::Asleep => None,
        }
    }

    /// The job, other than a flush, that is due first.
    fn earliest_timer(&self) -> Option<(Instant, Job)> {
        match &self.availability {
            Availability::Normal => [
                (self.check_due, Job::Check),
                (self.poll_due.filter(|_| !self.is_dormant), Job::Poll),
                (self.standby_due, Job::Standby),
            ]
            .into_iter()
            .filter_map(|(due, job)| Some((due?, job)))
            .min_by_key(|&(due, _)| due),
            Availability::Outage(backoff) => Some((backoff.due(), Job::Retry)),
            Availability::Asleep => None,
        }
    }

    fn overdue_timer(&self, now: Instant) -> Option<Job> {
        let (due, job) = self.earliest_timer()?;
        (due <= now).then_some(job)
    }

    // For the owner of the turn.

    /// Notes that the owner has taken all changes, to render them.
    pub(crate) fn changes_taken(&mut self) {
        self.coalescer.clear();
        self.flush_requested = false;
    }

    /// Whether the owner may use the bus.
    pub(crate) fn request_access(&mut self) -> Result<(), Denied<E>> {
        match (&mut self.availability, self.owner) {
            (Availability::Asleep, _) => Err(Denied::Asleep),
            (Availability::Outage(backoff), Owner::Caller) => {
                backoff.take_sync_retry().map_err(Denied::Outage)
            }
            _ => Ok(()),
        }
    }

    /// Whether the outage has lasted long enough to cycle EN. If so, the owner does that.
    pub(crate) fn take_enable_cycle(&mut self, now: Instant) -> bool {
        match &mut self.availability {
            Availability::Outage(backoff) => backoff.take_enable_cycle(now),
            Availability::Normal | Availability::Asleep => false,
        }
    }

    /// Passes a caller's turn to the work item, for a [`Job::Frame`].
    pub(crate) fn delegate(&mut self) -> Generation {
        debug_assert!(self.owner == Owner::Caller);
        self.owner = Owner::Queued(Job::Frame);
        self.frames_done.next()
    }

    /// The result of [`Self::delegate`], once there is one. Only the last failure is remembered. So a
    /// waiter that is slow to ask may get the error of a later frame, but never a false success.
    pub(crate) fn frame_result(&self, frame: Generation) -> Option<Result<(), E>> {
        match self.failed_frame {
            Some((failed, error)) if failed >= frame => Some(Err(error)),
            _ => (self.frames_done >= frame).then_some(Ok(())),
        }
    }

    pub(crate) fn suspend(&mut self) {
        self.availability = Availability::Asleep;
    }

    pub(crate) fn resume(&mut self) {
        self.availability = Availability::Normal;
        self.flush_requested = true;
    }

    pub(crate) fn end_turn(&mut self, outcome: Outcome<E>, now: Instant) {
        self.record_outcome(outcome, now);
        if let Owner::Worker(job) = self.owner {
            self.end_job(job, outcome, now);
        }
        let has_served_a_caller = matches!(self.owner, Owner::Caller | Owner::Worker(Job::Frame));
        // A turn that sends anything also sends all pending changes. So an overdue flush needs a
        // turn of its own only after a turn that has sent nothing.
        let is_flush_starving = matches!(outcome, Outcome::Unused | Outcome::Unsent)
            && self.flush_due().is_some_and(|due| due <= now);
        let overdue = self
            .overdue_timer(now)
            .or(is_flush_starving.then_some(Job::Flush));
        self.owner = match overdue {
            Some(job) if has_served_a_caller => Owner::Queued(job),
            _ => Owner::Nobody,
        };
    }

    fn record_outcome(&mut self, outcome: Outcome<E>, now: Instant) {
        match (outcome, &mut self.availability) {
            (_, Availability::Asleep) | (Outcome::Unused, _) => {}
            (Outcome::Unsent, _) => self.flush_requested = true,
            (Outcome::Failed(error), Availability::Outage(backoff)) => backoff.last_error = error,
            (Outcome::Failed(error), Availability::Normal) => {
                self.availability = Availability::Outage(Backoff::new(error, now));
            }
            (Outcome::Sent(activity), _) => {
                self.availability = Availability::Normal;
                let standby_due = self.standby_due.unwrap_or(now + STANDBY_DELAY);
                self.standby_due = (activity == Activity::Idle).then_some(standby_due);
                self.is_dormant = activity == Activity::Dormant;
            }
        }
    }

    fn end_job(&mut self, job: Job, outcome: Outcome<E>, now: Instant) {
        match (job, outcome) {
            (Job::Retry, _) => {
                if let Availability::Outage(backoff) = &mut self.availability {
                    backoff.retry_failed(now);
                }
            }
            (Job::Frame, _) => {
                self.frames_done = self.frames_done.next();
                if let Outcome::Failed(error) = outcome {
                    self.failed_frame = Some((self.frames_done, error));
                }
            }
            // Schedule the check again. If the outage ends before a waiting reader has noticed it,
            // that reader goes on waiting for a check.
            (Job::Check, Outcome::Failed(_)) => self.check_due = Some(now + CHECK_INTERVAL),
            (Job::Check, _) => {
                self.checks_done = self.checks_begun;
                self.next_check_allowed = now + CHECK_INTERVAL;
                self.check_due = self.check_due.and(Some(self.next_check_allowed));
            }
            (Job::Poll, _) => {
                let interval = Delta::from_millis(self.poll_ms);
                self.poll_due = (self.poll_ms != 0).then_some(now + interval);
            }
            (Job::Flush | Job::Standby, _) => {}
        }
    }
}
