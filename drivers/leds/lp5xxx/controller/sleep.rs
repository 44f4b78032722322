// SPDX-License-Identifier: GPL-2.0

//! Saving power: the standby of a dark LP586x, and system sleep.

use super::{Controller, Io};
use crate::{chip::board::Led, link::Link, time::Instant};
use kernel::prelude::*;

/// How long an LP586x is dark before it goes to standby.
const STANDBY_MS: u32 = 2000;

impl Controller {
    /// Starts the wait for standby anew if the chip has been written to.
    pub(super) fn note_activity(&self, io: &mut Io) {
        if io.link.take_activity() && self.model.matrix().is_some() {
            io.last_write = Instant::now();
            self.standby_work.queue(STANDBY_MS);
        }
    }

    pub(super) fn on_standby(&self) {
        let mut io = self.io.lock();
        let chip = self.family();
        if io.asleep || io.link.is_standby() || !chip.is_dark(&io.link.shadow) {
            return;
        }
        if io.outage.is_some() {
            return self.standby_work.queue(STANDBY_MS);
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
        if result.is_err() {
            self.standby_work.queue(STANDBY_MS);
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

        self.render_all(&mut io, retained);
        let result = if self.family().is_dark(&io.link.shadow) {
            io.link.power_off()
        } else {
            io.link.doubt();
            io.link.insist(Link::sync)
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
    ///
    /// `distrust` says how far what was known of the chip still holds.
    pub(crate) fn wake(&self, distrust: fn(&mut Link)) {
        let mut io = self.io.lock();
        (io.asleep, io.outage) = (false, None);
        distrust(&mut io.link);
        self.render_all(&mut io, |_| true);
        // A retry from before the sleep may still be queued, and changes would wait for it.
        self.flush_work.requeue(0);
        _ = self.flush_locked(&mut io);
        if self.model.matrix().is_some() {
            self.standby_work.queue(STANDBY_MS);
        }
        self.poll_work.queue(io.poll_ms);
    }
}
