// SPDX-License-Identifier: GPL-2.0

//! LED driver for the TI LP5009 to LP5036 RGB drivers and the LP586x and LP586xT matrix drivers.
//!
//! Data flows one way: nodes ([`firmware`]), LED devices ([`leds`]), register
//! shadow ([`controller`], [`chip`]), bursts ([`hardware`]), wire ([`bus`]).

// No value from a device tree, a user or a bus may panic the kernel.
#![deny(
    unsafe_code,
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod abstractions;
mod bus;
// It knows nothing of the kernel's options, so some of it is idle without one of these.
#[cfg_attr(
    not(all(CONFIG_I2C = "y", CONFIG_SPI_MASTER, CONFIG_DEBUG_FS)),
    allow(dead_code)
)]
mod chip;
mod controller;
#[cfg(CONFIG_DEBUG_FS)]
mod debugfs;
mod firmware;
mod hardware;
mod leds;
mod lifecycle;
mod panel;
mod power;
mod ratelimit;
mod sysfs;
mod time;

use abstractions::driver::Extended;
#[cfg(CONFIG_SPI_MASTER)]
use abstractions::spi;
use bus::Bus;
use chip::part::{self, Part};
#[cfg(CONFIG_I2C = "y")]
use kernel::i2c;
use kernel::{c_str, device::Core, driver::Registration, module_device_table, of, prelude::*};
use lifecycle::Lp5xxx;

#[cfg(not(any(CONFIG_I2C = "y", CONFIG_SPI_MASTER)))]
compile_error!("leds-lp5xxx needs a bus: CONFIG_I2C=y or CONFIG_SPI=y");

/// The name of the driver on both buses, and of its debugfs directory.
const NAME: &CStr = c"lp5xxx";

/// Defines the ID tables from a list of the parts that are on I2C only, and one of the others.
///
/// A device-tree ID takes 200 bytes, so both buses share that table: SPI skips the first list.
macro_rules! id_tables {
    ([$($i2c_name:literal: $i2c_part:ident,)*], [$($name:literal: $part:ident,)*]) => {
        id_tables!("of", of, OF_IDS, "ti,", $($i2c_name: $i2c_part,)* $($name: $part,)*);
        #[cfg(CONFIG_I2C = "y")]
        id_tables!("i2c", i2c, I2C_IDS, "", $($i2c_name: $i2c_part,)* $($name: $part,)*);
        #[cfg(CONFIG_SPI_MASTER)]
        id_tables!("spi", spi, SPI_IDS, "", $($name: $part,)*);
        #[cfg(CONFIG_SPI_MASTER)]
        const I2C_ONLY: usize = [$($i2c_name),*].len();
    };
    ($bus:tt, $module:ident, $ids:ident, $prefix:literal, $($name:literal: $part:ident,)*) => {
        module_device_table!($bus, $module::DeviceId, $ids, &'static Part,
            [$(($module::DeviceId::new(c_str!(concat!($prefix, $name))), &part::$part),)*]);
    };
}

id_tables! {
    [
        "lp5009": LP5009, "lp5012": LP5012, "lp5018": LP5018,
        "lp5024": LP5024, "lp5030": LP5030, "lp5036": LP5036,
    ],
    [
        "lp5860": LP5860, "lp5861": LP5861, "lp5862": LP5862,
        "lp5864": LP5864, "lp5866": LP5866, "lp5868": LP5868,
        "lp5860t": LP5860T, "lp5861t": LP5861T, "lp5866t": LP5866T, "lp5868t": LP5868T,
    ]
}

struct Driver;

#[cfg(CONFIG_I2C = "y")]
impl i2c::Driver for Driver {
    type IdInfo = &'static Part;
    type Data<'bound> = Lp5xxx;

    const I2C_ID_TABLE: Option<i2c::IdTable<Self::IdInfo>> = Some(&I2C_IDS);
    const OF_ID_TABLE: Option<of::IdTable<Self::IdInfo>> = Some(&OF_IDS);

    fn probe<'bound>(
        client: &'bound i2c::I2cClient<Core<'_>>,
        part: Option<&'bound Self::IdInfo>,
    ) -> impl PinInit<Lp5xxx, Error> + 'bound {
        let part = part.ok_or(ENODEV)?;
        Lp5xxx::probe(client.as_ref(), part, &|| Bus::i2c(client, part))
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
    const OF_ID_TABLE: of::IdTable<Self::IdInfo> = &OF_IDS;
    const OF_IDS_SKIPPED: usize = I2C_ONLY;

    fn probe<'bound>(
        spi: &'bound spi::Device<Core<'_>>,
        part: Option<&'bound Self::IdInfo>,
    ) -> impl PinInit<Lp5xxx, Error> + 'bound {
        // Only a device-tree node comes with its part.
        let part = part.copied().or(Part::by_name(spi.modalias().to_bytes()));
        let part = part.filter(|part| part.config.matrix().is_some());
        Lp5xxx::probe(spi.as_ref(), part.ok_or(ENODEV)?, &|| Bus::spi(spi))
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
