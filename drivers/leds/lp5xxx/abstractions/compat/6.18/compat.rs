// SPDX-License-Identifier: GPL-2.0

//! The `kernel` crate of Linux 6.18, with what the driver uses of 7.3's.
//!
//! 6.18 has a `CStr` of its own, where 7.3 has `core`'s and so takes `c"literals"`. Most of the
//! types here only wrap 6.18's to convert such an argument. The others are for the driver model,
//! which in 6.18 has no I2C and leaves it to each bus to drop a driver's data.

#[path = "../adapter.rs"]
mod adapter;
pub mod bindings;
pub mod debugfs;
pub mod device;
#[path = "../device_id.rs"]
pub mod device_id;
pub mod driver;
#[path = "../error.rs"]
pub mod error;
pub mod fmt;
#[cfg(CONFIG_I2C = "y")]
pub mod i2c;
#[path = "../module.rs"]
pub mod module;
pub mod of;
mod property;
pub mod regulator;
pub mod str;
pub mod sync;

pub use kernel::*;

/// What `module!` says of a module.
pub trait ModuleMetadata {
    /// Its name.
    const NAME: &'static core::ffi::CStr;
}

/// Resources that are released when a device is unbound.
pub mod devres {
    use crate::{
        device::{Bound, Device},
        prelude::*,
    };

    /// Keeps `data` until `dev` is unbound.
    pub fn register<T: Send + 'static, E>(
        dev: &Device<Bound>,
        data: impl PinInit<T, E>,
        flags: kernel::alloc::Flags,
    ) -> Result
    where
        Error: From<E>,
    {
        kernel::devres::register(dev.inner(), data, flags)
    }
}

/// What every file imports.
pub mod prelude {
    pub use crate::{
        __fmt as fmt, dev_dbg, dev_err, dev_info, dev_warn,
        error::code::{EMSGSIZE, EOPNOTSUPP},
        str::{CStr, CStrExt as _},
        sync::LockClassKeyExt as _,
    };
    pub use kernel::prelude::*;
}
