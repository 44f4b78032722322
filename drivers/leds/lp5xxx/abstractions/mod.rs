// SPDX-License-Identifier: GPL-2.0

//! Safe wrappers for what the `kernel` crate lacks. They know no chip, and hold all of the driver's
//! `unsafe` code.
//!
//! Whatever C calls back into is `'static` and owned by its registration. Each registration, and
//! whatever else needs a bound device, is behind a [`lease::Lease`], which unbinding ends. So
//! leaking any of these wastes memory and nothing more.

#![allow(unsafe_code)]

mod bindings;
pub(crate) mod clock;
#[cfg(CONFIG_DEBUG_FS)]
pub(crate) mod debugfs;
pub(crate) mod device;
pub(crate) mod driver;
pub(crate) mod event;
pub(crate) mod fwnode;
pub(crate) mod global;
pub(crate) mod gpio;
#[cfg(CONFIG_I2C = "y")]
pub(crate) mod i2c;
mod lease;
pub(crate) mod led;
pub(crate) mod lock;
pub(crate) mod runtime_pm;
pub(crate) mod rwlock;
#[cfg(CONFIG_SPI_MASTER)]
pub(crate) mod spi;
pub(crate) mod sysfs;
pub(crate) mod text;
pub(crate) mod work;
