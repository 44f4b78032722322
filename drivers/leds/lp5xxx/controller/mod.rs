// SPDX-License-Identifier: GPL-2.0

//! One chip at run time: gets what its LEDs are given onto the bus, and keeps trying.
//!
//! A change is noted in [`Levels`] from any context. Whoever holds the [`Io`] lock next takes all
//! changes that have gathered, renders them into the shadow and sends what that makes dirty.
//!
//! Lock order: a [`LedSet`](crate::leds::LedSet), `io`, `gathering`, the LED core's lock of one
//! LED, `levels`. Under `gathering` the LED core's lock is only ever tried. `errand` is taken
//! under `io`, and the locks of the EN and VSYNC lines last.
//!
//! The work functions drop errors, because `transact` has logged them and arranged a retry.

mod errand;
#[cfg(CONFIG_DEBUG_FS)]
mod examine;
mod faults;
mod outage;
mod poll;
mod render;
mod sleep;
mod start;

pub(crate) use faults::SUMMARY_FILE;

use crate::{
    abstractions::{device::Notifier, lock::IrqLock, work::Work},
    chip::{
        board::Board,
        family::{Control, Family},
        faults::Findings,
        kept::Kept,
        levels::Levels,
        lp586x::Lp586x,
        model::Model,
    },
    link::Link,
    power::Vsync,
    ratelimit::RateLimit,
    time::Instant,
    tree::Wiring,
};
use errand::Errand;
use kernel::{
    device::Device,
    prelude::*,
    sync::{aref::ARef, Arc, CondVar, Mutex},
};
use outage::Outage;

/// All that needs the bus to itself.
struct Io {
    link: Link,
    kept: Option<KBox<Kept>>,
    findings: Findings,
    /// The findings go back to a self-test that ran to its end.
    #[cfg(CONFIG_DEBUG_FS)]
    self_tested: bool,
    errors: u32,
    retries: u32,
    /// 0 if the chip is not polled.
    poll_ms: u32,
    /// The system is suspended or shut down, and the bus must be left alone.
    asleep: bool,
    /// While there is one, and the system is awake, `flush_work` is queued for its retry.
    outage: Option<Outage>,
    last_write: Instant,
    error_log: RateLimit<1>,
    reset_log: RateLimit<1>,
}

#[pin_data]
pub(crate) struct Controller {
    pub(crate) dev: ARef<Device>,
    model: Model,
    notifier: Notifier,
    wiring: Wiring,
    /// Several chips are driven as one, and their faults cannot be told apart.
    broadcast: bool,
    vsync: Option<Arc<Vsync>>,
    #[pin]
    levels: IrqLock<Levels>,
    /// Held while `levels` has part of a frame.
    #[pin]
    gathering: Mutex<()>,
    #[pin]
    io: Mutex<Io>,
    #[pin]
    errand: Mutex<Errand>,
    #[pin]
    errand_done: CondVar,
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

    pub(crate) fn vsync(&self) -> Option<&Vsync> {
        self.vsync.as_deref()
    }

    /// Returns when the chip has every change, or, if the system is asleep, will get it on waking.
    pub(crate) fn flush(&self) -> Result {
        self.flush_locked(&mut self.io.lock())
    }

    fn flush_locked(&self, io: &mut Io) -> Result {
        if io.asleep {
            return Ok(());
        }
        io.outage.as_mut().map_or(Ok(()), Outage::spare_try)?;
        self.transact(io, |io| io.link.sync())
    }

    fn on_flush(&self) {
        let io = &mut *self.io.lock();
        self.run_errand(|is_awaited| match &io.outage {
            _ if io.asleep => Ok(()),
            Some(outage) if outage.ms_left().is_none() => self.retry(io),
            Some(outage) if !is_awaited => Err(outage.error),
            _ => self.flush_locked(io),
        });
        self.queue_retry(io);
    }

    fn retry(&self, io: &mut Io) -> Result {
        io.retries = io.retries.wrapping_add(1);
        let result = self.transact(io, |io| io.link.sync());
        io.outage.iter_mut().for_each(Outage::back_off);
        result
    }

    fn queue_retry(&self, io: &Io) {
        if let Some(outage) = io.outage.as_ref().filter(|_| !io.asleep) {
            self.put_off_flush(outage.ms_left().unwrap_or(0));
        }
    }

    /// Renders the changes and runs `f`, which sends them. If it fails, the chip is seen to later.
    fn transact<R>(&self, io: &mut Io, f: impl FnOnce(&mut Io) -> Result<R>) -> Result<R> {
        if io.asleep {
            return Err(EBUSY);
        }
        let resets = io.link.resets;
        self.render_changes(io);
        let result = f(io);

        if io.link.resets != resets && io.reset_log.allows() {
            dev_warn!(self.dev, "the chip has reset itself; setting it up again\n");
        }
        match &result {
            Ok(_) => self.note_success(io),
            Err(error) => self.note_failure(io, *error),
        }
        self.note_activity(io);
        result
    }

    fn note_success(&self, io: &mut Io) {
        if io.outage.take().is_some() {
            // Changes wait for work that is queued, and so would for the retry.
            self.flush_work.requeue(0);
        }
    }

    fn note_failure(&self, io: &mut Io, error: Error) {
        io.link.fail();
        io.errors = io.errors.wrapping_add(1);
        io.outage.get_or_insert_with(|| Outage::new(error)).error = error;
        self.queue_retry(io);
        if io.error_log.allows() {
            dev_err!(self.dev, "cannot reach the chip ({:?}); retrying\n", error);
        }
    }

    /// Runs `f` on a chip that is awake, up to date and has been seen to be there.
    fn inspect<R>(&self, io: &mut Io, f: impl FnOnce(&mut Io) -> Result<R>) -> Result<R> {
        io.link.doubt();
        self.transact(io, |io| io.link.sync_awake().and_then(|()| f(io)))
    }

    /// A chip-wide level.
    pub(crate) fn control(&self, control: &Control) -> u8 {
        match control.field {
            Some(field) => self.io.lock().link.shadow.field(field),
            None => self.levels.with(|levels| levels.dimmer),
        }
    }

    /// Sets a chip-wide level, and returns when the chip has it.
    pub(crate) fn set_control(&self, control: &Control, value: u8) -> Result {
        let mut io = self.io.lock();
        match control.field {
            Some(field) => io.link.shadow.set_field(field, value),
            None => self.dim(&mut io, value),
        }
        self.flush_locked(&mut io)
    }
}
