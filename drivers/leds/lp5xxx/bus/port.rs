// SPDX-License-Identifier: GPL-2.0

//! How a register address and its data are framed on I2C and on SPI.

#[cfg(CONFIG_I2C = "y")]
use crate::abstractions::i2c;
#[cfg(CONFIG_SPI_MASTER)]
use crate::{abstractions::spi, model::protocol};
use kernel::prelude::*;

pub(super) enum Port {
    /// Bits 9:8 of the register are added to the chip's address.
    #[cfg(CONFIG_I2C = "y")]
    I2c(i2c::Registers),
    #[cfg(CONFIG_SPI_MASTER)]
    Spi(spi::Port, protocol::Spi),
}

#[cfg(CONFIG_SPI_MASTER)]
pub(super) const SPI_HEADER: usize = 2;

impl Port {
    pub(super) fn write(&mut self, register: usize, values: &[u8]) -> Result {
        match self {
            #[cfg(CONFIG_I2C = "y")]
            Self::I2c(port) => port.write((register >> 8) as u16, register as u8, values),
            #[cfg(CONFIG_SPI_MASTER)]
            Self::Spi(port, spi) => port.write(&(spi.header)(register, true), values),
        }
    }

    pub(super) fn read(&mut self, register: usize, values: &mut [u8]) -> Result {
        match self {
            #[cfg(CONFIG_I2C = "y")]
            Self::I2c(port) => port.read((register >> 8) as u16, register as u8, values),
            #[cfg(CONFIG_SPI_MASTER)]
            Self::Spi(port, spi) => port.read(&(spi.header)(register, false), values),
        }
    }

    /// Whether only a read can show that a message has arrived whole.
    pub(super) fn has_no_acknowledge(&self) -> bool {
        match self {
            #[cfg(CONFIG_I2C = "y")]
            Self::I2c(_) => false,
            #[cfg(CONFIG_SPI_MASTER)]
            Self::Spi(..) => true,
        }
    }
}
