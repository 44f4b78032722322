// SPDX-License-Identifier: GPL-2.0

//! A sleeping lock whose readers do not wait for one another.
//!
//! C header: [`include/linux/rwsem.h`](srctree/include/linux/rwsem.h)

use super::bindings;
use core::cell::UnsafeCell;
use kernel::{error::to_result, prelude::*, sync::LockClassKey, types::Opaque};

/// A value behind a `struct rw_semaphore`.
///
/// # Invariants
///
/// `lock` is initialised. `value` is only read with it held, and only changed with it held for
/// writing.
///
/// # Examples
///
/// ```
/// fn length_after_a_push() -> Result<usize> {
///     let list = RwLock::new(KVec::new(), c"list", kernel::static_lock_class!());
///     let list = KBox::pin_init(list, GFP_KERNEL)?;
///     list.write(|list| list.push(1, GFP_KERNEL))?;
///     list.read(|list| Ok(list.len()))
/// }
/// ```
#[pin_data]
pub(crate) struct RwLock<T> {
    #[pin]
    lock: Opaque<bindings::rw_semaphore>,
    value: UnsafeCell<T>,
}

// SAFETY: A semaphore is not tied to a thread while it is free, and no method leaves it held.
unsafe impl<T: Send> Send for RwLock<T> {}

// SAFETY: Several threads get a `&T` at once, or one gets a `&mut T`.
unsafe impl<T: Send + Sync> Sync for RwLock<T> {}

impl<T> RwLock<T> {
    /// `name` and `class` are for lockdep.
    pub(crate) fn new(
        value: T,
        name: &'static CStr,
        class: Pin<&'static LockClassKey>,
    ) -> impl PinInit<Self> {
        pin_init!(Self {
            // SAFETY: `slot` may be written, and stays where it is. `name` and `class` are static.
            lock <- Opaque::ffi_init(|slot| unsafe {
                bindings::lp5xxx_rwsem_init(slot, name.as_char_ptr(), class.as_ptr())
            }),
            value: UnsafeCell::new(value),
        })
    }

    /// Runs `f` with the lock held for reading. Fails with `EINTR` if the task is killed while it
    /// waits for a writer.
    pub(crate) fn read<R>(&self, f: impl FnOnce(&T) -> Result<R>) -> Result<R> {
        // SAFETY: The lock is initialised, by the invariant.
        to_result(unsafe { bindings::down_read_killable(self.lock.get()) })?;
        // SAFETY: The lock is held for reading, and the reference cannot escape from `f`.
        let result = f(unsafe { &*self.value.get() });
        // SAFETY: This thread took the lock above.
        unsafe { bindings::up_read(self.lock.get()) };
        result
    }

    /// Runs `f` with the lock held for writing.
    pub(crate) fn write<R>(&self, f: impl FnOnce(&mut T) -> R) -> R {
        // SAFETY: The lock is initialised, by the invariant.
        unsafe { bindings::down_write(self.lock.get()) };
        // SAFETY: The lock is held for writing, and the reference cannot escape from `f`.
        let result = f(unsafe { &mut *self.value.get() });
        // SAFETY: This thread took the lock above.
        unsafe { bindings::up_write(self.lock.get()) };
        result
    }
}
