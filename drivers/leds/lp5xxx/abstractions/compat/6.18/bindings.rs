// SPDX-License-Identifier: GPL-2.0

//! The `kernel` crate's C bindings, and those of the I2C core.

#![allow(
    clippy::all,
    clippy::ptr_as_ptr,
    clippy::ref_as_ptr,
    clippy::undocumented_unsafe_blocks,
    improper_ctypes,
    missing_docs,
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals,
    unsafe_op_in_unsafe_fn
)]

pub use kernel::bindings::*;

include!(env!("I2C_BINDINGS"));
