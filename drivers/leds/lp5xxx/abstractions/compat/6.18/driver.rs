// SPDX-License-Identifier: GPL-2.0

//! Registering drivers.

use crate::{
    prelude::*,
    str::{from_old, to_old},
};
use core::marker::PhantomData;
use kernel::{driver as old, types::Opaque};

pub use crate::adapter::Adapter;

/// The C struct of a bus's drivers, and the data that one keeps for a device.
///
/// # Safety
///
/// `DriverType` must have a `device_driver` at `DEVICE_DRIVER_OFFSET`. A probe that succeeds must
/// end by making a `DriverData` the driver data, with `set_drvdata()`.
pub unsafe trait DriverLayout {
    /// The C struct.
    type DriverType: Default;
    /// The data, which may borrow what lasts while the device is bound.
    type DriverData<'bound>;
    /// Where the `device_driver` is in the C struct.
    const DEVICE_DRIVER_OFFSET: usize;
}

/// How a bus takes a driver.
///
/// # Safety
///
/// `unregister` must undo a `register` that succeeded.
pub unsafe trait RegistrationOps: DriverLayout {
    /// Fills in `driver` and registers it.
    ///
    /// # Safety
    ///
    /// If this succeeds, `driver` must stay valid and in place until it is unregistered.
    unsafe fn register(
        driver: &Opaque<Self::DriverType>,
        name: &'static CStr,
        module: &'static ThisModule,
    ) -> Result;

    /// Unregisters `driver`.
    ///
    /// # Safety
    ///
    /// It must be registered.
    unsafe fn unregister(driver: &Opaque<Self::DriverType>);
}

struct OldOps<T>(PhantomData<T>);

// SAFETY: `T` does the work, and makes the same promise.
unsafe impl<T: RegistrationOps> old::RegistrationOps for OldOps<T> {
    type RegType = T::DriverType;

    unsafe fn register(
        driver: &Opaque<T::DriverType>,
        name: &'static kernel::str::CStr,
        module: &'static ThisModule,
    ) -> Result {
        // SAFETY: The caller makes the promise that `T` asks for.
        unsafe { T::register(driver, from_old(name), module) }
    }

    unsafe fn unregister(driver: &Opaque<T::DriverType>) {
        // SAFETY: The caller makes the promise that `T` asks for.
        unsafe { T::unregister(driver) }
    }
}

/// A driver that is registered until this is dropped.
#[pin_data]
pub struct Registration<T: RegistrationOps> {
    #[pin]
    inner: old::Registration<OldOps<T>>,
}

impl<T: RegistrationOps> Registration<T> {
    /// Registers it.
    pub fn new(name: &'static CStr, module: &'static ThisModule) -> impl PinInit<Self, Error> {
        try_pin_init!(Self {
            inner <- old::Registration::new(to_old(name), module),
        })
    }
}
