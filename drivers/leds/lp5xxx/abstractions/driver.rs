// SPDX-License-Identifier: GPL-2.0

//! What the bus adapters leave out of a `device_driver`: sleep callbacks and `dev_groups`.
//!
//! C header: [`include/linux/device/driver.h`](srctree/include/linux/device/driver.h)

use super::{
    bindings,
    sysfs::{Attributes, Groups},
};
use core::marker::PhantomData;
use kernel::{
    device::{CoreInternal, Device},
    driver::{DriverLayout, RegistrationOps},
    prelude::*,
    types::Opaque,
};

/// Driver data that takes part in suspend and hibernation. It cannot veto either.
pub(crate) trait Sleep: Sync {
    fn suspend(&self);
    fn resume(&self);

    /// In place of [`Self::resume`] after hibernation, when other software has had the device.
    fn restore(&self);
}

/// A bus adapter that [`Extended`] can add to.
///
/// # Safety
///
/// Registering and unregistering must leave `pm` and `dev_groups` of the `device_driver` as they
/// are. The PCI and USB cores, for example, overwrite `dev_groups`.
pub(crate) unsafe trait Extensible: RegistrationOps {}

#[cfg(CONFIG_I2C = "y")]
// SAFETY: Neither `i2c::Adapter` nor `i2c_register_driver()` sets those fields.
unsafe impl<T: kernel::i2c::Driver> Extensible for kernel::i2c::Adapter<T> {}

/// The bus adapter `A`, with the [`Sleep`] and the [`Attributes`] of its driver's data.
pub(crate) struct Extended<A>(PhantomData<A>);

// SAFETY: The layout is that of `A`, which makes the same promises.
unsafe impl<A: DriverLayout> DriverLayout for Extended<A> {
    type DriverType = A::DriverType;
    type DriverData<'bound> = A::DriverData<'bound>;
    const DEVICE_DRIVER_OFFSET: usize = A::DEVICE_DRIVER_OFFSET;
}

impl<A: DriverLayout> Extended<A> {
    /// The `device_driver` in `driver`.
    fn base(driver: &Opaque<A::DriverType>) -> *mut bindings::device_driver {
        driver
            .get()
            .wrapping_byte_add(A::DEVICE_DRIVER_OFFSET)
            .cast()
    }
}

/// The `dev_pm_ops` of a driver whose data is a `T`.
struct SleepOps<T>(PhantomData<T>);

impl<T: Sleep> SleepOps<T> {
    const OPS: &'static bindings::dev_pm_ops = &bindings::dev_pm_ops {
        suspend: Some(Self::suspend),
        freeze: Some(Self::suspend),
        poweroff: Some(Self::suspend),
        resume: Some(Self::resume),
        thaw: Some(Self::resume),
        restore: Some(Self::restore),
        // These do nothing unless there is a `runtime_pm::Enabled`.
        runtime_suspend: Some(bindings::lp5xxx_pm_runtime_suspend),
        runtime_resume: Some(bindings::lp5xxx_pm_runtime_resume),
        ..pin_init::zeroed()
    };

    /// # Safety
    ///
    /// The caller must be a system sleep callback of such a driver, and `dev` its argument.
    unsafe fn call(dev: *mut bindings::device, callback: fn(&T)) -> c_int {
        // SAFETY: The PM core holds the device's lock and found the callback through its driver.
        // So probing has succeeded, which made a `T` the driver data, and unbinding, which
        // drops it, has not begun.
        let data = unsafe { Device::<CoreInternal<'_>>::from_raw(dev).drvdata_borrow::<T>() };
        callback(&data);
        0
    }

    /// # Safety
    ///
    /// Only the PM core may call this, for a device of such a driver.
    unsafe extern "C" fn suspend(dev: *mut bindings::device) -> c_int {
        // SAFETY: By the caller's promise.
        unsafe { Self::call(dev, T::suspend) }
    }

    /// # Safety
    ///
    /// As for [`Self::suspend`].
    unsafe extern "C" fn resume(dev: *mut bindings::device) -> c_int {
        // SAFETY: By the caller's promise.
        unsafe { Self::call(dev, T::resume) }
    }

    /// # Safety
    ///
    /// As for [`Self::suspend`].
    unsafe extern "C" fn restore(dev: *mut bindings::device) -> c_int {
        // SAFETY: By the caller's promise.
        unsafe { Self::call(dev, T::restore) }
    }
}

// SAFETY: `A` does the registering and unregistering, and makes the same promises.
unsafe impl<A, T: Sleep + Attributes> RegistrationOps for Extended<A>
where
    A: Extensible + for<'bound> DriverLayout<DriverData<'bound> = T>,
{
    unsafe fn register(
        driver: &Opaque<Self::DriverType>,
        name: &'static CStr,
        module: &'static ThisModule,
    ) -> Result {
        let groups = Groups::<T>::new()?;
        // SAFETY: By `DriverLayout` there is a `device_driver` there, and nothing else uses it
        // before it is registered. `Groups` begins with the list of groups, and is for this
        // driver's data. The caller makes the promises that `A` asks for.
        let result = unsafe {
            (*Self::base(driver)).pm = SleepOps::<T>::OPS;
            (*Self::base(driver)).dev_groups = groups.cast();
            A::register(driver, name, module)
        };
        // SAFETY: No device has the groups of a driver that is not registered.
        result.inspect_err(|_| drop(unsafe { KBox::from_raw(groups) }))
    }

    unsafe fn unregister(driver: &Opaque<Self::DriverType>) {
        // SAFETY: The caller makes the promises that `A` asks for. Unregistering unbinds every
        // device, so none is left with the groups that `register` made. By `Extensible`,
        // `dev_groups` still points to them.
        unsafe {
            A::unregister(driver);
            let groups: *const Groups<T> = (*Self::base(driver)).dev_groups.cast();
            drop(KBox::from_raw(groups.cast_mut()));
        }
    }
}
