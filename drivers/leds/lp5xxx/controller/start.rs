// SPDX-License-Identifier: GPL-2.0

//! The first light: the LEDs' default states, or what the bootloader has left.

use super::{faults::clear_latches, Controller, Io, RateLimit};
use crate::{
    abstractions::{
        device::{probe_error, Notifier},
        lock::IrqLock,
        work::{Enabled, Work},
    },
    bus::Bus,
    chip::{family::Model, faults::Findings, levels::Levels, shadow::Shadow},
    link::Link,
    power::Power,
    tree::Wiring,
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::{new_mutex, Arc},
    time::Instant,
};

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
                    #[cfg(CONFIG_DEBUG_FS)]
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
    pub(crate) fn start(this: &Arc<Self>, dev: &Device<Bound>) -> Result<[Enabled<Self>; 3]> {
        let works = [
            Work::enable(dev, this.clone(), |this| &this.flush_work)?,
            Work::enable(dev, this.clone(), |this| &this.standby_work)?,
            Work::enable(dev, this.clone(), |this| &this.poll_work)?,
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
        self.detector().map_or(Ok(()), |_| clear_latches(link))
    }
}
