// SPDX-License-Identifier: GPL-2.0

//! Probe errors, and events for user space.

use super::{bindings, lease::Lease};
use core::ptr;
use kernel::{
    device::{Bound, Device, DeviceContext},
    error::to_result,
    fmt,
    prelude::*,
    static_lock_class,
    sync::aref::ARef,
};

/// The `struct device`, which is valid for as long as `dev` is borrowed.
pub(super) fn as_raw<Ctx: DeviceContext>(dev: &Device<Ctx>) -> *mut bindings::device {
    // CAST: `Device` is a transparent wrapper of an `Opaque<bindings::device>`.
    ptr::from_ref(dev).cast_mut().cast()
}

/// Logs why probing failed, or for a deferral notes it in `devices_deferred`. Returns `error`.
pub(crate) fn probe_error(dev: &Device, error: Error, reason: fmt::Arguments<'_>) -> Error {
    // SAFETY: The device is valid, and `%pA` takes a pointer to `Arguments`, which is only used
    // during the call.
    unsafe {
        bindings::dev_err_probe(
            as_raw(dev),
            error.to_errno(),
            c"%pA\n".as_char_ptr(),
            ptr::from_ref(&reason).cast::<c_void>(),
        )
    };
    error
}

/// Tells user space of changes in a device.
pub(crate) struct Notifier(Lease<ARef<Device>>);

impl Notifier {
    pub(crate) fn new(dev: &Device<Bound>) -> Result<Self> {
        Lease::new(dev, dev.into(), c"notifier", static_lock_class!()).map(Self)
    }

    /// Wakes `poll()` on the sysfs `files`, and sends a change uevent with two `KEY=value`s.
    pub(crate) fn changed(&self, files: &[&CStr], first: &CStr, second: &CStr) -> Result {
        let mut environment = [first.as_char_ptr(), second.as_char_ptr(), ptr::null()];

        self.0.with(|dev| {
            // SAFETY: The lease shows that the device is bound, so its kobject is in sysfs. The
            // calls only read the strings, and `environment` ends in NULL.
            to_result(unsafe {
                let kobj = &raw mut (*as_raw(dev)).kobj;
                for file in files {
                    bindings::sysfs_notify(kobj, ptr::null(), file.as_char_ptr());
                }
                bindings::kobject_uevent_env(
                    kobj,
                    bindings::kobject_action_KOBJ_CHANGE,
                    environment.as_mut_ptr().cast(),
                )
            })
        })
    }
}
