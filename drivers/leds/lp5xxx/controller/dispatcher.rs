// SPDX-License-Identifier: GPL-2.0

//! Runs a chip's [`Scheduler`]: the lock around it, its work item, and its wait queue.
//!
//! The [`Levels`] are under the same lock. Each method that changes them also tells the scheduler,
//! so no change can be left unsent.

use super::scheduler::{Denied, Scheduler};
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

struct Pending {
    levels: Levels,
    scheduler: Scheduler<Error>,
}

#[pin_data]
pub(super) struct Dispatcher {
    #[pin]
    pending: IrqLock<Pending>,
    #[pin]
    work: Work,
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

    pub(super) fn work(&self) -> &Work {
        &self.work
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

    pub(super) fn with_levels<R>(&self, read: impl FnOnce(&Levels) -> R) -> R {
        self.pending.with(|pending| read(&pending.levels))
    }

    /// Changes the LED with the index `led` by `change`, which returns whether anything differs.
    pub(super) fn change_led(&self, led: usize, change: impl FnOnce(&mut Levels) -> bool) {
        self.update(|pending| {
            if change(&mut pending.levels) {
                pending.scheduler.note_change(led, time::now);
            }
        });
    }

    pub(super) fn change_levels(&self, change: impl FnOnce(&mut Levels)) {
        self.update(|pending| {
            change(&mut pending.levels);
            pending.scheduler.request_flush();
        });
    }

    /// For the owner of the turn: the levels, with the changes marked that it must now render.
    pub(super) fn take_changes(&self) -> Levels {
        self.pending.with(|pending| {
            pending.scheduler.changes_taken();
            pending.levels.take_changes()
        })
    }

    /// Has the waiters test their conditions again.
    pub(super) fn notify(&self) {
        self.changed.notify();
    }

    /// Waits until `result` gives one, `give_up` is done, or one of `signals` comes.
    pub(super) fn wait(
        &self,
        signals: Signals,
        result: impl Fn(&mut Scheduler<Error>) -> Option<Result>,
        mut give_up: impl FnMut() -> Wait<()>,
    ) -> Result {
        time::wait(&self.changed, signals, || {
            self.with_scheduler(&result)
                .map_or_else(&mut give_up, Wait::Done)
        })
    }

    /// Has the work item run a `Job::Check`, and waits for that.
    ///
    /// The caller may be any user, who must not be able to keep the chip busy. So the caller never
    /// has the turn itself, and any signal ends its wait, including the freezer's.
    pub(super) fn wait_for_check(&self) -> Result {
        let check = self.with_scheduler(Scheduler::request_check);
        self.wait(
            Signals::Any,
            |scheduler| Some(scheduler.check_result(check)?.map_err(Error::from)),
            || Wait::Pending,
        )
    }
}
