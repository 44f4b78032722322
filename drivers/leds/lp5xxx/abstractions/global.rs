// SPDX-License-Identifier: GPL-2.0

//! A static value behind a mutex.
//!
//! `global_lock!` would need an `unsafe` call for each as the module starts. These share one mutex,
//! which C initialises at build time.

use super::bindings;
use core::cell::UnsafeCell;

/// A value for a `static`.
///
/// # Invariants
///
/// The value is only accessed with the mutex of `lp5xxx_globals_lock()` held.
///
/// # Examples
///
/// ```
/// static COUNT: Global<u32> = Global::new(0);
///
/// fn count_once() {
///     COUNT.with(|count| *count += 1);
/// }
/// ```
pub(crate) struct Global<T>(UnsafeCell<T>);

// SAFETY: The mutex gives one thread at a time access to the value.
unsafe impl<T: Send> Sync for Global<T> {}

impl<T> Global<T> {
    pub(crate) const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }

    /// Runs `f` with the mutex held. Using any `Global` inside `f` deadlocks.
    pub(crate) fn with<R>(&self, f: impl FnOnce(&mut T) -> R) -> R {
        // SAFETY: The mutex is static, and initialised.
        unsafe { bindings::lp5xxx_globals_lock() };
        // SAFETY: The mutex is held, and the reference cannot escape from `f`.
        let result = f(unsafe { &mut *self.0.get() });
        // SAFETY: This thread took the mutex above.
        unsafe { bindings::lp5xxx_globals_unlock() };
        result
    }
}
