// SPDX-License-Identifier: GPL-2.0

//! Counts and logs a chip's failures.

use crate::{chip::Incidents, ratelimit::RateLimit};
use kernel::{device::Device, prelude::*};

/// What has happened since probe.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stats {
    pub(crate) errors: u32,
    pub(crate) retries: u32,
    pub(crate) incidents: Incidents,
}

#[derive(Default)]
pub(super) struct ErrorLog {
    stats: Stats,
    error_limit: RateLimit,
    reset_limit: RateLimit,
    repair_limit: RateLimit,
}

impl ErrorLog {
    pub(super) fn stats(&self) -> Stats {
        self.stats
    }

    pub(super) fn record_retry(&mut self, dev: &Device) {
        self.stats.retries = self.stats.retries.wrapping_add(1);
        dev_dbg!(dev, "retry {}\n", self.stats.retries);
    }

    /// `consequence` says what the driver does about `error`.
    pub(super) fn record_error(&mut self, dev: &Device, error: Error, consequence: &str) {
        self.stats.errors = self.stats.errors.wrapping_add(1);
        if self.error_limit.allows(1) {
            dev_err!(
                dev,
                "cannot reach the chip ({:?}); {}\n",
                error,
                consequence
            );
        } else {
            dev_dbg!(dev, "failed again ({:?}); {}\n", error, consequence);
        }
    }

    /// As [`Self::record_error`], when nobody will try again. Such an error is always logged.
    pub(super) fn record_last_error(&mut self, dev: &Device, error: Error) {
        self.error_limit = RateLimit::default();
        self.record_error(dev, error, "LEDs may stay lit");
    }

    /// Logs the `incidents` that are new since the last call.
    pub(super) fn record_incidents(&mut self, dev: &Device, incidents: Incidents) {
        let known = core::mem::replace(&mut self.stats.incidents, incidents);
        if incidents.resets != known.resets && self.reset_limit.allows(1) {
            dev_warn!(dev, "the chip has reset itself; setting it up again\n");
        }
        if incidents.repairs != known.repairs && self.repair_limit.allows(1) {
            dev_warn!(
                dev,
                "registers of the chip have changed; writing them again\n"
            );
        }
    }
}
