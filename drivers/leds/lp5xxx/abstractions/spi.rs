// SPDX-License-Identifier: GPL-2.0

//! SPI drivers, in the manner of `kernel::i2c`, and register transfers.
//!
//! C header: [`include/linux/spi/spi.h`](srctree/include/linux/spi/spi.h)

use super::{bindings, driver::Extensible, lease::Lease};
use core::{
    marker::PhantomData,
    mem::offset_of,
    ptr::{self, NonNull},
};
use kernel::{
    device::{Bound, Core, CoreInternal, DeviceContext},
    device_id::{RawDeviceId, RawDeviceIdIndex},
    driver,
    error::{from_result, to_result},
    of,
    prelude::*,
    static_lock_class,
    sync::aref::{ARef, AlwaysRefCounted},
    types::Opaque,
};

/// An entry of an SPI ID table.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub(crate) struct DeviceId(bindings::spi_device_id);

impl DeviceId {
    /// For constants, where a name that is too long fails the build.
    #[allow(clippy::indexing_slicing)]
    pub(crate) const fn new(name: &'static CStr) -> Self {
        let name = name.to_bytes_with_nul();
        let mut id = bindings::spi_device_id {
            name: [0; bindings::SPI_NAME_SIZE as usize],
            driver_data: 0,
        };
        let mut index = 0;
        while index < name.len() {
            id.name[index] = name[index];
            index += 1;
        }
        Self(id)
    }
}

// SAFETY: `DeviceId` is a transparent wrapper of `spi_device_id`, with no invariants of its own.
unsafe impl RawDeviceId for DeviceId {
    type RawType = bindings::spi_device_id;
}

// SAFETY: The offset is that of `driver_data`, which is as wide as a pointer.
unsafe impl RawDeviceIdIndex for DeviceId {
    const DRIVER_DATA_OFFSET: usize = offset_of!(bindings::spi_device_id, driver_data);
}

pub(crate) type IdTable<T> = &'static dyn kernel::device_id::IdTable<DeviceId, T>;

/// A driver of SPI devices that are described in firmware.
pub(crate) trait Driver {
    type IdInfo: 'static;
    type Data<'bound>: Send + 'bound;

    /// SPI devices autoload by these names, even those from a device tree.
    const SPI_ID_TABLE: IdTable<Self::IdInfo>;
    const OF_ID_TABLE: of::IdTable<Self::IdInfo>;

    fn probe<'bound>(
        dev: &'bound Device<Core<'_>>,
        id_info: Option<&'bound Self::IdInfo>,
    ) -> impl PinInit<Self::Data<'bound>, Error> + 'bound;

    /// Called before the data is dropped.
    fn unbind(this: Pin<&Self::Data<'_>>);

    fn shutdown(this: Pin<&Self::Data<'_>>);
}

/// Registers a [`Driver`] through `driver::Registration`, which also drops its data on unbinding.
pub(crate) struct Adapter<T>(PhantomData<T>);

// SAFETY: `spi_driver` is a C struct with a `device_driver` at this offset, and `probe` makes a
// `T::Data` the driver data.
unsafe impl<T: Driver> driver::DriverLayout for Adapter<T> {
    type DriverType = bindings::spi_driver;
    type DriverData<'bound> = T::Data<'bound>;
    const DEVICE_DRIVER_OFFSET: usize = offset_of!(bindings::spi_driver, driver);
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
            (*driver).driver.of_match_table = T::OF_ID_TABLE.as_ptr();
            (*driver).id_table = T::SPI_ID_TABLE.as_ptr();
            (*driver).probe = Some(Self::probe);
            (*driver).remove = Some(Self::remove);
            (*driver).shutdown = Some(Self::shutdown);
            bindings::__spi_register_driver(module.as_ptr(), driver)
        })
    }

    unsafe fn unregister(driver: &Opaque<Self::DriverType>) {
        // SAFETY: The caller has registered `driver`.
        unsafe { bindings::driver_unregister(&raw mut (*driver.get()).driver) }
    }
}

// SAFETY: Neither `register` above nor `__spi_register_driver()` sets those fields.
unsafe impl<T: Driver> Extensible for Adapter<T> {}

impl<T: Driver> driver::Adapter for Adapter<T> {
    type IdInfo = T::IdInfo;

    fn acpi_id_table() -> Option<kernel::acpi::IdTable<Self::IdInfo>> {
        None
    }

