// SPDX-License-Identifier: GPL-2.0

//! The first light: the LEDs' default states, or what the bootloader has left.

use super::{faults::clear_latches, Controller, Errand, State};
use crate::{
    abstractions::{
        device::{probe_error, Notifier},
        lease::Registration,
        lock::IrqLock,
        work::Work,
    },
    bus::Bus,
    chip::{board::OutputSet, faults::Findings, kept::Kept, levels::Levels, shadow::Shadow},
    firmware::{Severity, Tree},
    hardware::Chip,
    power::Power,
    ratelimit::RateLimit,
    time::Instant,
};
use core::mem;
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::{new_condvar, new_mutex, Arc},
};

#[inline(never)] // Keeps the copy off the caller's stack.
fn nothing_kept() -> Result<KBox<Kept>> {
    let (found, leds) = (Shadow::new(), OutputSet::EMPTY);
    Ok(KBox::new(Kept { found, leds }, GFP_KERNEL)?)
}

impl Controller {
    #[inline(never)] // Keeps its temporaries off the stack for the rest of probe.
    pub(crate) fn new(
        dev: &Device<Bound>,
        tree: &mut Tree<'_>,
        bus: Bus,
        power: Power,
    ) -> Result<Arc<Self>> {
        let (config, shadow) = (tree.config, tree.configure()?);
        let (notifier, broadcast) = (Notifier::new(dev)?, bus.broadcast);
        if let (Some(vsync), Some(matrix)) = (&power.vsync, config.matrix()) {
            vsync.set_frame_time(matrix.frame_us());
        }

        let vsync = power.vsync.clone();
        let state = State {
            chip: Chip::new(bus, power, config, shadow),
            kept: None,
            findings: Findings::NONE,
            #[cfg(CONFIG_DEBUG_FS)]
            self_tested: false,
            errors: 0,
            retries: 0,
            poll_ms: 0,
            asleep: false,
            outage: None,
            last_write: Instant::now(),
            error_log: RateLimit::default(),
            reset_log: RateLimit::default(),
        };
        Arc::pin_init(
            pin_init!(Self {
                notifier,
                dev: dev.into(),
                levels <- IrqLock::new(Levels::new(tree.board())),
                gathering <- new_mutex!((), "gathering"),
                leds: mem::take(&mut tree.leds),
                channels: mem::take(&mut tree.channels),
                broadcast,
                vsync,
                errand <- new_mutex!(Errand::Done(Ok(())), "errand"),
                errand_done <- new_condvar!("errand"),
                state <- new_mutex!(state, "state"),
                config,
                flush_work <- Work::new(Self::on_flush),
                standby_work <- Work::new(Self::on_standby),
                poll_work <- Work::new(Self::on_poll),
            }),
            GFP_KERNEL,
        )
    }

    /// Brings up the chip with its LEDs in their default states.
    ///
    /// It does things in the background until the result is dropped.
    #[inline(never)] // As above.
    pub(crate) fn start(
        this: &Arc<Self>,
        dev: &Device<Bound>,
        tree: &Tree<'_>,
    ) -> Result<[Registration; 3]> {
        let works = [
            Work::enable(dev, this.clone(), |this| &this.flush_work)?,
            Work::enable(dev, this.clone(), |this| &this.standby_work)?,
            Work::enable(dev, this.clone(), |this| &this.poll_work)?,
        ];
        let failed = |why: &str, error| probe_error(dev, error, fmt!("{}", why));
        let unpowered = |error| failed("cannot power the chip", error);
        let unanswered = |error| failed("no chip answers", error);

        let state = &mut *this.state.lock();
        let leds = this.board().leds;
        if leds.iter().any(|led| led.default_brightness.is_none()) {
            let mut kept = nothing_kept()?;
            state.chip.power_on().map_err(unpowered)?;
            if state
                .chip
                .find_running(&mut kept.found)
                .map_err(unanswered)?
            {
                this.take_over(state, kept, tree).map_err(unanswered)?;
            }
        }
        if !state.chip.is_running() {
            state.chip.power_on_wiped().map_err(unpowered)?;
            this.render_all(state, |_| true);
            state.chip.sync().map_err(unanswered)?;
        }

        if let (Some(matrix), Some(byte)) = (this.detector(), state.chip.signature) {
            let (asked, lines) = (matrix.scan_lines, matrix.scanned_lines(byte));
            if lines != asked {
                dev_warn!(
                    dev,
                    "ti,scan-lines is {}, but the chip scans {}\n",
                    asked,
                    lines
                );
            }
        }
        this.note_activity(state);
        Ok(works)
    }

    /// Goes on from what the running chip in `kept` shows.
    fn take_over(&self, state: &mut State, mut kept: KBox<Kept>, tree: &Tree<'_>) -> Result {
        let (family, board) = (self.family(), self.board());
        for field in family.controls().iter().filter_map(|control| control.field) {
            state.chip.shadow.set_field(field, kept.found.field(field));
        }

        let warn = |index, why| {
            tree.log(
                index,
                Severity::Warning,
                fmt!("its light is not kept as it is: {}", why),
            );
        };
        let mut levels = self.levels();
        kept.read_back(family, board, &mut levels, |index| {
            warn(index, "it is above max-brightness");
        });
        self.levels.with(|all| *all = levels);
        for (index, led) in board.leds.iter().enumerate() {
            let images = [&kept.found, &*state.chip.shadow];
            let mut channels = board.channels_of(led).iter();
            if kept.leds.contains(index) && !channels.all(|c| family.looks_alike(c.output, images))
            {
                warn(index, "the bootloader's settings differ from the tree's");
            }
        }

        state.chip.take_over(&kept.found)?;
        state.kept = Some(kept);
        self.render_all(state, |_| true);
        state.chip.sync()?;

        // The bootloader may have lit dots that have no LED.
        self.detector()
            .map_or(Ok(()), |_| clear_latches(&mut state.chip))
    }

    /// Ends probing.
    pub(crate) fn settle(&self) {
        self.state.lock().chip.settle();
    }
}
