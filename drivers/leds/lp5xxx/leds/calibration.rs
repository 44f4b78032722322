// SPDX-License-Identifier: GPL-2.0

//! The `calibration` file: a byte for each byte of `frame`, which scales that channel for good.

use super::{layout::copy_from, Bytes, LedSet};
use kernel::prelude::*;

impl LedSet {
    pub(crate) fn read_calibration(&self, offset: usize, buffer: &mut [u8]) -> usize {
        let channels = 0..self.frame_size();
        self.controller
            .with_levels(|levels| copy_from(levels.calibration(channels), offset, buffer))
    }

    /// Changes the calibration from `offset` on, and returns when the chip has it.
    pub(crate) fn write_calibration(&self, offset: usize, bytes: &[u8]) -> Result {
        Bytes { offset, bytes }.fits(self.frame_size())?;
        let turn = self.controller.take_turn()?;
        turn.stage(|levels| levels.set_calibration(offset, bytes));
        turn.flush_unless_asleep()
    }
}
