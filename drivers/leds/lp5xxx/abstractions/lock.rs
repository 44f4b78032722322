// SPDX-License-Identifier: GPL-2.0

//! A lock for any context.

use super::bindings;
use core::cell::UnsafeCell;
use kernel::{prelude::*, types::Opaque};

/// A raw spinlock that is taken with interrupts off.
///
/// `SpinLockIrq` will not do: it sleeps on `PREEMPT_RT`, where a trigger may still fire in a hard
/// interrupt, and Linux 7.2 lacks it. Keep what runs under this one short.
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
    pub(crate) fn new(value: T) -> impl PinInit<Self> {
        pin_init!(Self {
            // SAFETY: `slot` may be written, and stays where it is.
            lock <- Opaque::ffi_init(|slot| unsafe { bindings::lp5xxx_lock_init(slot) }),
            value: UnsafeCell::new(value),
        })
    }

    /// Runs `f`, which must not sleep, with the lock held.
    pub(crate) fn with<R>(&self, f: impl FnOnce(&mut T) -> R) -> R {
        // SAFETY: `new` has initialised the lock.
        let flags = unsafe { bindings::lp5xxx_lock(self.lock.get()) };
        // SAFETY: The lock is held, and the reference cannot escape from `f`.
        let result = f(unsafe { &mut *self.value.get() });
        // SAFETY: This thread took the lock above, which gave it `flags`.
        unsafe { bindings::lp5xxx_unlock(self.lock.get(), flags) };
        result
    }
}
