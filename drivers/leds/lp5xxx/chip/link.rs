// SPDX-License-Identifier: GPL-2.0

//! Messages to one chip, with the VSYNC handshake around them.

use crate::{
    bus::{plan::plan, Bus},
    model::{
        family::{Protocol, ENABLE_REGISTER},
        shadow::Shadow,
    },
    pins::Vsync,
    time::sleep_us,
};
use core::ops::Range;
use kernel::{prelude::*, sync::Arc};

pub(crate) struct Link {
    pub(super) bus: Bus,
    pub(super) vsync: Option<Arc<Vsync>>,
    pub(super) protocol: Protocol,
}

impl Link {
    pub(crate) fn read(&mut self, first: usize, values: &mut [u8]) -> Result {
        self.bus.read(first, values)
    }

    pub(crate) fn read_byte(&mut self, register: usize) -> Result<u8> {
        let mut value = 0;
        self.read(register, core::slice::from_mut(&mut value))?;
        Ok(value)
    }

    /// Reads every register that can be read.
    pub(crate) fn read_all(&mut self, image: &mut Shadow) -> Result {
        for block in &self.protocol.readable {
            self.bus
                .read(block.start, image.values_mut(block.clone()))?;
        }
        Ok(())
    }

    /// Writes registers that have side effects, and so are not in the shadow.
    pub(crate) fn command(&mut self, first: usize, values: &[u8]) -> Result {
        self.bus.write(first, values)
    }

    pub(super) fn is_enabled(&mut self) -> Result<bool> {
        Ok(self.read_byte(ENABLE_REGISTER)? == self.protocol.enabled)
    }

    /// Sets Chip_EN.
    pub(super) fn enable(&mut self) -> Result {
        let result = self.command(ENABLE_REGISTER, &[self.protocol.enabled]);
        // A write that reports a failure may still have arrived.
        sleep_us(self.protocol.enable_us);
        result
    }

    /// Clears Chip_EN.
    pub(super) fn disable(&mut self) -> Result {
        self.command(ENABLE_REGISTER, &[0])
    }

    pub(super) fn detect_truncation(&mut self) -> Result {
        let longest = self
            .protocol
            .readable
            .iter()
            .max_by_key(|block| block.len());
        longest.map_or(Ok(()), |block| self.bus.detect_truncation(block.clone()))
    }

    /// Keeps the VSYNC line, if there is one, from being pulsed until [`Self::latch`].
    pub(super) fn begin_write(&self) -> Result {
        self.vsync.as_deref().map_or(Ok(()), Vsync::begin_write)
    }

    /// Returns when the chip shows what it has been sent.
    pub(crate) fn latch(&self) -> Result {
        self.vsync.as_deref().map_or(Ok(()), Vsync::latch)
    }

    /// In place of [`Self::latch`], for a chip that is off or in Mode 1.
    pub(super) fn withdraw(&self) {
        if let Some(vsync) = &self.vsync {
            vsync.withdraw();
        }
    }

    /// Sends what is dirty among `registers`. What fails to arrive, even in part, stays dirty.
    pub(super) fn send(&mut self, shadow: &mut Shadow, registers: Range<usize>) -> Result {
        let dirty = *shadow.dirty();
        for block in self.protocol.writable.clone() {
            let block = block.start.max(registers.start)..block.end.min(registers.end);
            if let Some(first) = dirty.first_member(block.clone()) {
                plan(&self.bus.wire(), &dirty, first..block.end, |burst| {
                    self.send_burst(shadow, burst)
                })?;
            }
        }
        Ok(())
    }

    fn send_burst(&mut self, shadow: &mut Shadow, burst: Range<usize>) -> Result {
        if let Some(vsync) = &self.vsync {
            // A late chip cannot hold the line, and PWMs must not be written during a pulse. So it
            // first proves, on other registers, that it would not hold up the line again.
            if vsync.late_at().is_none() {
                let wire = self.bus.wire();
                let trial = wire
                    .split(self.protocol.trial_block.clone(), wire.max_burst)
                    .next();
                trial.map_or(Ok(()), |trial| {
                    self.bus.write(trial.start, shadow.values(trial))
                })?;
                vsync.readmit();
            }
            vsync.begin_write()?;
        }
        self.bus.write(burst.start, shadow.values(burst.clone()))?;
        shadow.mark_sent(burst);
        Ok(())
    }
}
