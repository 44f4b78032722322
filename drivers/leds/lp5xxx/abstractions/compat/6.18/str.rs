// SPDX-License-Identifier: GPL-2.0

//! C strings as `core` has them.

use kernel::{fmt, prelude::*, str::CStr as OldCStr};

pub use core::ffi::CStr;
pub use kernel::str::*;

/// The same string, as 6.18's functions take it.
pub(crate) const fn to_old(string: &CStr) -> &OldCStr {
    // SAFETY: A `CStr` ends in its only NUL.
    unsafe { OldCStr::from_bytes_with_nul_unchecked(string.to_bytes_with_nul()) }
}

#[doc(hidden)]
pub const fn from_old(string: &OldCStr) -> &CStr {
    // SAFETY: 6.18's `CStr` ends in its only NUL.
    unsafe { CStr::from_bytes_with_nul_unchecked(string.to_bytes_with_nul()) }
}

/// Pointers to the kernel's `char`, which is unsigned everywhere.
pub trait CStrExt {
    /// Borrows a string from C.
    ///
    /// # Safety
    ///
    /// `pointer` must be to a string that ends in NUL, and stays as it is for `'a`.
    unsafe fn from_char_ptr<'a>(pointer: *const c_char) -> &'a Self;

    /// Lends the string to C.
    fn as_char_ptr(&self) -> *const c_char;
}

impl CStrExt for CStr {
    unsafe fn from_char_ptr<'a>(pointer: *const c_char) -> &'a Self {
        // SAFETY: By the caller's promise.
        unsafe { Self::from_ptr(pointer.cast()) }
    }

    fn as_char_ptr(&self) -> *const c_char {
        self.as_ptr().cast()
    }
}

/// An owned [`CStr`].
pub struct CString(kernel::str::CString);

impl CString {
    /// Fails if the text has a NUL in it.
    pub fn try_from_fmt(text: fmt::Arguments<'_>) -> Result<Self> {
        kernel::str::CString::try_from_fmt(text).map(Self)
    }
}

impl TryFrom<&CStr> for CString {
    type Error = kernel::alloc::AllocError;

    fn try_from(string: &CStr) -> Result<Self, Self::Error> {
        to_old(string).try_into().map(Self)
    }
}

impl core::ops::Deref for CString {
    type Target = CStr;

    fn deref(&self) -> &CStr {
        from_old(&self.0)
    }
}

#[doc(hidden)]
pub use kernel::c_str as old_c_str;

/// Makes a [`CStr`] of a constant string.
#[macro_export]
macro_rules! c_str {
    ($string:expr) => {
        const { $crate::str::from_old($crate::str::old_c_str!($string)) }
    };
}
