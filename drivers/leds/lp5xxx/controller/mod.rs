// SPDX-License-Identifier: GPL-2.0

//! One chip at run time: gets what its LEDs are given onto the bus, and keeps trying.
//!
//! A change is noted in the [`Levels`], from any context. The [`scheduler`] decides who accesses the
//! chip next, and when. That owner of the [`Turn`] takes all changes that have gathered, renders
//! them into the register shadow, and sends what that makes dirty: see [`engine`].
//!
//! `Documentation/architecture.rst` has the order of all locks.

mod autosuspend;
mod detector;
#[cfg(CONFIG_DEBUG_FS)]
mod diagnostics;
mod dispatcher;
mod engine;
mod faults;
mod first_light;
mod health;
mod renderer;
mod scheduler;
#[cfg(CONFIG_DEBUG_FS)]
mod self_test;

pub(crate) use dispatcher::Turn;
pub(crate) use faults::{Report, FAULTS_FILE};
pub(crate) use scheduler::Generation;

use crate::{
    abstractions::{
        event::Signals,
        runtime_pm::RuntimePm,
        work::{Work, Worker},
    },
    bus::{Bus, Reads},
    chip::Chip,
    fwnode::Tree,
    model::{
        board::{Board, Channel, Led},
        config::Config,
        family::Family,
        levels::{Control, Levels},
    },
    pins::{Power, Vsync, VsyncPin},
    time::{self, Wait},
};
use autosuspend::Autosuspend;
use dispatcher::Dispatcher;
use engine::{Engine, Hardware};
use faults::Faults;
use first_light::FirstLight;
use health::Health;
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::{aref::ARef, new_mutex, Arc, Mutex},
};
use renderer::{Filter, Renderer};
use scheduler::{Denied, Job, Scheduler};

#[pin_data]
pub(crate) struct Controller {
    pub(crate) dev: ARef<Device>,
    config: Config,
    leds: KVec<Led>,
    channels: KVec<Channel>,
    reads: Reads,
    vsync: Option<Arc<Vsync>>,
    /// If the chip can tell which of its dots are faulty.
    faults: Option<Pin<KBox<Faults>>>,
    #[pin]
    dispatcher: Dispatcher,
    #[pin]
    autosuspend: Autosuspend,
    /// Only the owner of the turn locks this, so nobody ever waits for it.
    #[pin]
    hardware: Mutex<Hardware>,
}

fn to_vec<T: Clone>(elements: &[T]) -> Result<KVec<T>> {
    let mut vec = KVec::with_capacity(elements.len(), GFP_KERNEL)?;
    vec.extend_from_slice(elements, GFP_KERNEL)?;
    Ok(vec)
}

impl Controller {
    #[inline(never)] // Keeps its temporaries off the stack for the rest of probe.
    pub(crate) fn new(
        dev: &Device<Bound>,
        tree: &Tree<'_>,
        bus: Bus,
        power: Power,
        vsync: Option<VsyncPin>,
    ) -> Result<Arc<Self>> {
        let config = tree.config;
        let board = tree.board();
        let reads = bus.reads;
        let vsync = match vsync.zip(config.matrix()) {
            Some((pin, matrix)) => {
                let vsync = pin.join(matrix.frame_time(), bus.monitor.clone())?;
                Some(Arc::new(vsync, GFP_KERNEL)?)
            }
            None => None,
        };
        let detects_faults = config.matrix().is_some() && reads == Reads::OneChip;
        let faults = detects_faults.then(|| Faults::new(dev)).transpose()?;
        let leds = to_vec(board.leds)?;
        let channels = to_vec(board.channels)?;
        let hardware = Hardware {
            chip: Chip::new(dev, bus, power, vsync.clone(), config, tree.configure()?),
            renderer: Renderer::new(),
            health: Health::default(),
            was_lit: true,
        };
        let this = pin_init!(Self {
            dev: dev.into(),
            config,
            leds,
            channels,
            reads,
            vsync,
            faults,
            dispatcher <- Dispatcher::new(board),
            autosuspend <- Autosuspend::new(dev.clone()),
            hardware <- new_mutex!(hardware, "hardware"),
        });
        Arc::pin_init(this, GFP_KERNEL)
    }

