// SPDX-License-Identifier: GPL-2.0

//! Messages to one chip. Every write takes a [`Hold`] on the chip's VSYNC line.

use super::sequencer::BurstTarget;
use crate::{
    bus::{plan::Wire, Bus},
    model::{
        image::Image,
        protocol::{Command, Protocol},
    },
    pins::{Hold, Vsync},
    time::sleep_us,
};
use core::ops::Range;
use kernel::{prelude::*, sync::Arc};

pub(super) struct Link {
    bus: Bus,
    vsync: Option<Arc<Vsync>>,
}

impl Link {
    pub(super) fn new(bus: Bus, vsync: Option<Arc<Vsync>>) -> Self {
        Self { bus, vsync }
    }

    pub(super) fn bus(&self) -> &Bus {
        &self.bus
    }

    pub(super) fn vsync(&self) -> Option<&Vsync> {
        self.vsync.as_deref()
    }

    pub(super) fn hold(&self) -> Hold {
        Hold::new(self.vsync.as_ref())
    }

    pub(super) fn writer<'a>(&'a mut self, protocol: &'a Protocol, hold: &'a Hold) -> Writer<'a> {
        Writer {
            bus: &mut self.bus,
            protocol,
            hold,
        }
    }

    pub(super) fn read(&mut self, first: usize, values: &mut [u8]) -> Result {
        self.bus.read(first, values)
    }

    pub(super) fn read_byte(&mut self, register: usize) -> Result<u8> {
        let mut value = 0;
        self.read(register, core::slice::from_mut(&mut value))?;
        Ok(value)
    }

    /// See [`Bus::detect_truncation`].
    pub(super) fn detect_truncation(&mut self, protocol: &Protocol) -> Result {
        let longest = protocol.readable.iter().max_by_key(|block| block.len());
        longest.map_or(Ok(()), |block| self.bus.detect_truncation(block.clone()))
    }
}

/// Writes to a chip whose VSYNC line is held.
///
/// The line ignores the hold of a late chip, so that a broken bus cannot stall the other chips
/// again and again. Before a late chip is sent anything that a pulse could show, it must pass a
/// *bus test*. That is a harmless write, whose success proves that the bus works again.
pub(super) struct Writer<'a> {
    bus: &'a mut Bus,
    protocol: &'a Protocol,
    hold: &'a Hold,
}

impl Writer<'_> {
    /// Writes registers that are not PWMs, and so need no bus test.
    pub(super) fn write_raw(&mut self, first: usize, values: &[u8]) -> Result {
        self.hold.begin_write()?;
        self.bus.write(first, values)
    }

    pub(super) fn command(&mut self, command: Command) -> Result {
        let result = self.write_raw(command.register, &[command.value]);
        // A write that reports a failure may still have arrived, so the wait applies in any case.
        sleep_us(command.wait_us);
        result
    }

    /// Sets Chip_EN. From then on, a pulse would show whatever a reset has left in the PWMs.
    pub(super) fn enable(&mut self) -> Result {
        // The chip may be in standby, where Chip_EN is the only register that takes a bus test.
        let enable = self.protocol.enable;
        self.hold
            .readmit_if_late(|| self.bus.write(enable.register, &[0]))?;
        self.command(enable)
    }

    /// Clears Chip_EN.
    pub(super) fn disable(&mut self) -> Result {
        self.write_raw(self.protocol.enable.register, &[0])
    }

    /// The bus test of a running chip. It is as long as a frame, because some adapters fail only on
    /// long messages.
    pub(super) fn test_bus_if_late(&mut self, in_chip: &Image) -> Result {
        self.hold.readmit_if_late(|| {
            let wire = self.bus.wire();
            let registers = self.protocol.bus_test_registers.clone();
            let first_burst = wire.split(registers, wire.max_burst).next();
            first_burst.map_or(Ok(()), |burst| {
                self.bus.write(burst.start, in_chip.values(burst))
            })
        })
    }
}

impl BurstTarget for Writer<'_> {
    type Error = Error;

    fn wire(&self) -> Wire {
        self.bus.wire()
    }

    fn write(&mut self, burst: Range<usize>, step: &Image, in_chip: &Image) -> Result {
        self.test_bus_if_late(in_chip)?;
        self.write_raw(burst.start, step.values(burst))
    }
}
