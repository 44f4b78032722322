// SPDX-License-Identifier: GPL-2.0

//! Takes over a chip that a bootloader has left running, without a flicker.

use super::{Chip, State};
use crate::chip::shadow::{Shadow, REGISTERS};
use kernel::prelude::*;

impl Chip {
    /// Whether a powered chip is running. If so, reads it into `found`.
    pub(crate) fn find_running(&mut self, found: &mut Shadow) -> Result<bool> {
        match self.is_enabled() {
            // It is unconfirmed that every part answers a read there.
            Err(_) if self.bus.broadcast => return Ok(false),
            Ok(true) => {}
            other => return other,
        }
        if let Some(bit) = self.protocol.auto_increment {
            let byte = self.read_byte(bit.register())?;
            self.command(bit.register(), &[bit.insert(byte, 1)])?;
        }
        self.measure_bus()?;
        self.read_all(found).map(|()| true)
    }

    /// Has the next sync go on from `found`, if that is possible without the chip going dark.
    pub(crate) fn take_over(&mut self, found: &Shadow) -> Result {
        if self.config.family().can_hand_over(found, &self.shadow) {
            self.state = State::Running;
            self.active = true;
            self.mark_all_dirty();
            self.held = Some(KBox::new(found.clone(), GFP_KERNEL)?);
        }
        Ok(())
    }

    /// Has the coming changes to the shadow sent in the order of a handover, since they move light
    /// from one register to another. Without the memory for that, an LED may flash for a message.
    #[inline(never)] // Keeps the copy off the stack of the usual case.
    pub(crate) fn ease(&mut self) {
        if self.held.is_none() && self.shadow.dirty().is_empty() {
            self.held = KBox::new((*self.shadow).clone(), GFP_KERNEL).ok();
        }
    }

    /// Sends the steps of a handover that is due, and leaves dirty what is still to be sent.
    pub(super) fn hand_over(&mut self) -> Result {
        let Some(mut held) = self.held.take() else {
            return Ok(());
        };
        let mut step = 0;
        while self
            .config
            .family()
            .hand_over(step, &mut held, &self.shadow)
        {
            core::mem::swap(&mut self.shadow, &mut held);
            let result = self.send(0..REGISTERS);
            core::mem::swap(&mut self.shadow, &mut held);
            result?;
            step += 1;
        }
        // What was read from several chips at once is only the AND of what they hold.
        if !self.bus.broadcast {
            self.shadow.compare(&self.protocol.writable, &held);
        }
        // What is left may switch on a dot at once, which must have its new PWM by then.
        match self.shadow.dirty().is_empty() {
            true => Ok(()),
            false => self.show_now(),
        }
    }
}
