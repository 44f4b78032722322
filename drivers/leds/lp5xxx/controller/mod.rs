// SPDX-License-Identifier: GPL-2.0

//! One chip at run time: gets what its LEDs are given onto the bus, and keeps trying.
//!
//! A change is noted in [`Levels`] from any context. Whoever holds the [`Io`] lock next takes all
//! changes that have gathered, renders them into the shadow and sends what that makes dirty.
//!
//! Lock order: the LEDs of a [`Panel`](crate::panel::Panel), then `io`, then the LED core's
//! lock of one LED, then `levels`.
//!
//! The work functions drop errors, because `transact` has logged them and arranged a retry.

#[cfg(CONFIG_DEBUG_FS)]
mod examine;
mod faults;
mod poll;
mod ratelimit;
mod sleep;
mod start;

pub(crate) use faults::SUMMARY_FILE;

use crate::{
    abstractions::{device::Notifier, lock::IrqLock, work::Work},
    chip::{
        board::Board,
        family::{Family, Model},
        faults::Findings,
        levels::Levels,
        lp586x::Lp586x,
        shadow::Field,
    },
    link::Link,
    tree::Wiring,
};
use kernel::{
    device::Device,
    prelude::*,
    sync::{aref::ARef, Mutex},
    time::{Instant, Monotonic},
};
use ratelimit::RateLimit;

/// The wait before a retry doubles from the first of these to the second.
const RETRY_MS: (u32, u32) = (10, 2000);

/// All that needs the bus to itself.
pub(crate) struct Io {
    pub(crate) link: Link,
    pub(crate) findings: Findings,
    #[cfg(CONFIG_DEBUG_FS)]
    pub(crate) self_tested: bool,
    pub(crate) errors: u32,
    pub(crate) retries: u32,
    /// 0 if the chip is not polled.
    pub(crate) poll_ms: u32,
    /// The system is suspended or shut down, and the bus must be left alone.
    asleep: bool,
    /// The wait before the retry that is due, or 0 if the last attempt went well.
    retry_ms: u32,
    last_write: Instant<Monotonic>,
    error_log: RateLimit,
    reset_log: RateLimit,
}

#[pin_data]
pub(crate) struct Controller {
    pub(crate) dev: ARef<Device>,
    pub(crate) model: Model,
    notifier: Notifier,
    wiring: Wiring,
    /// Several chips are driven as one, and their faults cannot be told apart.
    broadcast: bool,
    #[pin]
    pub(crate) levels: IrqLock<Levels>,
    #[pin]
    pub(crate) io: Mutex<Io>,
    #[pin]
    flush_work: Work<Self>,
    #[pin]
    standby_work: Work<Self>,
    #[pin]
    poll_work: Work<Self>,
}

impl Controller {
    pub(crate) fn board(&self) -> Board<'_> {
        self.wiring.board()
    }

    pub(crate) fn family(&self) -> &dyn Family {
        self.model.family()
    }

    /// The chip, if it can tell which of its LEDs are faulty.
    pub(crate) fn detector(&self) -> Option<&Lp586x> {
        self.model.matrix().filter(|_| !self.broadcast)
    }

    /// Changes levels, and has that sent as soon as the bus is free. Never sleeps.
    pub(crate) fn change(&self, f: impl FnOnce(&mut Levels)) {
        let is_first_change = self.levels.with(|levels| {
            let had_changes = levels.has_changes();
            f(levels);
            !had_changes && levels.has_changes()
        });
        if is_first_change {
            self.flush_work.requeue(0);
        }
    }

    fn render_changes(&self, link: &mut Link) {
        let changes = self.levels.with(Levels::take_changes);
        changes.render(self.family(), self.board(), &mut link.shadow);
    }

    /// Puts every LED into the shadow anew, after something else was shown.
    fn render_all(&self, link: &mut Link) {
        self.levels.with(|levels| levels.touch(self.board()));
        self.render_changes(link);
    }

    fn send_changes(&self, link: &mut Link) -> Result {
        self.render_changes(link);
        link.sync()
    }

    /// Returns when the chip has every change, or, if the system is asleep, will get it on waking.
    pub(crate) fn flush(&self, io: &mut Io) -> Result {
        match io.asleep {
            true => Ok(()),
            false => self.transact(io, |_| Ok(())),
        }
    }

    /// Brings the chip up to date and runs `f`. If either fails, the chip is seen to later.
    fn transact<R>(&self, io: &mut Io, f: impl FnOnce(&mut Io) -> Result<R>) -> Result<R> {
        if io.asleep {
            return Err(EBUSY);
        }
        let resets = io.link.resets;
        let result = self.send_changes(&mut io.link).and_then(|()| f(io));

        if io.link.resets != resets && io.reset_log.allows() {
            dev_warn!(self.dev, "the chip has reset itself; setting it up again\n");
        }
        match &result {
            Ok(_) => io.retry_ms = 0,
            Err(error) => {
                io.errors = io.errors.wrapping_add(1);
                io.retry_ms = (io.retry_ms * 2).clamp(RETRY_MS.0, RETRY_MS.1);
                if io.retry_ms == RETRY_MS.0 {
                    // The long wait of an earlier outage may still be running.
                    self.flush_work.requeue(io.retry_ms);
                } else {
                    self.flush_work.queue(io.retry_ms);
                }
                if io.error_log.allows() {
                    dev_err!(self.dev, "cannot reach the chip ({:?}); retrying\n", error);
                }
            }
        }
        self.note_activity(io);
        result
    }

    /// As [`Self::transact`], on a chip that is awake and has been seen to be there.
    pub(crate) fn inspect<R>(
        &self,
        io: &mut Io,
        f: impl FnOnce(&mut Io) -> Result<R>,
    ) -> Result<R> {
        io.link.doubt();
        self.transact(io, |io| {
            io.link.wake()?;
            io.link.sync()?;
            f(io)
        })
    }

    /// Sets a chip-wide level, and returns when the chip has it.
    pub(crate) fn set_control(&self, field: Field, value: u8) -> Result {
        let mut io = self.io.lock();
        io.link.shadow.set_field(field, value);
        self.flush(&mut io)
    }

    fn on_flush(&self) {
        let mut io = self.io.lock();
        if io.retry_ms != 0 && !io.asleep {
            io.retries = io.retries.wrapping_add(1);
        }
        _ = self.flush(&mut io);
    }
}
