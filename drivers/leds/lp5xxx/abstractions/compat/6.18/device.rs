// SPDX-License-Identifier: GPL-2.0

//! Devices.

use crate::{bindings, prelude::*};
use core::{ops::Deref, ptr::NonNull};
use kernel::{device as old, error::to_result, sync::aref::AlwaysRefCounted};

pub use kernel::device::{Bound, DeviceContext, Normal};

/// The properties of a device.
pub mod property {
    pub use crate::property::*;
}

/// The context of a bus callback.
pub type Core<'a> = old::Core;

/// The context of a bus callback, as the bus adapter has it.
pub type CoreInternal<'a> = old::CoreInternal;

/// The context of a callback that does not hold the device's lock. Only `drvdata_borrow()` may be
/// called in it.
pub type BoundInternal = old::CoreInternal;

/// A device.
///
/// # Invariants
///
/// It has been added. Only a bus adapter has one in the `CoreInternal` context, and only during a
/// callback; or a sysfs callback, as `BoundInternal`. Driver data is set only in probe, and is only
/// the `DriverData` of the adapter's `DriverLayout`.
#[repr(transparent)]
pub struct Device<Ctx: DeviceContext = Normal>(old::Device<Ctx>);

impl<Ctx: DeviceContext> Device<Ctx> {
    /// Borrows a device from C.
    ///
    /// # Safety
    ///
    /// `raw` must be valid and in the context `Ctx` for `'a`, and the invariants must hold.
    pub unsafe fn from_raw<'a>(raw: *mut bindings::device) -> &'a Self {
        // SAFETY: By the caller's promise, and both wrappers are transparent.
        unsafe { &*raw.cast() }
    }

    pub(crate) fn inner(&self) -> &old::Device<Ctx> {
        &self.0
    }

    fn as_raw(&self) -> *mut bindings::device {
        // CAST: Both wrappers are transparent, and the inner one is of an `Opaque`.
        core::ptr::from_ref(self).cast_mut().cast()
    }

    /// Its name on its bus.
    pub fn name(&self) -> &CStr {
        // SAFETY: The device has been added, which gave its kobject a name that is freed with it.
        unsafe { CStr::from_char_ptr((*self.as_raw()).kobj.name) }
    }

    /// Its firmware node.
    pub fn fwnode(&self) -> Option<&property::FwNode> {
        self.0.fwnode().map(property::FwNode::from_old)
    }
}

impl Device<CoreInternal<'_>> {
    /// Makes `data` the driver data, until the device is unbound.
    ///
    /// It is the last managed resource of a probe. So it is dropped after the bus's `remove` and
    /// before the others are released.
    pub fn set_drvdata<T>(&self, data: impl PinInit<T, Error>) -> Result {
        /// # Safety
        ///
        /// `data` must be from the `into_raw()` of a `KBox<T>`, and not be used again.
        unsafe extern "C" fn release<T>(data: *mut c_void) {
            // SAFETY: By the caller's promise.
            drop(unsafe { KBox::<T>::from_raw(data.cast()) });
        }

        let data = KBox::pin_init(data, GFP_KERNEL)?;
        // SAFETY: The data is never moved: it is only lent pinned, and is dropped where it is.
        let data = KBox::into_raw(unsafe { Pin::into_inner_unchecked(data) }).cast();
        // SAFETY: By the invariant the device is being probed, and `T` may be kept until it is
        // unbound. `release` is called once: now if this fails, and otherwise under the device's
        // lock, after the last callback and just before the core clears the driver data.
        unsafe {
            let error = bindings::devm_add_action_or_reset(self.as_raw(), Some(release::<T>), data);
            to_result(error)?;
            bindings::dev_set_drvdata(self.as_raw(), data);
        }
        Ok(())
    }

    /// The driver data.
    ///
    /// # Safety
    ///
    /// [`Self::set_drvdata`] must have set a `T` since the device was last unbound.
    pub unsafe fn drvdata_borrow<T>(&self) -> Pin<&T> {
        // SAFETY: By the caller's promise it is a pinned `T`, which outlasts the callback.
        unsafe { Pin::new_unchecked(&*bindings::dev_get_drvdata(self.as_raw()).cast()) }
    }
}

// SAFETY: `Device` is a transparent wrapper whose layout does not depend on the context.
kernel::impl_device_context_deref!(unsafe { Device });
kernel::impl_device_context_into_aref!(Device);

impl Deref for Device {
    type Target = old::Device;

    fn deref(&self) -> &old::Device {
        &self.0
    }
}

impl<Ctx: DeviceContext> AsRef<Self> for Device<Ctx> {
    fn as_ref(&self) -> &Self {
        self
    }
}

/// So that an `ARef` of one is. There is never a `&mut` to move it through.
impl Unpin for Device {}

// SAFETY: The count is that of the device which this wraps.
unsafe impl AlwaysRefCounted for Device {
    fn inc_ref(&self) {
        self.0.inc_ref();
    }

    unsafe fn dec_ref(this: NonNull<Self>) {
        // SAFETY: The caller gives up a reference, and the wrapper is transparent.
        unsafe { old::Device::dec_ref(this.cast()) }
    }
}
