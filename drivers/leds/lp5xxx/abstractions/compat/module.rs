// SPDX-License-Identifier: GPL-2.0

//! The module that this code is in.

use kernel::ThisModule;

#[cfg(MODULE)]
#[allow(improper_ctypes)]
extern "C" {
    static __this_module: kernel::types::Opaque<kernel::bindings::module>;
}

// SAFETY: The module loader provides `__this_module`, which lives as long as this code.
#[cfg(MODULE)]
static THIS_MODULE: ThisModule = unsafe { ThisModule::from_ptr(__this_module.get()) };

// SAFETY: C's `THIS_MODULE` is NULL in code that is built in.
#[cfg(not(MODULE))]
static THIS_MODULE: ThisModule = unsafe { ThisModule::from_ptr(core::ptr::null_mut()) };

/// The module `M`, which can only be the one that this crate is linked into.
pub const fn this_module<M: crate::ModuleMetadata>() -> &'static ThisModule {
    &THIS_MODULE
}
