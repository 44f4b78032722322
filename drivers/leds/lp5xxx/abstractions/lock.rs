// SPDX-License-Identifier: GPL-2.0

//! A lock for any context.
//!
//! C header: [`include/linux/spinlock.h`](srctree/include/linux/spinlock.h)

use super::bindings;
use core::cell::UnsafeCell;
use kernel::{prelude::*, sync::LockClassKey, types::Opaque};

/// A raw spinlock that is taken with interrupts off.
///
/// `SpinLockIrq` will not do: it sleeps on `PREEMPT_RT`, where a trigger may still fire in a hard
/// interrupt, and Linux 7.2 lacks it. Keep what runs under this one short.
///
/// # Invariants
///
/// `lock` is initialised, and `value` is only accessed with it held.
///
/// # Examples
///
/// ```
/// fn count_once() -> Result {
///     let count = IrqLock::new(0, c"count", kernel::static_lock_class!());
///     let count = KBox::pin_init(count, GFP_KERNEL)?;
///     count.with(|count| *count += 1);
///     Ok(())
/// }
/// ```
#[pin_data]
pub(crate) struct IrqLock<T> {
    #[pin]
    lock: Opaque<bindings::lp5xxx_lock>,
    value: UnsafeCell<T>,
}

// SAFETY: A spinlock is not tied to a thread while it is free, and `with` never leaves it held.
unsafe impl<T: Send> Send for IrqLock<T> {}

// SAFETY: The lock gives one thread at a time access to the value.
unsafe impl<T: Send> Sync for IrqLock<T> {}

impl<T> IrqLock<T> {
    /// `name` and `class` are for lockdep.
    pub(crate) fn new(
        value: T,
        name: &'static CStr,
        class: Pin<&'static LockClassKey>,
    ) -> impl PinInit<Self> {
        pin_init!(Self {
            // SAFETY: `slot` may be written, and stays where it is. `name` and `class` are static.
            lock <- Opaque::ffi_init(|slot| unsafe {
                bindings::lp5xxx_lock_init(slot, name.as_char_ptr(), class.as_ptr())
            }),
            value: UnsafeCell::new(value),
        })
    }

    /// Runs `f`, which must not sleep, with the lock held.
    pub(crate) fn with<R>(&self, f: impl FnOnce(&mut T) -> R) -> R {
        // SAFETY: The lock is initialised, by the invariant.
        let flags = unsafe { bindings::lp5xxx_lock(self.lock.get()) };
        // SAFETY: The lock is held, and the reference cannot escape from `f`.
        let result = f(unsafe { &mut *self.value.get() });
        // SAFETY: This thread took the lock above, which gave it `flags`.
        unsafe { bindings::lp5xxx_unlock(self.lock.get(), flags) };
        result
    }
}
