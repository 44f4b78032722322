// SPDX-License-Identifier: GPL-2.0

//! Counts and logs a chip's failures.

use crate::ratelimit::RateLimit;
use kernel::{device::Device, prelude::*};

/// Since probe.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stats {
    pub(crate) errors: u32,
    pub(crate) retries: u32,
    pub(crate) resets: u32,
}

#[derive(Default)]
pub(super) struct Health {
    stats: Stats,
    error_log: RateLimit,
    reset_log: RateLimit,
}

impl Health {
    pub(super) fn stats(&self) -> Stats {
        self.stats
    }

    pub(super) fn record_retry(&mut self, dev: &Device) {
        self.stats.retries = self.stats.retries.wrapping_add(1);
        dev_dbg!(dev, "retry {}\n", self.stats.retries);
    }

    /// `consequence` says what comes of `error`.
    pub(super) fn record_error(&mut self, dev: &Device, error: Error, consequence: &str) {
        self.stats.errors = self.stats.errors.wrapping_add(1);
        if self.error_log.allows(1) {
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

    /// As [`Self::record_error`], when nobody will try again. That is always logged.
    pub(super) fn record_last_error(&mut self, dev: &Device, error: Error) {
        self.error_log = RateLimit::default();
        self.record_error(dev, error, "LEDs may stay lit");
    }

    pub(super) fn record_resets(&mut self, dev: &Device, resets: u32) {
        if core::mem::replace(&mut self.stats.resets, resets) != resets && self.reset_log.allows(1)
        {
            dev_warn!(dev, "the chip has reset itself; setting it up again\n");
        }
    }
}