    fn of_id_table() -> Option<of::IdTable<Self::IdInfo>> {
        Some(T::OF_ID_TABLE)
    }
}

impl<T: Driver> Adapter<T> {
    /// # Safety
    ///
    /// Only the SPI core may call this, to bind `spi` to this driver.
    unsafe extern "C" fn probe(spi: *mut bindings::spi_device) -> c_int {
        // SAFETY: `Device` is a transparent wrapper. `spi` is valid until it is unbound, and its
        // lock is held during this call.
        let spi = unsafe { &*spi.cast::<Device<CoreInternal<'_>>>() };
        let dev = spi.as_ref();

        // SAFETY: The device's driver is this one, so its match data is from `T::OF_ID_TABLE`.
        let info = unsafe { <Self as driver::Adapter>::id_info(dev) };

        from_result(|| dev.set_drvdata(T::probe(spi, info)).map(|()| 0))
    }

    /// # Safety
    ///
    /// For all of `'a`, `spi` must be bound to this driver and its lock be held.
    unsafe fn data<'a>(spi: *mut bindings::spi_device) -> Pin<&'a T::Data<'a>> {
        // SAFETY: `Device` is a transparent wrapper. By the caller's promise, the driver data is
        // the `T::Data` from `probe`.
        unsafe {
            let spi = &*spi.cast::<Device<CoreInternal<'_>>>();
            spi.as_ref().drvdata_borrow::<T::Data<'_>>()
        }
    }

    /// `R` is what the core's callback returns: nothing, or before Linux 5.18 an error code of 0.
    ///
    /// # Safety
    ///
    /// Only the SPI core may call this, for a device that is bound to this driver.
    unsafe extern "C" fn remove<R: Default>(spi: *mut bindings::spi_device) -> R {
        // SAFETY: By the caller's promise, and the driver core holds the device's lock.
        T::unbind(unsafe { Self::data(spi) });
        R::default()
    }

    /// # Safety
    ///
    /// As for [`Self::remove`].
    unsafe extern "C" fn shutdown(spi: *mut bindings::spi_device) {
        // SAFETY: By the caller's promise, and the driver core holds the device's lock.
        T::shutdown(unsafe { Self::data(spi) });
    }
}

/// An SPI device.
///
/// # Invariants
///
/// It is a valid `spi_device` in the context `Ctx`.
#[repr(transparent)]
pub(crate) struct Device<Ctx: DeviceContext = kernel::device::Normal>(
    Opaque<bindings::spi_device>,
    PhantomData<Ctx>,
);

// SAFETY: `Device` is a transparent wrapper whose layout does not depend on the context.
kernel::impl_device_context_deref!(unsafe { Device });
kernel::impl_device_context_into_aref!(Device);

// SAFETY: Any thread may put a device.
unsafe impl Send for Device {}

// SAFETY: A shared one gives its `device::Device`, which is `Sync`, and fields that do not change.
unsafe impl Sync for Device {}

// SAFETY: An `spi_device` is freed when the count of its embedded device falls to zero.
unsafe impl AlwaysRefCounted for Device {
    fn inc_ref(&self) {
        self.as_ref().inc_ref();
    }

    unsafe fn dec_ref(this: NonNull<Self>) {
        let spi = this.cast::<bindings::spi_device>().as_ptr();
        // SAFETY: The caller gives up a reference, which keeps the device valid until then.
        unsafe { bindings::put_device(&raw mut (*spi).dev) }
    }
}

impl<Ctx: DeviceContext> AsRef<kernel::device::Device<Ctx>> for Device<Ctx> {
    fn as_ref(&self) -> &kernel::device::Device<Ctx> {
        // SAFETY: By the invariant, the embedded device is valid and in the same context.
        unsafe { kernel::device::Device::from_raw(&raw mut (*self.0.get()).dev) }
    }
}

impl<Ctx: DeviceContext> Device<Ctx> {
    /// The name by which the device matches an SPI ID table.
    pub(crate) fn modalias(&self) -> &CStr {
        // SAFETY: The device is valid. The field is a C string that is set before it is registered.
        unsafe { CStr::from_char_ptr((&raw const (*self.0.get()).modalias).cast()) }
    }
}

