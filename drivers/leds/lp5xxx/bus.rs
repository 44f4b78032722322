// SPDX-License-Identifier: GPL-2.0

//! How a register address and its data are framed on I2C and on SPI.

#[cfg(CONFIG_I2C = "y")]
use crate::abstractions::i2c;
use crate::{
    abstractions::device::probe_error,
    chip::{
        limit::Limit,
        plan::{Wire, MAX_BLOCK},
    },
};
#[cfg(CONFIG_SPI_MASTER)]
use crate::{abstractions::spi, chip::lp586x::MAX_SPI_HZ};
use core::ops::Range;
use kernel::{device::Core, prelude::*};

enum Port {
    /// Bits 9:8 of the register are added to the chip's address.
    #[cfg(CONFIG_I2C = "y")]
    I2c(i2c::Registers),
    #[cfg(CONFIG_SPI_MASTER)]
    Spi(spi::Port),
}

#[cfg(CONFIG_SPI_MASTER)]
const SPI_HEADER: usize = 2;

/// Ten bits of register, a bit that is set to write, and five that do not matter.
#[cfg(CONFIG_SPI_MASTER)]
fn spi_header(register: usize, write: bool) -> [u8; SPI_HEADER] {
    (((register as u16) << 6) | (u16::from(write) << 5)).to_be_bytes()
}

impl Port {
    fn write(&mut self, register: usize, values: &[u8]) -> Result {
        match self {
            #[cfg(CONFIG_I2C = "y")]
            Self::I2c(port) => port.write((register >> 8) as u16, register as u8, values),
            #[cfg(CONFIG_SPI_MASTER)]
            Self::Spi(port) => port.write(&spi_header(register, true), values),
        }
    }

    fn read(&mut self, register: usize, values: &mut [u8]) -> Result {
        match self {
            #[cfg(CONFIG_I2C = "y")]
            Self::I2c(port) => port.read((register >> 8) as u16, register as u8, values),
            #[cfg(CONFIG_SPI_MASTER)]
            Self::Spi(port) => port.read(&spi_header(register, false), values),
        }
    }

    /// Whether only a read can show that a message has arrived whole.
    fn has_no_acknowledge(&self) -> bool {
        match self {
            #[cfg(CONFIG_I2C = "y")]
            Self::I2c(_) => false,
            #[cfg(CONFIG_SPI_MASTER)]
            Self::Spi(_) => true,
        }
    }
}

/// Whether an adapter may mean by `error` that a message is too long.
fn is_refusal(error: &Error) -> bool {
    [EINVAL, EMSGSIZE, E2BIG, EOPNOTSUPP].contains(error)
}

/// Calls `send` for `count` registers from `first` on, in pieces that the adapter takes. Each is
/// given as a range of indices.
fn in_pieces(
    wire: Wire,
    limit: &mut Limit,
    (first, count): (usize, usize),
    send: &mut dyn FnMut(Range<usize>) -> Result,
) -> Result {
    for page in wire.split(first..first + count, MAX_BLOCK) {
        let (mut done, end) = (page.start - first, page.end - first);
        while done < end {
            done += limit.attempt(end - done, is_refusal, |length| send(done..done + length))?;
        }
    }
    Ok(())
}

/// An I2C address, for the log.
#[cfg(CONFIG_I2C = "y")]
struct Hex(u16);

#[cfg(CONFIG_I2C = "y")]
impl core::fmt::Display for Hex {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{:#04x}", self.0)
    }
}

/// The way to one chip's registers.
pub(crate) struct Bus {
    port: Port,
    wire: Wire,
    writes: Limit,
    reads: Limit,
    /// Several chips listen, and a read gives the AND of their answers.
    pub(crate) broadcast: bool,
}

