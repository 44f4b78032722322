// SPDX-License-Identifier: GPL-2.0

//! I2C drivers.
//!
//! C header: [`include/linux/i2c.h`](srctree/include/linux/i2c.h)

use crate::{
    bindings,
    device::{Core, CoreInternal, Device, DeviceContext, Normal},
    driver,
    prelude::*,
};
use core::{marker::PhantomData, mem::offset_of, ptr, ptr::NonNull};
use kernel::{
    acpi,
    device_id::{self, RawDeviceId, RawDeviceIdIndex},
    error::{from_result, to_result},
    of,
    sync::aref::AlwaysRefCounted,
    types::Opaque,
};

/// An entry of an I2C ID table.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct DeviceId(bindings::i2c_device_id);

impl DeviceId {
    /// For constants, where a name that is too long fails the build.
    pub const fn new(name: &'static CStr) -> Self {
        let mut id = bindings::i2c_device_id {
            name: [0; bindings::I2C_NAME_SIZE as usize],
            driver_data: 0,
        };
        let name = name.to_bytes_with_nul();
        let mut index = 0;
        while index < name.len() {
            id.name[index] = name[index];
            index += 1;
        }
        Self(id)
    }
}

// SAFETY: `DeviceId` is a transparent wrapper of `i2c_device_id`, with no invariants of its own.
unsafe impl RawDeviceId for DeviceId {
    type RawType = bindings::i2c_device_id;
}

// SAFETY: The offset is that of `driver_data`, which is as wide as a pointer.
unsafe impl RawDeviceIdIndex for DeviceId {
    const DRIVER_DATA_OFFSET: usize = offset_of!(bindings::i2c_device_id, driver_data);

    fn index(&self) -> usize {
        self.0.driver_data
    }
}

/// A table of the names that a driver takes.
pub type IdTable<T> = &'static dyn device_id::IdTable<DeviceId, T>;

/// A driver of I2C devices.
pub trait Driver {
    /// What the tables hold for each ID.
    type IdInfo: 'static;
    /// What the driver keeps for a device.
    type Data<'bound>: Send + 'bound;

    /// The names that it takes.
    const I2C_ID_TABLE: Option<IdTable<Self::IdInfo>>;
    /// The compatibles that it takes.
    const OF_ID_TABLE: Option<of::IdTable<Self::IdInfo>>;

    /// Binds a device.
    fn probe<'bound>(
        client: &'bound I2cClient<Core<'_>>,
        id_info: Option<&'bound Self::IdInfo>,
    ) -> impl PinInit<Self::Data<'bound>, Error> + 'bound;

    /// Called before the data is dropped.
    fn unbind<'bound>(client: &'bound I2cClient<Core<'_>>, this: Pin<&Self::Data<'bound>>);

    /// Called as the system goes down.
    fn shutdown<'bound>(client: &'bound I2cClient<Core<'_>>, this: Pin<&Self::Data<'bound>>);
}

/// Registers a [`Driver`] through [`driver::Registration`].
pub struct Adapter<T>(PhantomData<T>);

// SAFETY: `i2c_driver` has a `device_driver` at this offset, and `probe` ends by making a `T::Data`
// the driver data.
unsafe impl<T: Driver> driver::DriverLayout for Adapter<T> {
    type DriverType = bindings::i2c_driver;
    type DriverData<'bound> = T::Data<'bound>;
    const DEVICE_DRIVER_OFFSET: usize = offset_of!(bindings::i2c_driver, driver);
}

// SAFETY: `unregister` undoes a `register` that succeeded.
unsafe impl<T: Driver> driver::RegistrationOps for Adapter<T> {
    unsafe fn register(
        driver: &Opaque<Self::DriverType>,
        name: &'static CStr,
        module: &'static ThisModule,
    ) -> Result {
        let driver = driver.get();
        // SAFETY: The caller keeps `driver` pinned until it is unregistered, and nothing else uses
        // it before it is registered. The name and the tables are static.
        to_result(unsafe {
            (*driver).driver.name = name.as_char_ptr();
            (*driver).driver.of_match_table = T::OF_ID_TABLE.map_or(ptr::null(), |t| t.as_ptr());
            (*driver).id_table = T::I2C_ID_TABLE.map_or(ptr::null(), |t| t.as_ptr());
            bindings::lp5xxx_i2c_set_probe(driver, Some(Self::probe));
            (*driver).remove = Some(Self::remove);
            (*driver).shutdown = Some(Self::shutdown);
            bindings::i2c_register_driver(module.as_ptr(), driver)
        })
    }

    unsafe fn unregister(driver: &Opaque<Self::DriverType>) {
        // SAFETY: The caller has registered `driver`.
        unsafe { bindings::i2c_del_driver(driver.get()) }
    }
}

