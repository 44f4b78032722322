// SPDX-License-Identifier: GPL-2.0

//! Runtime power management, with autosuspend.
//!
//! The PM core may call a driver before its probe has returned, and so before there is driver data.
//! These callbacks therefore find their target in a managed resource.
//!
//! C header: [`include/linux/pm_runtime.h`](srctree/include/linux/pm_runtime.h)

use super::{bindings, device, lease::Lease};
use kernel::{
    device::{Bound, Device},
    error::{from_result, to_result},
    prelude::*,
    static_lock_class,
    sync::{aref::ARef, Arc},
};

/// What a driver that is registered through `driver::Extended` does for runtime PM.
pub(crate) trait RuntimePm: Send + Sync + 'static {
    /// `EBUSY` leaves the device active, until a [`Usage`] is next dropped.
    fn runtime_suspend(&self) -> Result;
    fn runtime_resume(&self);
}

/// Has runtime PM enabled, until this is dropped or the device is unbound.
///
/// The device starts active, with `power/control` at `on`.
///
/// # Examples
///
/// ```
/// fn use_once<T: RuntimePm>(dev: &Device<Bound>, lamp: Arc<T>) -> Result<Enabled<T>> {
///     let enabled = Enabled::new(dev, lamp, 2000)?;
///     let usage = Usage::get(dev); // The lamp is resumed.
///     mark_last_busy(dev);
///     drop(usage); // With `power/control` at `auto`, the lamp is suspended in 2 s.
///     Ok(enabled)
/// }
/// ```
pub(crate) struct Enabled<T: RuntimePm> {
    _lease: Lease<Guard<T>>,
}

impl<T: RuntimePm> Enabled<T> {
    pub(crate) fn new(dev: &Device<Bound>, target: Arc<T>, delay_ms: u16) -> Result<Self> {
        // SAFETY: The device is bound, so it takes managed resources. The pointer is to a `T`, as
        // the callbacks need, which the `Guard` below keeps alive until runtime PM is disabled.
        to_result(unsafe {
            bindings::lp5xxx_pm_enable(
                device::as_raw(dev),
                Some(Self::suspend),
                Some(Self::resume),
                Arc::as_ptr(&target).cast(),
                delay_ms.into(),
            )
        })?;

        // INVARIANT: `lp5xxx_pm_enable()` has just succeeded.
        let guard = Guard {
            dev: dev.into(),
            _target: target,
        };
        let _lease = Lease::new(dev, guard, c"runtime PM", static_lock_class!())?;
        Ok(Self { _lease })
    }

    /// # Safety
    ///
    /// `target` must point to a `T` that lives until this returns.
    unsafe extern "C" fn suspend(target: *const c_void) -> c_int {
        // SAFETY: By the caller's promise.
        let target = unsafe { &*target.cast::<T>() };
        from_result(|| target.runtime_suspend().map(|()| 0))
    }

    /// # Safety
    ///
    /// As for [`Self::suspend`].
    unsafe extern "C" fn resume(target: *const c_void) {
        // SAFETY: By the caller's promise.
        unsafe { &*target.cast::<T>() }.runtime_resume();
    }
}

/// # Invariants
///
/// `lp5xxx_pm_enable()` has succeeded on `dev`, and has not been undone.
struct Guard<T> {
    dev: ARef<Device>,
    _target: Arc<T>,
}

impl<T> Drop for Guard<T> {
    fn drop(&mut self) {
        // SAFETY: By the invariant. `pm_runtime_disable()` waits for a callback that is running,
        // so none uses the target after this.
        unsafe { bindings::lp5xxx_pm_disable(device::as_raw(&*self.dev)) };
    }
}

/// Keeps a device from suspending.
///
/// # Invariants
///
/// It owns one of the device's usage count.
pub(crate) struct Usage(ARef<Device>);

impl Usage {
    /// Resumes the device, if runtime PM is enabled and it is suspended.
    pub(crate) fn get(dev: &Device) -> Self {
        // SAFETY: The device is valid.
        // INVARIANT: The helper raises the count even if resuming fails.
        unsafe { bindings::lp5xxx_pm_get(device::as_raw(dev)) };
        Self(dev.into())
    }
}

impl Drop for Usage {
    fn drop(&mut self) {
        // SAFETY: The device is valid, and by the invariant the count is ours to give back.
        unsafe { bindings::lp5xxx_pm_put(device::as_raw(&*self.0)) };
    }
}

/// Whether `power/control` is at `on`, which forbids suspending the device.
pub(crate) fn is_forbidden(dev: &Device) -> bool {
    // SAFETY: The device is valid.
    unsafe { bindings::lp5xxx_pm_is_forbidden(device::as_raw(dev)) }
}

/// Starts the autosuspend delay anew.
pub(crate) fn mark_last_busy(dev: &Device) {
    // SAFETY: The device is valid.
    unsafe { bindings::lp5xxx_pm_mark_last_busy(device::as_raw(dev)) };
}