impl Bus {
    #[cfg(CONFIG_I2C = "y")]
    pub(crate) fn i2c(
        client: &kernel::i2c::I2cClient<Core<'_>>,
        part: &crate::chip::part::Part,
    ) -> Result<Self> {
        let dev = client.as_ref();
        let protocol = part.config.family().protocol();
        let (address, count) = (i2c::address(client), protocol.i2c_addresses);
        if address.checked_rem(count) != Some(0) {
            let (reg, part) = (Hex(address), part.name);
            return Err(probe_error(
                dev,
                EINVAL,
                format_args!(
                    "reg {reg} is not an address of {part}: it must be a multiple of {count}"
                ),
            ));
        }

        let port = i2c::Registers::new(client, count, MAX_BLOCK).map_err(|error| match error {
            _ if error == EOPNOTSUPP => {
                probe_error(dev, error, fmt!("the adapter cannot access registers"))
            }
            _ => probe_error(
                dev,
                error,
                format_args!("cannot claim {count} addresses from {}", Hex(address)),
            ),
        })?;
        Ok(Self {
            wire: Wire::i2c(port.max_write()),
            writes: Limit::new(port.max_write()),
            reads: Limit::new(port.max_read()),
            broadcast: address == protocol.i2c_broadcast,
            port: Port::I2c(port),
        })
    }

    #[cfg(CONFIG_SPI_MASTER)]
    pub(crate) fn spi(spi: &spi::Device<Core<'_>>) -> Result<Self> {
        let dev = spi.as_ref();
        let hz = spi
            .limit_speed(MAX_SPI_HZ)
            .map_err(|error| probe_error(dev, error, fmt!("cannot slow the clock to 12 MHz")))?;
        let property = c"spi-max-frequency";
        if hz > MAX_SPI_HZ && dev.fwnode().is_some_and(|n| n.property_present(property)) {
            dev_warn!(
                dev,
                "spi-max-frequency {} is clamped to {}\n",
                hz,
                MAX_SPI_HZ
            );
        }

        let port = spi::Port::new(spi, SPI_HEADER + MAX_BLOCK)?;
        let max = port.max_message().saturating_sub(SPI_HEADER);
        if max == 0 {
            let reason = fmt!("the controller's messages are too short: 3 bytes are needed");
            return Err(probe_error(dev, EOPNOTSUPP, reason));
        }
        Ok(Self {
            wire: Wire::spi(max),
            writes: Limit::new(max),
            reads: Limit::new(max),
            broadcast: false,
            port: Port::Spi(port),
        })
    }

    /// What a burst costs, and how long it can be.
    pub(crate) fn wire(&self) -> Wire {
        Wire {
            max_burst: self.writes.get(),
            ..self.wire
        }
    }

    /// Writes neighbouring registers, in one message if [`Self::wire`] allows.
    pub(crate) fn write(&mut self, first: usize, values: &[u8]) -> Result {
        in_pieces(
            self.wire,
            &mut self.writes,
            (first, values.len()),
            &mut |piece| {
                self.port
                    .write(first + piece.start, values.get(piece).ok_or(EINVAL)?)
            },
        )
    }

    /// Reads neighbouring registers.
    pub(crate) fn read(&mut self, first: usize, values: &mut [u8]) -> Result {
        in_pieces(
            self.wire,
            &mut self.reads,
            (first, values.len()),
            &mut |piece| {
                self.port
                    .read(first + piece.start, values.get_mut(piece).ok_or(EINVAL)?)
            },
        )
    }

    /// Finds out whether the controller cuts long transfers short in silence, and keeps below that.
    ///
    /// What a read of `registers` has not reached keeps its filling, whichever that is.
    #[inline(never)] // Keeps the buffer off the stack for the rest of a start.
    pub(crate) fn find_cut(&mut self, registers: Range<usize>) -> Result {
        if !self.port.has_no_acknowledge() {
            return Ok(());
        }
        let mut buffer = [0; MAX_BLOCK];
        let length = (registers.end - registers.start).min(self.reads.get());
        let buffer = buffer.get_mut(..length).ok_or(EINVAL)?;

        let mut reached = 1;
        for &filling in &[0xa5, 0x5a] {
            buffer.fill(filling);
            self.read(registers.start, buffer)?;
            let last = buffer.iter().rposition(|&byte| byte != filling);
            reached = reached.max(last.map_or(0, |last| last + 1));
            if reached >= length {
                return Ok(());
            }
        }
        (self.writes, self.reads) = (Limit::new(reached), Limit::new(reached));
        Ok(())
    }
}