    /// Brings up the chip, before its LEDs are registered.
    #[inline(never)] // As above.
    pub(crate) fn light_up(&self, tree: &Tree<'_>) -> Result {
        let mut engine = self.engine(self.dispatcher.take_turn()?);
        let mut levels = self.levels();
        let Hardware { chip, renderer, .. } = &mut *engine.hardware;
        FirstLight {
            dev: &self.dev,
            tree,
            chip,
            renderer,
            levels: &mut levels,
            detects_faults: self.detects_faults(),
        }
        .run()?;
        self.dispatcher.with_levels(|current| *current = levels);
        // There is nothing left to send, but this tells runtime PM and the standby timer.
        engine.flush()
    }

    pub(crate) fn probe_done(&self) -> Result {
        self.engine(self.dispatcher.take_turn()?)
            .hardware
            .chip
            .probe_done();
        Ok(())
    }

    fn engine<'a>(&'a self, turn: Turn<'a>) -> Engine<'a> {
        Engine {
            hardware: self.hardware.lock(),
            turn,
            dev: &self.dev,
            config: &self.config,
            board: self.board(),
            dispatcher: &self.dispatcher,
            autosuspend: &self.autosuspend,
            faults: self.faults.as_deref(),
        }
    }

    pub(crate) fn board(&self) -> Board<'_> {
        Board {
            leds: &self.leds,
            channels: &self.channels,
        }
    }

    pub(crate) fn family(&self) -> &dyn Family {
        self.config.family()
    }

    pub(crate) fn detects_faults(&self) -> bool {
        self.faults.is_some()
    }

    pub(crate) fn can_read(&self) -> bool {
        self.reads != Reads::Nothing
    }

    pub(crate) fn vsync(&self) -> Option<&Vsync> {
        self.vsync.as_deref()
    }

    // Changes. None of these sleeps.

    pub(crate) fn levels(&self) -> Levels {
        self.dispatcher.with_levels(|levels| levels.clone())
    }

    /// Changes the LED with the index `led`, and has that sent. `change` returns whether anything
    /// differs.
    pub(crate) fn change_led(&self, led: usize, change: impl FnOnce(&mut Levels) -> bool) {
        self.dispatcher.change_led(led, change);
    }

    /// Changes levels as part of a frame. The caller then flushes, or calls [`Self::request_flush`].
    pub(crate) fn stage(&self, change: impl FnOnce(&mut Levels)) {
        self.dispatcher.with_levels(change);
    }

    pub(crate) fn request_flush(&self) {
        self.dispatcher.with_scheduler(Scheduler::request_flush);
    }

    pub(crate) fn control(&self, control: Control) -> u8 {
        self.dispatcher
            .with_levels(|levels| levels.controls.get(control))
    }

    pub(crate) fn poll_interval_ms(&self) -> u32 {
        self.dispatcher
            .with_scheduler(|scheduler| scheduler.poll_ms())
    }

    pub(crate) fn set_poll_interval_ms(&self, interval_ms: u32) {
        self.dispatcher
            .with_scheduler(|scheduler| scheduler.set_poll_ms(interval_ms, time::now()));
    }

    // Callers that wait for the chip. A fatal signal ends each of these waits.

    pub(crate) fn take_turn(&self) -> Result<Turn<'_>> {
        self.dispatcher.take_turn()
    }

    /// Returns when the chip shows every change. After an error, they are sent later.
    pub(crate) fn flush(&self, turn: Turn<'_>) -> Result {
        self.engine(turn).flush()
    }

    /// As [`Self::flush`], but while the system is asleep it is enough that the chip will be sent
    /// the changes on waking.
    pub(crate) fn sync(&self, turn: Turn<'_>) -> Result {
        match self
            .dispatcher
            .with_scheduler(|scheduler| scheduler.denial())
        {
            Some(Denied::Asleep) => Ok(()),
            _ => self.flush(turn),
        }
    }

    pub(crate) fn set_control(&self, control: Control, value: u8) -> Result {
        let turn = self.take_turn()?;
        self.stage(|levels| *levels.controls.get_mut(control) = value);
        self.sync(turn)
    }

    /// Has the chip's faults read, and returns all that are known.
    pub(crate) fn check_faults(&self) -> Result<Report> {
        self.dispatcher.wait_for_check()?;
        self.fault_report()
    }

    pub(crate) fn fault_report(&self) -> Result<Report> {
        Ok(self.faults.as_ref().ok_or(ENODEV)?.report())
    }

    #[cfg(CONFIG_DEBUG_FS)]
    pub(crate) fn diagnostics(&self) -> Result<diagnostics::Diagnostics<'_>> {
        Ok(diagnostics::Diagnostics(self.engine(self.take_turn()?)))
    }

    // A chip's part in the frame of a panel, which waits for no member that is late.

    /// Ends a wait with an error once the line counts this chip as late: see `pins::vsync::line`.
    fn give_up_if_late(&self) -> Wait<()> {
        match self.vsync().and_then(Vsync::late_at) {
            Some(deadline) => Wait::Until(deadline),
            None => {
                let denial = self
                    .dispatcher
                    .with_scheduler(|scheduler| scheduler.denial());
                Wait::Done(Err(denial.map_or(ETIMEDOUT, Error::from)))
            }
        }
    }

    /// As [`Self::take_turn`]. If the chip is or becomes late, fails with its last error.
    pub(crate) fn take_turn_unless_late(&self) -> Result<Turn<'_>> {
        if let Wait::Done(Err(error)) = self.give_up_if_late() {
            return Err(error);
        }
        self.dispatcher
            .take_turn_unless(Signals::Fatal, || self.give_up_if_late())
    }

    /// Renders the changes for [`Self::delegate`], if the chip may be accessed.
    pub(crate) fn prepare<'a>(&'a self, turn: Turn<'a>) -> Result<Turn<'a>> {
        let mut engine = self.engine(turn);
        engine.render();
        engine.turn.request_access()?;
        Ok(engine.turn)
    }

    /// Has the work item send what [`Self::prepare`] has rendered, so that chips on different buses
    /// are written side by side.
    pub(crate) fn delegate(&self, turn: Turn<'_>) -> Generation {
        turn.delegate()
    }

    /// Returns when a pulse has latched what was delegated, or the chip has failed or become late.
    pub(crate) fn wait_for_frame(&self, frame: Generation) -> Result {
        self.dispatcher
            .wait_for_frame(frame, || self.give_up_if_late())
    }

    // System sleep, shutdown and unbinding, which no signal may cut short.

    fn with_engine(&self, f: impl FnOnce(&mut Engine<'_>)) {
        if let Ok(turn) = self
            .dispatcher
            .take_turn_unless(Signals::None, || Wait::Pending)
        {
            f(&mut self.engine(turn));
        }
    }

    /// Darkens the LEDs that `retained` does not pick, and leaves the bus alone from then on.
    pub(crate) fn suspend(&self, retained: Filter) {
        self.with_engine(|engine| engine.suspend(retained));
    }

    /// Shows what the LEDs have been given, whether or not the chip kept its power.
    pub(crate) fn resume(&self) {
        self.with_engine(|engine| engine.resume(Chip::mark_maybe_reset));
    }

    /// As [`Self::resume`], after other software has had the chip and its pins.
    pub(crate) fn restore(&self) {
        self.with_engine(|engine| engine.resume(Chip::invalidate));
    }
}

