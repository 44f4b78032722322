// SPDX-License-Identifier: GPL-2.0

//! Values that must not outlast a device's binding.

use super::rwlock::RwLock;
use kernel::{
    device::{Bound, Device},
    devres,
    prelude::*,
    sync::{Arc, LockClassKey},
};

/// A value that is dropped when the lease is, or at the latest when the device is unbound.
///
/// It differs from `Devres` in that its users may sleep, and need no proof that the device is
/// bound.
pub(super) struct Lease<T: Send + Sync + 'static>(Arc<RwLock<Option<T>>>);

impl<T: Send + Sync + 'static> Lease<T> {
    /// Leases that are used inside one another need different lock classes. If this fails, `value`
    /// has been dropped.
    pub(super) fn new(
        dev: &Device<Bound>,
        value: T,
        name: &'static CStr,
        class: Pin<&'static LockClassKey>,
    ) -> Result<Self> {
        let shared = Arc::pin_init(RwLock::new(Some(value), name, class), GFP_KERNEL)?;
        devres::register(dev, Self(shared.clone()), GFP_KERNEL)?;
        Ok(Self(shared))
    }

    /// Runs `f`, during which unbinding cannot finish. Fails with `ENODEV` once it has.
    pub(super) fn with<R>(&self, f: impl FnOnce(&T) -> Result<R>) -> Result<R> {
        self.0.read(|value| f(value.as_ref().ok_or(ENODEV)?))
    }
}

impl<T: Send + Sync + 'static> Drop for Lease<T> {
    fn drop(&mut self) {
        self.0.write(|value| *value = None);
    }
}
