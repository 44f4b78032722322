// SPDX-License-Identifier: GPL-2.0

//! How a register address and its data are framed on I2C and on SPI.

#[cfg(CONFIG_I2C = "y")]
use crate::abstractions::i2c;
#[cfg(CONFIG_SPI_MASTER)]
use crate::{abstractions::spi, chip::lp586x::MAX_SPI_HZ};
use crate::{
    abstractions::{compat::unsupported, device::probe_error},
    chip::plan::{Wire, MAX_BLOCK},
};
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

/// The way to one chip's registers.
pub(crate) struct Bus {
    port: Port,
    pub(crate) wire: Wire,
    max_read: usize,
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
        let protocol = part.model.family().protocol();
        let (address, count) = (i2c::address(client), protocol.i2c_addresses);
        if address.checked_rem(count) != Some(0) {
            return Err(probe_error(
                dev,
                EINVAL,
                fmt!(
                    "reg {:#04x} is not an address of {}: it must be a multiple of {}",
                    address,
                    part.name,
                    count
                ),
            ));
        }

        let port = i2c::Registers::new(client, count, MAX_BLOCK).map_err(|error| match error {
            _ if error == unsupported() => {
                probe_error(dev, error, fmt!("the adapter cannot access registers"))
            }
            _ => probe_error(
                dev,
                error,
                fmt!("cannot claim {} addresses from {:#04x}", count, address),
            ),
        })?;
        Ok(Self {
            wire: Wire::i2c(port.max_write()),
            max_read: port.max_read(),
            broadcast: address == protocol.i2c_broadcast,
            port: Port::I2c(port),
        })
    }

    #[cfg(CONFIG_SPI_MASTER)]
    pub(crate) fn spi(spi: &spi::Device<Core<'_>>) -> Result<Self> {
        let dev = spi.as_ref();
        spi.limit_speed(MAX_SPI_HZ)
            .map_err(|error| probe_error(dev, error, fmt!("cannot slow the clock to 12 MHz")))?;

        let port = spi::Port::new(spi, SPI_HEADER + MAX_BLOCK)?;
        let max = port.max_message().saturating_sub(SPI_HEADER);
        if max == 0 {
            let reason = fmt!("the controller's messages are too short: 3 bytes are needed");
            return Err(probe_error(dev, unsupported(), reason));
        }
        Ok(Self {
            wire: Wire::spi(max),
            max_read: max,
            broadcast: false,
            port: Port::Spi(port),
        })
    }

    /// Writes neighbouring registers, in one message if [`Self::wire`] allows.
    pub(crate) fn write(&mut self, first: usize, values: &[u8]) -> Result {
        for piece in self
            .wire
            .split(first..first + values.len(), self.wire.max_burst)
        {
            let register = piece.start;
            let values = values
                .get(register - first..piece.end - first)
                .ok_or(EINVAL)?;
            match &mut self.port {
                #[cfg(CONFIG_I2C = "y")]
                Port::I2c(port) => port.write((register >> 8) as u16, register as u8, values)?,
                #[cfg(CONFIG_SPI_MASTER)]
                Port::Spi(port) => port.write(&spi_header(register, true), values)?,
            }
        }
        Ok(())
    }

    /// Reads neighbouring registers.
    pub(crate) fn read(&mut self, first: usize, values: &mut [u8]) -> Result {
        for piece in self.wire.split(first..first + values.len(), self.max_read) {
            let register = piece.start;
            let values = values
                .get_mut(register - first..piece.end - first)
                .ok_or(EINVAL)?;
            match &mut self.port {
                #[cfg(CONFIG_I2C = "y")]
                Port::I2c(port) => port.read((register >> 8) as u16, register as u8, values)?,
                #[cfg(CONFIG_SPI_MASTER)]
                Port::Spi(port) => port.read(&spi_header(register, false), values)?,
            }
        }
        Ok(())
    }
}
