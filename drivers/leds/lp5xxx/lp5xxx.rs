// SPDX-License-Identifier: GPL-2.0

//! LED driver for the TI LP5009 to LP5036 RGB drivers and the LP586x and LP586xT matrix drivers.
//!
//! Data flows one way: from the nodes ([`tree`], [`fwnode`]) to the LED devices ([`leds`]), the
//! register shadow ([`controller`], [`families`]), the bursts ([`chip`]) and the wire ([`bus`]). Probe
//! is in [`lifecycle`].

// No value from a device tree, a user or a bus may panic the kernel.
#![deny(
    unsafe_code,
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]
// Some of what the modules offer has no user in a kernel that lacks one of these.
#![cfg_attr(
    not(all(CONFIG_I2C = "y", CONFIG_SPI_MASTER, CONFIG_DEBUG_FS)),
    allow(dead_code)
)]

mod abstractions;
mod bus;
mod chip;
mod controller;
#[cfg(CONFIG_DEBUG_FS)]
mod debugfs;
mod families;
mod fwnode;
mod input;
mod label;
mod leds;
mod lifecycle;
mod model;
mod panel;
mod pins;
mod ratelimit;
mod registry;
mod sysfs;
mod time;
mod tree;

use abstractions::driver::Extended;
#[cfg(CONFIG_SPI_MASTER)]
use abstractions::spi;
use bus::Bus;
use families::Part;
#[cfg(CONFIG_I2C = "y")]
use kernel::i2c;
use kernel::{device::Core, driver::Registration, module_device_table, of, prelude::*};
use lifecycle::{Lp5xxx, NAME};

#[cfg(not(any(CONFIG_I2C = "y", CONFIG_SPI_MASTER)))]
compile_error!("leds-lp5xxx needs a bus: CONFIG_I2C=y or CONFIG_SPI=y");

/// Defines the device-tree table and the table of names for one bus.
macro_rules! id_tables {
    ($bus:tt, $module:ident, $of_ids:ident, $ids:ident, [$($name:literal: $part:ident,)*]) => {
        module_device_table!("of", of::DeviceId, $of_ids, &'static Part,
            [$((of::DeviceId::new(families::$part.compatible), &families::$part),)*]);
        module_device_table!($bus, $module::DeviceId, $ids, &'static Part,
            [$(($module::DeviceId::new($name), &families::$part),)*]);
    };
}

#[cfg(CONFIG_I2C = "y")]
id_tables! {
    "i2c", i2c, I2C_OF_IDS, I2C_IDS, [
        c"lp5009": LP5009, c"lp5012": LP5012, c"lp5018": LP5018, c"lp5018dgs": LP5018DGS,
        c"lp5024": LP5024, c"lp5030": LP5030, c"lp5036": LP5036,
        c"lp5860": LP5860, c"lp5861": LP5861, c"lp5862": LP5862,
        c"lp5864": LP5864, c"lp5866": LP5866, c"lp5868": LP5868,
        c"lp5860t": LP5860T, c"lp5861t": LP5861T, c"lp5866t": LP5866T, c"lp5868t": LP5868T,
    ]
}

#[cfg(CONFIG_SPI_MASTER)]
id_tables! {
    "spi", spi, SPI_OF_IDS, SPI_IDS, [
        c"lp5860": LP5860, c"lp5861": LP5861, c"lp5862": LP5862,
        c"lp5864": LP5864, c"lp5866": LP5866, c"lp5868": LP5868,
        c"lp5860t": LP5860T, c"lp5861t": LP5861T, c"lp5866t": LP5866T, c"lp5868t": LP5868T,
    ]
}

struct Driver;

#[cfg(CONFIG_I2C = "y")]
impl i2c::Driver for Driver {
    type IdInfo = &'static Part;
    type Data<'bound> = Lp5xxx;

    const I2C_ID_TABLE: Option<i2c::IdTable<Self::IdInfo>> = Some(&I2C_IDS);
    const OF_ID_TABLE: Option<of::IdTable<Self::IdInfo>> = Some(&I2C_OF_IDS);

    fn probe<'bound>(
        client: &'bound i2c::I2cClient<Core<'_>>,
        part: Option<&'bound Self::IdInfo>,
    ) -> impl PinInit<Lp5xxx, Error> + 'bound {
        let part = part.ok_or(ENODEV)?;
        Lp5xxx::probe(client.as_ref(), part, || Bus::i2c(client, part))
    }

    fn unbind(_: &i2c::I2cClient<Core<'_>>, this: Pin<&Lp5xxx>) {
        this.unbind();
    }

    fn shutdown(_: &i2c::I2cClient<Core<'_>>, this: Pin<&Lp5xxx>) {
        this.shutdown();
    }
}

#[cfg(CONFIG_SPI_MASTER)]
impl spi::Driver for Driver {
    type IdInfo = &'static Part;
    type Data<'bound> = Lp5xxx;

    const SPI_ID_TABLE: spi::IdTable<Self::IdInfo> = &SPI_IDS;
    const OF_ID_TABLE: of::IdTable<Self::IdInfo> = &SPI_OF_IDS;

    fn probe<'bound>(
        spi: &'bound spi::Device<Core<'_>>,
        part: Option<&'bound Self::IdInfo>,
    ) -> impl PinInit<Lp5xxx, Error> + 'bound {
        // Only a device-tree node comes with its part.
        let part = part
            .copied()
            .or_else(|| Part::by_name(spi.modalias().to_bytes()))
            .ok_or(ENODEV)?;
        Lp5xxx::probe(spi.as_ref(), part, || Bus::spi(spi, part))
    }

    fn unbind(this: Pin<&Lp5xxx>) {
        this.unbind();
    }

    fn shutdown(this: Pin<&Lp5xxx>) {
        this.shutdown();
    }
}

#[cfg(CONFIG_I2C = "y")]
type I2cRegistration = Registration<Extended<i2c::Adapter<Driver>>>;
#[cfg(CONFIG_SPI_MASTER)]
type SpiRegistration = Registration<Extended<spi::Adapter<Driver>>>;

struct Lp5xxxModule {
    #[cfg(CONFIG_I2C = "y")]
    _i2c: Pin<KBox<I2cRegistration>>,
    #[cfg(CONFIG_SPI_MASTER)]
    _spi: Pin<KBox<SpiRegistration>>,
    /// Last, because the devices' directories are in it.
    _debugfs: kernel::debugfs::Dir,
}

impl kernel::Module for Lp5xxxModule {
    fn init(module: &'static ThisModule) -> Result<Self> {
        Ok(Self {
            _debugfs: kernel::debugfs::Dir::new(NAME),
            #[cfg(CONFIG_I2C = "y")]
            _i2c: KBox::pin_init(Registration::new(NAME, module), GFP_KERNEL)?,
            #[cfg(CONFIG_SPI_MASTER)]
            _spi: KBox::pin_init(Registration::new(NAME, module), GFP_KERNEL)?,
        })
    }
}

module! {
    type: Lp5xxxModule,
    name: "leds_lp5xxx",
    description: "TI LP50xx and LP586x LED driver",
    license: "GPL",
}
