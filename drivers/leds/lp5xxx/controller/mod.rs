// SPDX-License-Identifier: GPL-2.0

//! One chip at run time: gets what its LEDs are given onto the bus, and keeps trying.
//!
//! A change is noted in [`Levels`] from any context. Whoever holds the [`State`] lock next takes all
//! changes that have gathered, renders them into the shadow and sends what that makes dirty.
//!
//! Lock order: a [`LedSet`](crate::leds::LedSet), `state`, `gathering`, the LED core's lock of one
//! LED, `levels`. Under `gathering` the LED core's lock is only ever tried. `errand` is taken
//! under `state`, and the locks of the EN and VSYNC lines last.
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
        board::{Board, Channel, Led},
        config::Config,
        family::{Control, Family},
        faults::Findings,
        kept::Kept,
        levels::Levels,
        lp586x::Lp586x,
    },
    hardware::Chip,
    power::Vsync,
    ratelimit::RateLimit,
    time::Instant,
};
use errand::Errand;
use kernel::{
    device::Device,
    prelude::*,
    sync::{aref::ARef, Arc, CondVar, Mutex},
};
use outage::Outage;

/// The most flushes in one run of the work, so that cancelling it never waits for long.
const ROUNDS: usize = 32;

/// What the controller's lock guards: all that needs the bus to itself.
struct State {
    chip: Chip,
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
    error_log: RateLimit,
    reset_log: RateLimit,
}

#[pin_data]
pub(crate) struct Controller {
    pub(crate) dev: ARef<Device>,
    config: Config,
    notifier: Notifier,
    leds: KVec<Led>,
    channels: KVec<Channel>,
    /// Several chips are driven as one, and their faults cannot be told apart.
    broadcast: bool,
    vsync: Option<Arc<Vsync>>,
    #[pin]
    levels: IrqLock<Levels>,
    /// Held while `levels` has part of a frame.
    #[pin]
    gathering: Mutex<()>,
    #[pin]
    state: Mutex<State>,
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
        Board {
            leds: &self.leds,
            channels: &self.channels,
        }
    }

    pub(crate) fn family(&self) -> &dyn Family {
        self.config.family()
    }

    /// The chip, if it can tell which of its LEDs are faulty.
    fn detector(&self) -> Option<&Lp586x> {
        self.config.matrix().filter(|_| !self.broadcast)
    }

    pub(crate) fn detects_faults(&self) -> bool {
        self.detector().is_some()
    }

    pub(crate) fn vsync(&self) -> Option<&Vsync> {
        self.vsync.as_deref()
    }

    /// Returns when the chip has every change, or, if the system is asleep, will get it on waking.
    pub(crate) fn flush(&self) -> Result {
        self.flush_locked(&mut self.state.lock())
    }

    fn flush_locked(&self, state: &mut State) -> Result {
        if state.asleep {
            return Ok(());
        }
        state.outage.as_mut().map_or(Ok(()), Outage::spare_try)?;
        self.sync(state)
    }

    fn sync(&self, state: &mut State) -> Result {
        self.transact(state, |state| state.chip.sync())
    }

    /// Sends changes for as long as they keep coming. Waking a worker for each message would cost
    /// a writer on another CPU more than its writes do.
    fn on_flush(&self) {
        for _ in 0..ROUNDS {
            self.levels.with(|levels| levels.is_watched = true);
            let is_reachable = self.flush_in_background();
            let has_more = self.levels.with(|levels| {
                levels.is_watched = false;
                !levels.changed.is_empty()
            });
            // The end of an outage and of a sleep both queue this work.
            if !(has_more && is_reachable) {
                return;
            }
        }
        self.flush_work.queue(0);
    }

    /// Returns whether the chip can take more at once.
    fn flush_in_background(&self) -> bool {
        let state = &mut *self.state.lock();
        self.run_errand(|is_awaited| match &state.outage {
            _ if state.asleep => Ok(()),
            Some(outage) if outage.ms_left().is_none() => self.retry(state),
            Some(outage) if !is_awaited => Err(outage.error),
            _ => self.flush_locked(state),
        });
        self.queue_retry(state);
        !state.asleep && state.outage.is_none()
    }

    fn retry(&self, state: &mut State) -> Result {
        state.retries = state.retries.wrapping_add(1);
        let result = self.sync(state);
        state.outage.iter_mut().for_each(Outage::back_off);
        result
    }

    fn queue_retry(&self, state: &State) {
        if let Some(outage) = state.outage.as_ref().filter(|_| !state.asleep) {
            self.put_off_flush(outage.ms_left().unwrap_or(0));
        }
    }

    /// Renders the changes and runs `f`, which sends them. If it fails, the chip is seen to later.
    fn transact(&self, state: &mut State, f: impl FnOnce(&mut State) -> Result) -> Result {
        if state.asleep {
            return Err(EBUSY);
        }
        let resets = state.chip.resets;
        self.render_changes(state);
        let result = f(state);
        self.conclude(state, resets, result)
    }

    /// Acts on the `result` of an access, before which the chip had reset itself `resets` times.
    fn conclude(&self, state: &mut State, resets: u32, result: Result) -> Result {
        if state.chip.resets != resets && state.reset_log.allows(1) {
            dev_warn!(self.dev, "the chip has reset itself; setting it up again\n");
        }
        match result {
            Ok(()) => self.note_success(state),
            Err(error) => self.note_failure(state, error),
        }
        self.note_activity(state);
        result
    }

    fn note_success(&self, state: &mut State) {
        if state.outage.take().is_some() {
            // Changes wait for work that is queued, and so would for the retry.
            self.flush_work.requeue(0);
        }
    }

    fn note_failure(&self, state: &mut State, error: Error) {
        state.chip.fail();
        state.errors = state.errors.wrapping_add(1);
        state.outage.get_or_insert_with(|| Outage::new(error)).error = error;
        self.queue_retry(state);
        if state.error_log.allows(1) {
            dev_err!(self.dev, "cannot reach the chip ({:?}); retrying\n", error);
        }
    }

    /// Runs `f` on a chip that is awake, up to date and has been seen to be there.
    fn inspect(&self, state: &mut State, f: impl FnOnce(&mut State) -> Result) -> Result {
        state.chip.doubt();
        self.transact(state, |state| {
            state.chip.sync_awake().and_then(|()| f(state))
        })
    }

    /// A chip-wide level.
    pub(crate) fn control(&self, control: &Control) -> u8 {
        match control.field {
            Some(field) => self.state.lock().chip.shadow.field(field),
            None => self.levels.with(|levels| levels.dimmer),
        }
    }

    /// Sets a chip-wide level, and returns when the chip has it.
    pub(crate) fn set_control(&self, control: &Control, value: u8) -> Result {
        let mut state = self.state.lock();
        match control.field {
            Some(field) => state.chip.shadow.set_field(field, value),
            None => self.dim(&mut state, value),
        }
        self.flush_locked(&mut state)
    }
}
