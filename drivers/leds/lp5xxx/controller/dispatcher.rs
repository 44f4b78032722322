// SPDX-License-Identifier: GPL-2.0

//! Runs a chip's [`Scheduler`]: the lock around it, its work item, and the waits for a [`Turn`].

use super::scheduler::{Denied, Generation, Job, Outcome, Scheduler};
use crate::{
    abstractions::{
        event::{Event, Signals},
        lock::IrqLock,
        work::Work,
    },
    model::{board::Board, levels::Levels},
    time::{self, Wait},
};
use kernel::{prelude::*, static_lock_class};

/// Under one lock, so that no change is ever noted without being scheduled.
struct Pending {
    levels: Levels,
    scheduler: Scheduler<Error>,
}

#[pin_data]
pub(super) struct Dispatcher {
    #[pin]
    pending: IrqLock<Pending>,
    #[pin]
    pub(super) work: Work,
    /// Notified when a turn has ended, or a waiter has left the queue.
    #[pin]
    changed: Event,
}

impl From<Denied<Error>> for Error {
    fn from(denied: Denied<Error>) -> Self {
        match denied {
            Denied::Asleep => EBUSY,
            Denied::Outage(error) => error,
        }
    }
}

impl Dispatcher {
    pub(super) fn new(board: Board<'_>) -> impl PinInit<Self> {
        let pending = Pending {
            levels: Levels::new(board),
            scheduler: Scheduler::new(board.leds.len()),
        };
        pin_init!(Self {
            pending <- IrqLock::new(pending, c"pending", static_lock_class!()),
            work <- Work::new(),
            changed <- Event::new(),
        })
    }

    /// Runs `f` with the lock held, and then sets the work item for whatever is due. Never sleeps.
    fn update<R>(&self, f: impl FnOnce(&mut Pending) -> R) -> R {
        self.pending.with(|pending| {
            let result = f(pending);
            if let Some(due) = pending.scheduler.take_wakeup() {
                self.work.schedule_at(due.0);
            }
            result
        })
    }

    pub(super) fn with_scheduler<R>(&self, f: impl FnOnce(&mut Scheduler<Error>) -> R) -> R {
        self.update(|pending| f(&mut pending.scheduler))
    }

    /// Reads the levels, or changes them for a caller that then flushes or asks for a flush.
    pub(super) fn with_levels<R>(&self, f: impl FnOnce(&mut Levels) -> R) -> R {
        self.pending.with(|pending| f(&mut pending.levels))
    }

    /// Changes the LED with the index `led` by `change`, which returns whether anything differs.
    pub(super) fn change_led(&self, led: usize, change: impl FnOnce(&mut Levels) -> bool) {
        self.update(|pending| {
            if change(&mut pending.levels) {
                pending.scheduler.note_change(led, time::now);
            }
        });
    }

    /// Has the waiters look again, since something that their `give_up` tests has changed.
    pub(super) fn notify(&self) {
        self.changed.notify();
    }

    /// Waits for the turn. Fails if one of `signals` comes, or `give_up` is done with an error.
    pub(super) fn take_turn_unless(
        &self,
        signals: Signals,
        mut give_up: impl FnMut() -> Wait<()>,
    ) -> Result<Turn<'_>> {
        let ticket = self.with_scheduler(Scheduler::join_queue);
        let result = time::wait(&self.changed, signals, || {
            if self.with_scheduler(|scheduler| scheduler.begin_turn(ticket)) {
                Wait::Done(Ok(()))
            } else {
                give_up()
            }
        });
        if let Err(error) = result {
            self.with_scheduler(|scheduler| scheduler.leave_queue(ticket));
            self.notify();
            return Err(error);
        }
        Ok(Turn::new(self))
    }

    /// Waits for the turn. Fails with `EINTR` if the task is killed first.
    pub(super) fn take_turn(&self) -> Result<Turn<'_>> {
        self.take_turn_unless(Signals::Fatal, || Wait::Pending)
    }

    /// For the work item: the turn, if a job is due.
    pub(super) fn begin_job(&self) -> Option<(Job, Turn<'_>)> {
        let job = self.with_scheduler(|scheduler| scheduler.begin_job(time::now()))?;
        Some((job, Turn::new(self)))
    }

    /// Waits for the result of [`Turn::delegate`], unless `give_up` is done first.
    pub(super) fn wait_for_frame(
        &self,
        frame: Generation,
        mut give_up: impl FnMut() -> Wait<()>,
    ) -> Result {
        time::wait(&self.changed, Signals::Fatal, || {
            let result = self.with_scheduler(|scheduler| scheduler.frame_result(frame));
            result.map_or_else(&mut give_up, Wait::Done)
        })
    }

    /// Has the work item run a [`Job::Check`], and waits for that. The caller may be any user, so
    /// it never has the turn itself, and any signal ends its wait, the freezer's too.
    pub(super) fn wait_for_check(&self) -> Result {
        let check = self.with_scheduler(Scheduler::request_check);
        time::wait(&self.changed, Signals::Any, || {
            match self.with_scheduler(|scheduler| scheduler.check_result(check)) {
                Some(result) => Wait::Done(result.map_err(Error::from)),
                None => Wait::Pending,
            }
        })
    }
}

/// The right to access one chip, until this is dropped.
#[must_use]
pub(crate) struct Turn<'a> {
    dispatcher: &'a Dispatcher,
    /// What the scheduler is told, or `None` if the work item has been given the turn.
    outcome: Option<Outcome<Error>>,
}

impl<'a> Turn<'a> {
    fn new(dispatcher: &'a Dispatcher) -> Self {
        Self {
            dispatcher,
            outcome: Some(Outcome::Unused),
        }
    }

    /// The levels, with the changes marked that the owner must now render.
    pub(super) fn take_changes(&mut self) -> Levels {
        // Until the owner reports otherwise, they have not been sent.
        self.set_outcome(Outcome::Unsent);
        self.dispatcher.pending.with(|pending| {
            pending.scheduler.changes_taken();
            pending.levels.take_changes()
        })
    }

    pub(super) fn request_access(&mut self) -> Result<(), Denied<Error>> {
        self.dispatcher.with_scheduler(Scheduler::request_access)
    }

    pub(super) fn set_outcome(&mut self, outcome: Outcome<Error>) {
        self.outcome = Some(outcome);
    }

    /// Has the work item send what has been rendered.
    pub(super) fn delegate(mut self) -> Generation {
        self.outcome = None;
        self.dispatcher.with_scheduler(Scheduler::delegate)
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        if let Some(outcome) = self.outcome {
            self.dispatcher
                .with_scheduler(|scheduler| scheduler.end_turn(outcome, time::now()));
            self.dispatcher.notify();
        }
    }
}
