// SPDX-License-Identifier: GPL-2.0

//! System sleep callbacks, for a driver on any bus.
//!
//! C header: [`include/linux/pm.h`](srctree/include/linux/pm.h)

use super::bindings;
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

/// The bus adapter `A`, with the [`Sleep`] of its driver's data as the driver's `dev_pm_ops`.
pub(crate) struct WithSleep<A>(PhantomData<A>);

// SAFETY: The layout is that of `A`, which makes the same promises.
unsafe impl<A: DriverLayout> DriverLayout for WithSleep<A> {
    type DriverType = A::DriverType;
    type DriverData<'bound> = A::DriverData<'bound>;
    const DEVICE_DRIVER_OFFSET: usize = A::DEVICE_DRIVER_OFFSET;
}

impl<A: DriverLayout> WithSleep<A>
where
    for<'bound> A::DriverData<'bound>: Sleep,
{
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
    /// Only the PM core may call this, for a device of the driver that `A` registered.
    unsafe extern "C" fn callback<const EVENT: u8>(dev: *mut bindings::device) -> c_int {
        // SAFETY: The PM core holds the device's lock and found these callbacks through its driver.
        // So probing has succeeded, which made a `DriverData` the driver data, and unbinding, which
        // drops it, has not begun.
        let data = unsafe {
            Device::<CoreInternal<'_>>::from_raw(dev).drvdata_borrow::<A::DriverData<'_>>()
        };
        match EVENT {
            SUSPEND => data.suspend(),
            RESUME => data.resume(),
            _ => data.restore(),
        }
        0
    }
}

// SAFETY: `A` does the registering and unregistering, and makes the same promises.
unsafe impl<A: RegistrationOps> RegistrationOps for WithSleep<A>
where
    for<'bound> A::DriverData<'bound>: Sleep,
{
    unsafe fn register(
        driver: &Opaque<Self::DriverType>,
        name: &'static CStr,
        module: &'static ThisModule,
    ) -> Result {
        // SAFETY: By `DriverLayout` there is a `device_driver` at this offset, and nothing else
        // uses it before it is registered. The caller makes the promises that `A` asks for.
        unsafe {
            let base = driver.get().byte_add(A::DEVICE_DRIVER_OFFSET);
            (*base.cast::<bindings::device_driver>()).pm = Self::OPS;
            A::register(driver, name, module)
        }
    }

    unsafe fn unregister(driver: &Opaque<Self::DriverType>) {
        // SAFETY: The caller makes the promises that `A` asks for.
        unsafe { A::unregister(driver) }
    }
}
