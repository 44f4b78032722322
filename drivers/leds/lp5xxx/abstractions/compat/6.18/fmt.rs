// SPDX-License-Identifier: GPL-2.0

//! Formatting that can show a [`CStr`], which `core` cannot.

use crate::str::{to_old, CStr};

pub use kernel::fmt::*;

/// An argument of `fmt!`. `KIND` keeps the implementations apart, and is inferred.
#[doc(hidden)]
pub trait Argument<const KIND: char> {
    type Shown: ?Sized;

    fn shown(&self) -> &Self::Shown;
}

impl<T: Display + ?Sized> Argument<'d'> for T {
    type Shown = T;

    fn shown(&self) -> &T {
        self
    }
}

impl Argument<'e'> for kernel::error::Error {
    type Shown = Self;

    fn shown(&self) -> &Self {
        self
    }
}

impl Argument<'s'> for &CStr {
    type Shown = kernel::str::CStr;

    fn shown(&self) -> &Self::Shown {
        to_old(self)
    }
}

/// `format_args!`, for positional arguments that are `Display`, an `Error` or a `&CStr`.
#[macro_export]
macro_rules! __fmt {
    ($format:expr $(, $argument:expr)* $(,)?) => {
        ::core::format_args!($format $(, $crate::fmt::Argument::shown(&$argument))*)
    };
}

/// Logs an error about a device.
#[macro_export]
macro_rules! dev_err {
    ($dev:expr, $($text:tt)*) => { $dev.as_ref().pr_err($crate::__fmt!($($text)*)) };
}

/// Logs a warning about a device.
#[macro_export]
macro_rules! dev_warn {
    ($dev:expr, $($text:tt)*) => { $dev.as_ref().pr_warn($crate::__fmt!($($text)*)) };
}

/// Logs a fact about a device.
#[macro_export]
macro_rules! dev_info {
    ($dev:expr, $($text:tt)*) => { $dev.as_ref().pr_info($crate::__fmt!($($text)*)) };
}

/// Logs a fact about a device, in a build with debug assertions.
#[macro_export]
macro_rules! dev_dbg {
    ($dev:expr, $($text:tt)*) => { $dev.as_ref().pr_dbg($crate::__fmt!($($text)*)) };
}