impl<T: Driver> driver::Adapter for Adapter<T> {
    type IdInfo = T::IdInfo;

    fn acpi_id_table() -> Option<acpi::IdTable<T::IdInfo>> {
        None
    }

    fn of_id_table() -> Option<of::IdTable<T::IdInfo>> {
        T::OF_ID_TABLE
    }
}

impl<T: Driver> Adapter<T> {
    fn info_by_name(client: &I2cClient) -> Option<&'static T::IdInfo> {
        let table = T::I2C_ID_TABLE?;
        // SAFETY: The client is valid and the table ends in an empty entry. The result is NULL or
        // one of its entries, which are static.
        let id = unsafe { bindings::i2c_match_id(table.as_ptr(), client.0.get()).as_ref() }?;
        Some(table.info(id.driver_data))
    }

    /// # Safety
    ///
    /// Only the I2C core may call this, to bind `client` to this driver.
    unsafe extern "C" fn probe(client: *mut bindings::i2c_client) -> c_int {
        // SAFETY: `I2cClient` is a transparent wrapper. `client` is valid until it is unbound, and
        // its lock is held during this call.
        let client = unsafe { &*client.cast::<I2cClient<CoreInternal<'_>>>() };
        let dev = client.as_ref();

        // SAFETY: The device has matched this driver's tables.
        let by_firmware = || unsafe { <Self as driver::Adapter>::id_info(dev) };
        let info = Self::info_by_name(client).or_else(by_firmware);

        from_result(|| dev.set_drvdata(T::probe(client, info)).map(|()| 0))
    }

    /// # Safety
    ///
    /// For all of `'a`, `client` must be bound to this driver and its lock be held.
    unsafe fn parts<'a>(
        client: *mut bindings::i2c_client,
    ) -> (&'a I2cClient<CoreInternal<'a>>, Pin<&'a T::Data<'a>>) {
        // SAFETY: `I2cClient` is a transparent wrapper. By the caller's promise, the driver data is
        // the `T::Data` from `probe`.
        unsafe {
            let client = &*client.cast::<I2cClient<CoreInternal<'_>>>();
            (client, client.as_ref().drvdata_borrow::<T::Data<'_>>())
        }
    }

    /// `R` is what the core's callback returns: nothing, or before Linux 6.1 an error code of 0.
    ///
    /// # Safety
    ///
    /// Only the I2C core may call this, for a device that is bound to this driver.
    unsafe extern "C" fn remove<R: Default>(client: *mut bindings::i2c_client) -> R {
        // SAFETY: By the caller's promise, and the driver core holds the device's lock.
        let (client, data) = unsafe { Self::parts(client) };
        T::unbind(client, data);
        R::default()
    }

    /// # Safety
    ///
    /// As for [`Self::remove`].
    unsafe extern "C" fn shutdown(client: *mut bindings::i2c_client) {
        // SAFETY: By the caller's promise, and the driver core holds the device's lock.
        let (client, data) = unsafe { Self::parts(client) };
        T::shutdown(client, data);
    }
}

/// An I2C device.
///
/// # Invariants
///
/// It is a valid `i2c_client` in the context `Ctx`.
#[repr(transparent)]
pub struct I2cClient<Ctx: DeviceContext = Normal>(Opaque<bindings::i2c_client>, PhantomData<Ctx>);

// SAFETY: `I2cClient` is a transparent wrapper whose layout does not depend on the context.
kernel::impl_device_context_deref!(unsafe { I2cClient });
kernel::impl_device_context_into_aref!(I2cClient);

// SAFETY: Any thread may put a device.
unsafe impl Send for I2cClient {}

// SAFETY: All that a shared one gives is its `Device`, which is `Sync`.
unsafe impl Sync for I2cClient {}

impl<Ctx: DeviceContext> AsRef<Device<Ctx>> for I2cClient<Ctx> {
    fn as_ref(&self) -> &Device<Ctx> {
        // SAFETY: By the invariant, the embedded device is valid and in the same context.
        unsafe { Device::from_raw(&raw mut (*self.0.get()).dev) }
    }
}

/// So that an `ARef` of one is. There is never a `&mut` to move it through.
impl Unpin for I2cClient {}

// SAFETY: A client is freed when the count of its embedded device falls to zero.
unsafe impl AlwaysRefCounted for I2cClient {
    fn inc_ref(&self) {
        self.as_ref().inc_ref();
    }

    unsafe fn dec_ref(this: NonNull<Self>) {
        let client = this.cast::<bindings::i2c_client>().as_ptr();
        // SAFETY: The caller gives up a reference, which keeps the client valid until then.
        unsafe { bindings::put_device(&raw mut (*client).dev) }
    }
}
