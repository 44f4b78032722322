// SPDX-License-Identifier: GPL-2.0

//! Takes a running chip from one register image to another, without a flash.

use super::link::Link;
use crate::{
    bus::Reads,
    model::{
        family::Family,
        shadow::{RegisterSet, Shadow, REGISTERS},
    },
};
use kernel::prelude::*;

/// An update that moves light from some registers to others, and so must be sent in steps.
pub(super) struct Handover {
    /// What the chip holds.
    hw_regs: KBox<Shadow>,
}

impl Handover {
    #[inline(never)] // Keeps the copy off the caller's stack.
    pub(super) fn new(hw_regs: &Shadow) -> Result<Self> {
        let mut hw_regs = KBox::new(hw_regs.clone(), GFP_KERNEL)?;
        hw_regs.replace_dirty(RegisterSet::EMPTY);
        Ok(Self { hw_regs })
    }

    /// Sends the steps, and leaves dirty in `wanted` what is still to be sent. After an error it
    /// can be called again.
    pub(super) fn send(
        &mut self,
        family: &dyn Family,
        link: &mut Link,
        wanted: &mut Shadow,
    ) -> Result {
        let mut step = 0;
        while family.hand_over(step, &mut self.hw_regs, wanted) {
            link.send(&mut self.hw_regs, 0..REGISTERS)?;
            step += 1;
        }
        // What was read from several chips at once is only the AND of what they hold.
        if link.bus.reads == Reads::OneChip {
            wanted.replace_dirty(wanted.differences(&link.protocol.writable, &self.hw_regs));
        }
        if wanted.dirty().is_empty() {
            return Ok(());
        }
        // What is left may switch on a dot or raise a level, which acts at once. The chip must show
        // the new PWMs by then, even if a bootloader wrote them and never pulsed VSYNC.
        link.begin_write()?;
        link.latch()
    }
}
