// SPDX-License-Identifier: GPL-2.0

//! One chip at run time: gets what its LEDs are given onto the bus, and keeps trying.
//!
//! A change is noted in [`Levels`] from any context. Whoever holds the [`Io`] lock next takes all
//! changes that have gathered, renders them into the shadow and sends what that makes dirty.
//!
//! Lock order: the LEDs of a [`Panel`](crate::panel::Panel), then `io`, then `levels`.

use crate::{
    abstractions::{
        device::{probe_error, Notifier},
        lock::IrqLock,
        work::{Enabled, Work},
    },
    bus::Bus,
    chip::{
        board::{Board, Led},
        family::{Family, Model},
        faults::Findings,
        levels::Levels,
        lp586x::Lp586x,
        shadow::{Field, Shadow},
    },
    link::{Link, LAST_TRIES},
    power::Power,
    tree::Wiring,
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::{aref::ARef, new_mutex, Arc, Mutex},
    time::{Delta, Instant, Monotonic},
};

/// The wait before a retry doubles from the first of these to the second.
const RETRY_MS: (u32, u32) = (10, 2000);

/// How long an LP586x is dark before it goes to standby.
const STANDBY_MS: u32 = 2000;

/// The least time between two messages about the same kind of trouble.
const LOG_INTERVAL: Delta = Delta::from_secs(10);

/// Lets one message through every [`LOG_INTERVAL`].
#[derive(Default)]
struct RateLimit(Option<Instant<Monotonic>>);

impl RateLimit {
    fn allows(&mut self) -> bool {
        let allowed = self.0.is_none_or(|last| last.elapsed() >= LOG_INTERVAL);
        if allowed {
            self.0 = Some(Instant::now());
        }
        allowed
    }
}