impl Device<Core<'_>> {
    /// Tells the device's controller from all others that are registered.
    pub(crate) fn controller_id(&self) -> usize {
        // SAFETY: The device is valid, and its controller never changes.
        unsafe { (*self.0.get()).controller }.addr()
    }

    /// Whether the device has a line to answer on, which `spi-rx-bus-width = <0>` denies.
    pub(crate) fn can_receive(&self) -> bool {
        // SAFETY: The device is valid, and in the `Core` context no other thread changes its mode.
        unsafe { bindings::lp5xxx_spi_can_receive(self.0.get()) }
    }

    /// Slows the clock to `max_hz` if it is faster, or unknown. Returns what it was.
    pub(crate) fn limit_speed(&self, max_hz: u32) -> Result<u32> {
        let spi = self.0.get();
        // SAFETY: The device is valid. Its driver may change its settings, and in the `Core`
        // context no other thread does.
        unsafe {
            let hz = (*spi).max_speed_hz;
            if !(1..=max_hz).contains(&hz) {
                (*spi).max_speed_hz = max_hz;
                to_result(bindings::spi_setup(spi))?;
            }
            Ok(hz)
        }
    }
}

/// Transfers to and from one SPI device.
///
/// # Examples
///
/// ```
/// fn read_id(spi: &Device<Bound>, command: u8) -> Result<u8> {
///     let mut port = Port::new(spi, 32)?;
///     let mut id = [0];
///     port.read(&[command], &mut id)?;
///     Ok(id[0])
/// }
/// ```
pub(crate) struct Port {
    spi: Lease<ARef<Device>>,
    /// Both are from `kmalloc()`, and so fit for DMA.
    buffer: KVec<u8>,
    received: KVec<u8>,
}

impl Port {
    /// No message is longer than `max` bytes.
    pub(crate) fn new(spi: &Device<Bound>, max: usize) -> Result<Self> {
        // SAFETY: The device is bound, so its controller is registered.
        let max = max.min(unsafe { bindings::lp5xxx_spi_max_transfer(spi.0.get()) });
        Ok(Self {
            spi: Lease::new(spi.as_ref(), spi.into(), c"spi", static_lock_class!())?,
            buffer: KVec::from_elem(0, max, GFP_KERNEL)?,
            received: KVec::from_elem(0, max, GFP_KERNEL)?,
        })
    }

    /// The most bytes in one message, its header included.
    pub(crate) fn max_message(&self) -> usize {
        self.buffer.len()
    }

    /// Sends `header` and `data` as one transfer.
    pub(crate) fn write(&mut self, header: &[u8], data: &[u8]) -> Result {
        let length = header.len() + data.len();
        let message = self.buffer.get_mut(..length).ok_or(EMSGSIZE)?;
        let (start, rest) = message.split_at_mut_checked(header.len()).ok_or(EMSGSIZE)?;
        start.copy_from_slice(header);
        rest.copy_from_slice(data);

        let bytes = self.buffer.as_ptr();
        // SAFETY: `spi` is bound. The buffer is fit for DMA and has `length` bytes.
        self.call(|spi| unsafe {
            bindings::lp5xxx_spi_transfer(spi, bytes, ptr::null_mut(), 0, length)
        })
    }

    /// Sends `header` and then receives `data`, in one message.
    ///
    /// Any of `data` that a full-duplex controller leaves out stays as it was.
    pub(crate) fn read(&mut self, header: &[u8], data: &mut [u8]) -> Result {
        let start = header.len();
        let length = start + data.len();
        let message = self.buffer.get_mut(..length).ok_or(EMSGSIZE)?;
        let (first, rest) = message.split_at_mut_checked(start).ok_or(EMSGSIZE)?;
        first.copy_from_slice(header);
        rest.fill(0);
        let answer = self.received.get_mut(start..length).ok_or(EMSGSIZE)?;
        answer.copy_from_slice(data);

        let sent = self.buffer.as_ptr();
        let received = self.received.as_mut_ptr();
        // SAFETY: `spi` is bound. Both buffers are fit for DMA and have `length` bytes, of which
        // `start` is no more.
        self.call(|spi| unsafe {
            bindings::lp5xxx_spi_transfer(spi, sent, received, start, length)
        })?;
        data.copy_from_slice(self.received.get(start..length).ok_or(EMSGSIZE)?);
        Ok(())
    }

    /// Calls `f` with the device, which stays bound meanwhile.
    fn call(&self, f: impl FnOnce(*mut bindings::spi_device) -> c_int) -> Result {
        self.spi.with(|spi| to_result(f(spi.0.get())))
    }
}
