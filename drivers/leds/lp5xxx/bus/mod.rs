// SPDX-License-Identifier: GPL-2.0

//! The way to one chip's registers, in messages that the adapter takes.

mod limit;
pub(crate) mod plan;
mod port;
mod progress;

pub(crate) use progress::BusProgress;

#[cfg(CONFIG_I2C = "y")]
use crate::abstractions::i2c;
#[cfg(CONFIG_SPI_MASTER)]
use crate::abstractions::spi;
use crate::{abstractions::device::probe_error, families::Part, model::bug::OrBug};
use core::ops::Range;
use kernel::{
    device::{Core, Device},
    prelude::*,
    sync::{aref::ARef, Arc},
};
use limit::Limit;
use plan::{Wire, MAX_BLOCK};
use port::Port;

/// The longest I2C message, with its register number. hid-cp2112 cuts a length to 8 bits, and
/// reports success for what is left.
#[cfg(CONFIG_I2C = "y")]
const MAX_I2C_MESSAGE: usize = 255;

/// Who answers a read of the registers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reads {
    OneChip,
    /// Several chips listen. If they answer at all, a read gives the AND of their answers.
    Broadcast,
    /// The board has no MISO line.
    Nothing,
}

pub(crate) struct Bus {
    dev: ARef<Device>,
    port: Port,
    wire: Wire,
    write_limit: Limit,
    read_limit: Limit,
    reads: Reads,
    progress: Arc<BusProgress>,
}

impl Bus {
    #[cfg(CONFIG_I2C = "y")]
    pub(crate) fn i2c(client: &kernel::i2c::I2cClient<Core<'_>>, part: &Part) -> Result<Self> {
        let dev: &Device = client.as_ref();
        let protocol = part.config.family().protocol();
        let address = i2c::address(client);
        let count = protocol.i2c_addresses;
        if address.checked_rem(count) != Some(0) {
            let part = part.name;
            return Err(probe_error(
                dev,
                EINVAL,
                format_args!(
                "reg {address:#04x} is not an address of {part}: it must be a multiple of {count}"
            ),
            ));
        }

        let port = i2c::Registers::new(client, count, MAX_I2C_MESSAGE - 1).map_err(|error| {
            if error == EOPNOTSUPP {
                probe_error(dev, error, fmt!("the adapter cannot access registers"))
            } else {
                probe_error(
                    dev,
                    error,
                    format_args!("cannot claim {count} addresses from {address:#04x}"),
                )
            }
        })?;

        let listener = progress::Listener {
            adapter_id: i2c::adapter_id(client),
            broadcast_address: protocol.i2c_broadcast,
            address,
        };
        let progress = BusProgress::new(dev, i2c::root_adapter_id(client), Some(listener))?;
        if let Some(other) = progress.overlapping_address() {
            dev_warn!(
                dev,
                "{}: a broadcast also reaches a chip that has its own node, so the last write may not win\n",
                format_args!("reg {address:#04x} overlaps {other:#04x}")
            );
        }

        Ok(Self {
            dev: dev.into(),
            wire: Wire::i2c(port.max_write()),
            write_limit: Limit::new(port.max_write()),
            read_limit: Limit::new(port.max_read()),
            reads: if address == protocol.i2c_broadcast {
                Reads::Broadcast
            } else {
                Reads::OneChip
            },
            port: Port::I2c(port),
            progress,
        })
    }

    #[cfg(CONFIG_SPI_MASTER)]
    pub(crate) fn spi(spi: &spi::Device<Core<'_>>, part: &Part) -> Result<Self> {
        let dev: &Device = spi.as_ref();
        let framing = part.config.family().protocol().spi.ok_or(ENODEV)?;
        let max_hz = framing.max_hz;
        let hz = spi.limit_speed(max_hz).map_err(|error| {
            probe_error(dev, error, fmt!("cannot slow the clock to {} Hz", max_hz))
        })?;
        let property = c"spi-max-frequency";
        if hz > max_hz && dev.fwnode().is_some_and(|n| n.property_present(property)) {
            dev_warn!(dev, "spi-max-frequency {} is clamped to {}\n", hz, max_hz);
        }

        let port = spi::Port::new(spi, port::SPI_HEADER + MAX_BLOCK)?;
        let max = port.max_message().saturating_sub(port::SPI_HEADER);
        if max == 0 {
            let reason = fmt!("the controller's messages are too short: 3 bytes are needed");
            return Err(probe_error(dev, EOPNOTSUPP, reason));
        }
        Ok(Self {
            dev: dev.into(),
            wire: Wire::spi(max),
            write_limit: Limit::new(max),
            read_limit: Limit::new(max),
            reads: if spi.can_receive() {
                Reads::OneChip
            } else {
                Reads::Nothing
            },
            port: Port::Spi(port, framing),
            progress: BusProgress::new(dev, spi.controller_id(), None)?,
        })
    }

