// SPDX-License-Identifier: GPL-2.0

//! Locks.

use crate::{bindings, prelude::*, str::to_old};

pub use crate::new_mutex;
pub use kernel::sync::*;

/// A mutex.
#[pin_data]
pub struct Mutex<T> {
    #[pin]
    inner: kernel::sync::Mutex<T>,
}

impl<T> Mutex<T> {
    /// `name` and `class` are for lockdep.
    pub fn new(
        value: T,
        name: &'static CStr,
        class: Pin<&'static LockClassKey>,
    ) -> impl PinInit<Self> {
        pin_init!(Self {
            inner <- kernel::sync::Mutex::new(value, to_old(name), class),
        })
    }
}

impl<T> core::ops::Deref for Mutex<T> {
    type Target = kernel::sync::Mutex<T>;

    fn deref(&self) -> &Self::Target {
        &self.inner
    }
}

/// Makes a [`Mutex`] of a lock class of its own.
#[macro_export]
macro_rules! new_mutex {
    ($value:expr $(, $name:literal)? $(,)?) => {
        $crate::sync::Mutex::new(
            $value,
            $crate::str::from_old($crate::optional_name!($($name)?)),
            $crate::static_lock_class!(),
        )
    };
}

/// What 6.18 keeps to itself of a [`LockClassKey`].
pub trait LockClassKeyExt {
    /// The key, for C.
    fn as_ptr(&self) -> *mut bindings::lock_class_key;
}

impl LockClassKeyExt for LockClassKey {
    fn as_ptr(&self) -> *mut bindings::lock_class_key {
        // CAST: `LockClassKey` is a transparent wrapper of an `Opaque<lock_class_key>`.
        core::ptr::from_ref(self).cast_mut().cast()
    }
}
