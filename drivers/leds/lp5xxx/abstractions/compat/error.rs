// SPDX-License-Identifier: GPL-2.0

//! Error codes that have no name yet.

pub use kernel::error::*;

/// The error codes.
pub mod code {
    use kernel::{bindings, error::Error};

    pub use kernel::error::code::*;

    macro_rules! codes {
        ($($name:ident),*) => {$(
            #[doc = concat!("`-", stringify!($name), "`.")]
            // SAFETY: An `Error` is as large as its only field, a `NonZeroI32` that is -errno.
            pub const $name: Error = unsafe { core::mem::transmute(-(bindings::$name as i32)) };
        )*};
    }

    codes!(EMSGSIZE, EOPNOTSUPP);
}
