// SPDX-License-Identifier: GPL-2.0

//! Values that must not outlast a device's binding.

use kernel::{
    device::{Bound, Device},
    devres,
    prelude::*,
    static_lock_class,
    sync::{Arc, LockClassKey, Mutex},
};

/// A value that is dropped when the lease is, or at the latest when the device is unbound.
///
/// It differs from `Devres` in that its user may sleep, and needs no proof that the device is
/// bound.
pub(super) struct Lease<T: Send + Unpin + 'static>(Arc<Mutex<Option<T>>>);

impl<T: Send + Unpin + 'static> Lease<T> {
    /// Leases that are used inside one another need different lock classes.
    pub(super) fn new(
        dev: &Device<Bound>,
        value: T,
        name: &'static CStr,
        class: Pin<&'static LockClassKey>,
    ) -> Result<Self> {
        let shared = Arc::pin_init(Mutex::new(Some(value), name, class), GFP_KERNEL)?;
        devres::register(dev, Self(shared.clone()), GFP_KERNEL)?;
        Ok(Self(shared))
    }

    /// Runs `f`, during which unbinding cannot finish. Fails with `ENODEV` once it has.
    pub(super) fn with<R>(&self, f: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        match &mut *self.0.lock() {
            Some(value) => f(value),
            None => Err(ENODEV),
        }
    }
}

impl<T: Send + Unpin + 'static> Drop for Lease<T> {
    fn drop(&mut self) {
        *self.0.lock() = None;
    }
}

/// A registration, which ends when this is dropped or the device is unbound.
pub(crate) struct Registration {
    _lease: Lease<KBox<dyn Send + Unpin>>,
}

impl Registration {
    /// Dropping `guard` ends it. If this fails, that has happened.
    pub(super) fn new(dev: &Device<Bound>, guard: KBox<dyn Send + Unpin>) -> Result<Self> {
        let _lease = Lease::new(dev, guard, c"registration", static_lock_class!())?;
        Ok(Self { _lease })
    }
}
