// SPDX-License-Identifier: GPL-2.0

//! The `kernel` crate of Linux 7.2, with what the driver uses of 7.3's.

#[path = "../adapter.rs"]
mod adapter;
#[path = "../device_id.rs"]
pub mod device_id;
#[path = "../error.rs"]
pub mod error;
#[path = "../module.rs"]
pub mod module;

pub use kernel::*;

/// Devices.
pub mod device {
    pub use kernel::device::*;

    /// The context of a callback that does not hold the device's lock. Only `drvdata_borrow()` may
    /// be called in it.
    pub type BoundInternal = CoreInternal<'static>;
}

/// Registering drivers.
pub mod driver {
    pub use crate::adapter::Adapter;
    pub use kernel::driver::*;
}

/// What every file imports.
pub mod prelude {
    pub use crate::error::code::{EMSGSIZE, EOPNOTSUPP};
    pub use kernel::prelude::*;
}
