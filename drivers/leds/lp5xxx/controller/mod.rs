// SPDX-License-Identifier: GPL-2.0

//! One chip at run time: gets what its LEDs are given onto the bus, and keeps trying.
//!
//! A change is noted in the [`Levels`], from any context. The [`scheduler`] decides who accesses the
//! chip next, and when. The owner of that [`Turn`] takes all changes that have gathered, renders them
//! into the register shadow, and sends the registers that this makes dirty.
//!
//! `Documentation/architecture.rst` has the order of all locks.

mod autosuspend;
mod detector;
#[cfg(CONFIG_DEBUG_FS)]
mod diagnostics;
mod dispatcher;
mod error_log;
mod faults;
mod first_light;
mod panel_frame;
mod renderer;
mod scheduler;
#[cfg(CONFIG_DEBUG_FS)]
mod self_test;
mod sleep;
mod total_current;
mod turn;

pub(crate) use faults::{Report, FAULTS_FILE, OPEN_FILE, SHORT_FILE};
pub(crate) use turn::Turn;

use crate::{
    abstractions::{
        event::Signals,
        work::{Work, Worker},
    },
    bus::{Bus, Reads},
    chip::Chip,
    families::Config,
    model::{
        board::{Board, Channel, Led},
        detection::Detection,
        family::Family,
        levels::Levels,
    },
    pins::{Hold, Power, Vsync, VsyncPin},
    time::{self, Wait},
    tree::Tree,
};
use autosuspend::Autosuspend;
use dispatcher::Dispatcher;
use error_log::ErrorLog;
use faults::Faults;
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::{aref::ARef, new_mutex, Arc, Mutex},
};
use renderer::Renderer;
use total_current::TotalCurrent;

/// All that only the owner of the turn uses.
struct Hardware {
    chip: Chip,
    renderer: Renderer,
    error_log: ErrorLog,
    /// The shadow gave light when the chip was last accessed.
    was_lit: bool,
    /// The hold that a panel has passed to the work item along with the turn.
    delegated_hold: Option<Hold>,
}

#[pin_data]
pub(crate) struct Controller {
    pub(crate) dev: ARef<Device>,
    config: Config,
    leds: KVec<Led>,
    channels: KVec<Channel>,
    reads: Reads,
    vsync: Option<Arc<Vsync>>,
    /// Present if the chip can tell which of its dots are faulty.
    faults: Option<Pin<KBox<Faults>>>,
    /// Present if the chip's registers decide its current.
    total_current: Option<Pin<KBox<TotalCurrent>>>,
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
        let reads = bus.reads();
        let vsync = match vsync.zip(config.family().vsync()) {
            Some((pin, timing)) => {
                let vsync = pin.join(timing, bus.progress().clone())?;
                Some(Arc::new(vsync, GFP_KERNEL)?)
            }
            None => None,
        };
        let detects_faults = config.family().detection().is_some() && reads == Reads::OneChip;
        let faults = detects_faults.then(|| Faults::new(dev)).transpose()?;
        let total_current = config
            .family()
            .meter()
            .map(|_| TotalCurrent::new())
            .transpose()?;
        let leds = to_vec(board.leds)?;
        let channels = to_vec(board.channels)?;
        let hardware = Hardware {
            chip: Chip::new(dev, bus, power, vsync.clone(), config, tree.configure()?)?,
            renderer: Renderer::new(),
            error_log: ErrorLog::default(),
            was_lit: true,
            delegated_hold: None,
        };
        let this = pin_init!(Self {
            dev: dev.into(),
            config,
            leds,
            channels,
            reads,
            vsync,
            faults,
            total_current,
            dispatcher <- Dispatcher::new(board),
            autosuspend <- Autosuspend::new(dev.clone()),
            hardware <- new_mutex!(hardware, "hardware"),
        });
        Arc::pin_init(this, GFP_KERNEL)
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

    fn detection(&self) -> Option<(&dyn Detection, &Faults)> {
        self.family().detection().zip(self.faults.as_deref())
    }

    pub(crate) fn can_read(&self) -> bool {
        self.reads != Reads::Nothing
    }

    pub(crate) fn vsync(&self) -> Option<&Vsync> {
        self.vsync.as_deref()
    }

    /// Takes the name of each LED, or `None` for one that is not registered, for messages of faults.
    pub(crate) fn name_leds(&self, names: &mut dyn Iterator<Item = Option<&CStr>>) -> Result {
        self.faults
            .as_ref()
            .map_or(Ok(()), |faults| faults.name_leds(names))
    }

    /// What the chip's outputs draw now, averaged over a scan.
    pub(crate) fn total_microamp(&self) -> Result<u32> {
        let both = self.total_current.as_ref().zip(self.family().meter());
        let (total_current, meter) = both.ok_or(ENODEV)?;
        total_current.microamp(meter)
    }

    /// To be called after each access to `chip`.
    fn note_total_current(&self, chip: &Chip) {
        if let Some(total_current) = &self.total_current {
            total_current.update(chip);
        }
    }

    // These need no turn, and never sleep.

    pub(crate) fn with_levels<R>(&self, read: impl FnOnce(&Levels) -> R) -> R {
        self.dispatcher.with_levels(read)
    }

    /// Changes the LED with the index `led`, and has that sent together with the writes to other
    /// LEDs that follow at once. `change` returns whether anything differs.
    pub(crate) fn change_led(&self, led: usize, change: impl FnOnce(&mut Levels) -> bool) {
        self.dispatcher.change_led(led, change);
    }

    /// Changes any levels, and has them sent as soon as the turn is free.
    pub(crate) fn change_levels(&self, change: impl FnOnce(&mut Levels)) {
        self.dispatcher.change_levels(change);
    }

    pub(crate) fn poll_interval_ms(&self) -> u32 {
        self.dispatcher
            .with_scheduler(|scheduler| scheduler.poll_ms())
    }

    pub(crate) fn set_poll_interval_ms(&self, interval_ms: u32) {
        self.dispatcher
            .with_scheduler(|scheduler| scheduler.set_poll_ms(interval_ms, time::now()));
    }

    pub(crate) fn fault_report(&self) -> Result<Report> {
        Ok(self.faults.as_ref().ok_or(ENODEV)?.report())
    }

    // These wait for the chip.

    /// Waits for the turn. Fails with `EINTR` if the task is killed first.
    pub(crate) fn take_turn(&self) -> Result<Turn<'_>> {
        Turn::take(self, Signals::Fatal, || Wait::Pending)
    }

    /// Has the chip's faults read, and returns all that are known.
    pub(crate) fn check_faults(&self) -> Result<Report> {
        self.dispatcher.wait_for_check()?;
        self.fault_report()
    }
}

impl Worker for Controller {
    fn work(&self) -> &Work {
        self.dispatcher.work()
    }

    fn run(&self) {
        Turn::run_due_job(self);
    }
}