/// All that needs the bus to itself.
pub(crate) struct Io {
    pub(crate) link: Link,
    pub(crate) findings: Findings,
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
    pub(crate) notifier: Notifier,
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
    #[inline(never)] // Keeps its temporaries off the stack for the rest of probe.
    pub(crate) fn new(
        dev: &Device<Bound>,
        bus: Bus,
        power: Power,
        model: Model,
        wiring: Wiring,
    ) -> Result<Arc<Self>> {
        let broadcast = bus.broadcast;
        let mut shadow = KBox::new(Shadow::EMPTY, GFP_KERNEL)?;
        model.configure(wiring.board(), &mut shadow);

        Arc::pin_init(
            try_pin_init!(Self {
                notifier: Notifier::new(dev)?,
                dev: dev.into(),
                levels <- IrqLock::new(Levels::initial(model.family(), wiring.board(), None)),
                wiring,
                broadcast,
                io <- new_mutex!(Io {
                    link: Link::new(bus, power, model, shadow),
                    findings: Findings::NONE,
                    self_tested: false,
                    errors: 0,
                    retries: 0,
                    poll_ms: 0,
                    asleep: false,
                    retry_ms: 0,
                    last_write: Instant::now(),
                    error_log: RateLimit::default(),
                    reset_log: RateLimit::default(),
                }),
                model,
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
    pub(crate) fn start(this: &Arc<Self>) -> Result<[Enabled<Self>; 3]> {
        let dev = &this.dev;
        let works = [
            Work::enable(this.clone(), |this| &this.flush_work)?,
            Work::enable(this.clone(), |this| &this.standby_work)?,
            Work::enable(this.clone(), |this| &this.poll_work)?,
        ];

        let mut io = this.io.lock();
        io.link
            .power_on()
            .map_err(|error| probe_error(dev, error, fmt!("cannot power the chip")))?;
        this.first_light(&mut io.link)
            .map_err(|error| probe_error(dev, error, fmt!("no chip answers")))?;
        this.note_activity(&mut io);
        Ok(works)
    }

    fn first_light(&self, link: &mut Link) -> Result {
        let board = self.board();
        let keeps = board
            .leds
            .iter()
            .any(|led| led.default_brightness.is_none());
        let Some(found) = (if keeps { link.find_running()? } else { None }) else {
            return self.send_changes(link);
        };

        for control in self.family().controls() {
            link.shadow
                .set_field(control.field, found.field(control.field));
        }
        let kept = Levels::initial(self.family(), board, Some(&found));
        self.levels.with(|levels| *levels = kept);
        self.render_changes(link);
        link.take_over(found)?;

        // The bootloader may have lit dots that have no LED.
        self.detector()
            .map_or(Ok(()), |_| crate::diagnostics::clear_latches(link))
    }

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
    pub(crate) fn render_all(&self, link: &mut Link) {
        self.levels.with(|levels| levels.touch(self.board()));
        self.render_changes(link);
    }

    pub(crate) fn send_changes(&self, link: &mut Link) -> Result {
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
    pub(crate) fn transact<R>(
        &self,
        io: &mut Io,
        f: impl FnOnce(&mut Io) -> Result<R>,
    ) -> Result<R> {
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
                self.flush_work.queue(io.retry_ms);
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

    fn note_activity(&self, io: &mut Io) {
        if io.link.take_activity() && self.model.matrix().is_some() {
            io.last_write = Instant::now();
            self.standby_work.queue(STANDBY_MS);
        }
    }

    /// Sets a chip-wide level, and returns when the chip has it.
    pub(crate) fn set_control(&self, field: Field, value: u8) -> Result {
        let mut io = self.io.lock();
        io.link.shadow.set_field(field, value);
        self.flush(&mut io)
    }

    pub(crate) fn set_poll_interval(&self, interval_ms: u32) {
        let mut io = self.io.lock();
        io.poll_ms = interval_ms;
        self.poll_work.requeue(0);
    }

    // The work functions drop errors, because `transact` has logged them and arranged a retry.

    fn on_flush(&self) {
        let mut io = self.io.lock();
        if io.retry_ms != 0 && !io.asleep {
            io.retries = io.retries.wrapping_add(1);
        }
        _ = self.flush(&mut io);
    }

    fn on_standby(&self) {
        let mut io = self.io.lock();
        let Some(chip) = self.model.matrix() else {
            return;
        };
        if io.link.is_standby() || !chip.is_dark(&io.link.shadow) {
            return;
        }

        let idle_ms = u32::try_from(io.last_write.elapsed().as_millis()).unwrap_or(u32::MAX);
        if idle_ms < STANDBY_MS {
            return self.standby_work.queue(STANDBY_MS - idle_ms);
        }
        let result = self.inspect(&mut io, |io| {
            if !chip.is_dark(&io.link.shadow) {
                return Ok(());
            }
            // Nothing latches in standby, so this spares `faults` and the poll from waking the chip.
            self.collect_faults(io)?;
            io.link.standby()
        });
        if result.is_err() && !io.asleep {
            self.standby_work.queue(STANDBY_MS);
        }
    }

    fn on_poll(&self) {
        let mut io = self.io.lock();
        if io.poll_ms == 0 || io.asleep {
            return;
        }
        _ = self.check(&mut io);
        self.poll_work.queue(io.poll_ms);
    }

    /// Looks for a reset and for faults, unless the chip is in standby.
    pub(crate) fn check(&self, io: &mut Io) -> Result {
        match io.link.is_standby() {
            true => Ok(()),
            false => self.inspect(io, |io| self.collect_faults(io)),
        }
    }

    /// Darkens the LEDs that `retained` does not pick, and powers off if none is left lit.
    ///
    /// From then on changes are noted, but the bus is left alone until [`Self::wake`].
    pub(crate) fn sleep(&self, retained: fn(&Led) -> bool) {
        let mut io = self.io.lock();
        if self.detector().is_some() {
            // Powering off wipes the faults that the chip has latched.
            _ = self.check(&mut io);
        }
        io.asleep = true;

        let board = self.board();
        let mut levels = self.levels.with(|levels| *levels);
        let mut stays_lit = false;
        for (index, led) in board.leds.iter().enumerate() {
            match retained(led) {
                true => stays_lit |= levels.light(index, led).brightness != 0,
                false => levels.set_brightness(index, 0),
            }
        }

        let result = if stays_lit {
            levels.touch(board);
            levels.render(self.family(), board, &mut io.link.shadow);
            io.link.doubt();
            (1..LAST_TRIES).fold(io.link.sync(), |result, _| {
                result.or_else(|_| io.link.sync())
            })
        } else {
            io.link.power_off()
        };
        if let Err(error) = result {
            io.errors = io.errors.wrapping_add(1);
            dev_err!(
                self.dev,
                "cannot reach the chip ({:?}); LEDs may stay lit\n",
                error
            );
        }
    }

    /// Shows what the LEDs have been given, whether or not the chip kept its power.
    pub(crate) fn wake(&self) {
        let mut io = self.io.lock();
        io.asleep = false;
        io.link.doubt();
        self.render_all(&mut io.link);
        _ = self.flush(&mut io);
        self.standby_work.queue(STANDBY_MS);
        self.poll_work.queue(io.poll_ms);
    }
}