    pub(crate) fn reads(&self) -> Reads {
        self.reads
    }

    pub(crate) fn progress(&self) -> &Arc<BusProgress> {
        &self.progress
    }

    /// What a burst costs, and how long it can be.
    pub(crate) fn wire(&self) -> Wire {
        Wire {
            max_burst: self.write_limit.get(),
            ..self.wire
        }
    }

    /// Writes neighbouring registers, in one message if [`Self::wire`] allows.
    pub(crate) fn write(&mut self, first: usize, values: &[u8]) -> Result {
        let limit = self.write_limit.get();
        let result = in_pieces(
            self.wire,
            &mut self.write_limit,
            first..first + values.len(),
            |piece| {
                let values = values.get(piece.start - first..piece.end - first).or_bug();
                self.progress
                    .transfer(|| self.port.write(piece.start, values))
            },
        );
        self.log_change("writes", limit, self.write_limit);
        result
    }

    /// Reads neighbouring registers.
    pub(crate) fn read(&mut self, first: usize, values: &mut [u8]) -> Result {
        if self.reads == Reads::Nothing {
            return Err(EOPNOTSUPP);
        }
        let limit = self.read_limit.get();
        let result = in_pieces(
            self.wire,
            &mut self.read_limit,
            first..first + values.len(),
            |piece| {
                let values = values
                    .get_mut(piece.start - first..piece.end - first)
                    .or_bug();
                self.progress
                    .transfer(|| self.port.read(piece.start, values))
            },
        );
        self.log_change("reads", limit, self.read_limit);
        result
    }

    fn log_change(&self, direction: &str, before: usize, limit: Limit) {
        if limit.get() != before {
            dev_info!(
                self.dev,
                "the adapter has a length limit: {} are split at {} registers\n",
                direction,
                limit.get()
            );
        }
    }

    /// Finds out whether the controller cuts long transfers short in silence, as spi-ch341 does,
    /// and keeps below that.
    ///
    /// It reads `registers` into a buffer that is filled with a known byte, and looks how much of
    /// the buffer has changed. A register may hold that very byte, so it tries a second one.
    #[inline(never)] // Keeps the buffer off the stack for the rest of a start.
    pub(crate) fn detect_truncation(&mut self, registers: Range<usize>) -> Result {
        if !self.port.has_no_acknowledge() || self.reads == Reads::Nothing {
            return Ok(());
        }
        let mut buffer = [0; MAX_BLOCK];
        let length = registers.len().min(self.read_limit.get());
        let buffer = buffer.get_mut(..length).or_bug();

        let mut reached = 1;
        for filling in [0xa5, 0x5a] {
            buffer.fill(filling);
            self.read(registers.start, buffer)?;
            if let Some(last) = buffer.iter().rposition(|&byte| byte != filling) {
                reached = reached.max(last + 1);
            }
            if reached >= length {
                return Ok(());
            }
        }
        self.write_limit = Limit::new(reached);
        self.read_limit = Limit::new(reached);
        self.log_change("transfers", length, self.read_limit);
        Ok(())
    }
}

/// Calls `send` for `registers`, in pieces that the adapter takes.
fn in_pieces(
    wire: Wire,
    limit: &mut Limit,
    registers: Range<usize>,
    mut send: impl FnMut(Range<usize>) -> Result,
) -> Result {
    for mut rest in wire.split(registers, MAX_BLOCK) {
        while !rest.is_empty() {
            rest.start +=
                limit.attempt(rest.len(), |length| send(rest.start..rest.start + length))?;
        }
    }
    Ok(())
}