impl Worker for Controller {
    fn work(&self) -> &Work {
        &self.dispatcher.work
    }

    fn run(&self) {
        let Some((job, turn)) = self.dispatcher.begin_job() else {
            return;
        };
        let mut engine = self.engine(turn);
        // A failure has been logged, and the end of the turn schedules its retry.
        _ = match job {
            Job::Flush => engine.flush(),
            Job::Retry => {
                engine.hardware.health.record_retry(&self.dev);
                engine.flush()
            }
            Job::Frame => engine.send(),
            Job::Check => engine.check(|_| Ok(())),
            Job::Poll => engine.check(Chip::verify),
            Job::Standby => engine.standby(),
        };
    }
}

impl RuntimePm for Controller {
    fn runtime_suspend(&self) -> Result {
        let unless_needed = || {
            if self.autosuspend.is_needed() {
                Wait::Done(Err(EBUSY))
            } else {
                Wait::Pending
            }
        };
        let turn = self
            .dispatcher
            .take_turn_unless(Signals::None, unless_needed)?;
        if self.autosuspend.is_needed() {
            return Err(EBUSY);
        }
        self.engine(turn).power_down();
        Ok(())
    }

    fn runtime_resume(&self) {
        if self.autosuspend.set_resumed() {
            self.request_flush();
        }
    }
}
