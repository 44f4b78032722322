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

const SUSPEND: u8 = 0;
const RESUME: u8 = 1;
const RESTORE: u8 = 2;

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
        suspend: Some(Self::callback::<SUSPEND>),
        freeze: Some(Self::callback::<SUSPEND>),
        poweroff: Some(Self::callback::<SUSPEND>),
        resume: Some(Self::callback::<RESUME>),
        thaw: Some(Self::callback::<RESUME>),
        restore: Some(Self::callback::<RESTORE>),
        ..pin_init::zeroed()
    };

    /// # Safety
    ///
    /// Only the PM core may call this, for a device of such a driver.
    unsafe extern "C" fn callback<const EVENT: u8>(dev: *mut bindings::device) -> c_int {
        // SAFETY: The PM core holds the device's lock and found these callbacks through its driver.
        // So probing has succeeded, which made a `T` the driver data, and unbinding, which
        // drops it, has not begun.
        let data = unsafe { Device::<CoreInternal<'_>>::from_raw(dev).drvdata_borrow::<T>() };
        match EVENT {
            SUSPEND => data.suspend(),
            RESUME => data.resume(),
            _ => data.restore(),
        }
        0
    }
}

// SAFETY: `A` does the registering and unregistering, and makes the same promises.
unsafe impl<A, T: Sleep + Attributes> RegistrationOps for Extended<A>
where
    A: RegistrationOps + for<'bound> DriverLayout<DriverData<'bound> = T>,
{
    unsafe fn register(
        driver: &Opaque<Self::DriverType>,
        name: &'static CStr,
        module: &'static ThisModule,
    ) -> Result {
        // SAFETY: By `DriverLayout` there is a `device_driver` there, and nothing else uses it
        // before it is registered.
        if !unsafe { (*Self::base(driver)).dev_groups }.is_null() {
            // An `Extended` around this one owns them.
            return Err(EBUSY);
        }

        let groups = Groups::<T>::new()?;
        // SAFETY: As above. `Groups` begins with the list of groups, and is for this driver's data.
        // The caller makes the promises that `A` asks for.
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
        // device, so none is left with the groups that `register` made. No other adapter sets any.
        unsafe {
            A::unregister(driver);
            let groups: *const Groups<T> = (*Self::base(driver)).dev_groups.cast();
            drop(KBox::from_raw(groups.cast_mut()));
        }
    }
}
