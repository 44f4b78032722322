// SPDX-License-Identifier: GPL-2.0

//! What `FwNode` does not tell of a device-tree node.
//!
//! C header: [`include/linux/of.h`](srctree/include/linux/of.h)

use super::bindings;
use core::{ptr, slice};
use kernel::{device::property::FwNode, prelude::*};

/// The `struct fwnode_handle`, which is valid for as long as `node` is borrowed.
pub(super) fn as_raw(node: &FwNode) -> *mut bindings::fwnode_handle {
    // CAST: `FwNode` is a transparent wrapper of an `Opaque<bindings::fwnode_handle>`.
    ptr::from_ref(node).cast_mut().cast()
}

/// The bytes of a property. A node that is not from a device tree has no properties.
pub(crate) fn property<'a>(node: &'a FwNode, name: &CStr) -> Option<&'a [u8]> {
    let mut length = 0;
    // SAFETY: The node is valid, `name` is a C string and `length` may be written.
    let value =
        unsafe { bindings::lp5xxx_of_property(as_raw(node), name.as_char_ptr(), &mut length) };
    let length = usize::try_from(length).ok().filter(|_| !value.is_null())?;

    // SAFETY: `value` is not NULL and has `length` bytes. The OF core does not change a value in
    // place: a property that is removed or replaced moves to the node's `deadprops`, which are
    // freed with the node.
    Some(unsafe { slice::from_raw_parts(value.cast(), length) })
}

/// The name with the unit address, or nothing if the node is not from a device tree.
pub(crate) fn name(node: &FwNode) -> &CStr {
    // SAFETY: The node is valid. The helper returns a constant or a part of `full_name`, a C string
    // that is freed with the node.
    unsafe { CStr::from_char_ptr(bindings::lp5xxx_of_name(as_raw(node))) }
}

/// Whether the node was added by an overlay that the kernel applied.
pub(crate) fn is_from_overlay(node: &FwNode) -> bool {
    // SAFETY: The node is valid.
    unsafe { bindings::lp5xxx_of_from_overlay(as_raw(node)) }
}
