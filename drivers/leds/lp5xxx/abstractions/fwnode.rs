// SPDX-License-Identifier: GPL-2.0

//! What `FwNode` tells only at the cost of an allocation, or not at all.
//!
//! C header: [`include/linux/property.h`](srctree/include/linux/property.h)

use super::bindings;
use core::ptr;
use kernel::{device::property::FwNode, error::to_result, prelude::*};

/// The `struct fwnode_handle`, which is valid for as long as `node` is borrowed.
pub(super) fn as_raw(node: &FwNode) -> *mut bindings::fwnode_handle {
    // CAST: `FwNode` is a transparent wrapper of an `Opaque<bindings::fwnode_handle>`.
    ptr::from_ref(node).cast_mut().cast()
}

/// Fills `cells` from the start of a property.
pub(crate) fn read_cells(node: &FwNode, name: &CStr, cells: &mut [u32]) -> Result {
    // SAFETY: The node is valid, `name` is a C string and `cells` has room for its length.
    to_result(unsafe {
        bindings::fwnode_property_read_u32_array(
            as_raw(node),
            name.as_char_ptr(),
            cells.as_mut_ptr(),
            cells.len(),
        )
    })
}

/// The first string of a property.
pub(crate) fn read_string<'a>(node: &'a FwNode, name: &CStr) -> Option<&'a CStr> {
    let mut string = ptr::null();
    // SAFETY: The node is valid, `name` is a C string and `string` may be written.
    let error = unsafe {
        bindings::fwnode_property_read_string(as_raw(node), name.as_char_ptr(), &mut string)
    };
    // SAFETY: On success it is NULL or a C string in the property's value, which is freed with the
    // node. The OF core moves a property that is removed or replaced to the node's `deadprops`.
    (error == 0 && !string.is_null()).then(|| unsafe { CStr::from_char_ptr(string) })
}

/// The node's own name, with any unit address.
pub(crate) fn name(node: &FwNode) -> Option<&CStr> {
    // SAFETY: The node is valid.
    let name = unsafe { bindings::fwnode_get_name(as_raw(node)) };
    // SAFETY: If not NULL, it is a C string that is freed with the node.
    (!name.is_null()).then(|| unsafe { CStr::from_char_ptr(name) })
}

/// Whether the node was added by a device-tree overlay that the kernel applied.
pub(crate) fn is_from_overlay(node: &FwNode) -> bool {
    // SAFETY: The node is valid.
    unsafe { bindings::lp5xxx_of_from_overlay(as_raw(node)) }
}

/// Whether the node is from a device tree, and lists `compatible`.
pub(crate) fn is_compatible(node: &FwNode, compatible: &CStr) -> bool {
    // SAFETY: The node is valid, and `compatible` is a C string.
    unsafe { bindings::lp5xxx_of_is_compatible(as_raw(node), compatible.as_char_ptr()) }
}

/// Whether the node is from a device tree, and its `status` does not disable it.
pub(crate) fn is_enabled(node: &FwNode) -> bool {
    // SAFETY: The node is valid.
    unsafe { bindings::lp5xxx_of_is_enabled(as_raw(node)) }
}

/// Whether the node is from a device tree, and has children. `FwNode::children` omits disabled ones.
pub(crate) fn has_any_children(node: &FwNode) -> bool {
    // SAFETY: The node is valid.
    unsafe { bindings::lp5xxx_of_has_children(as_raw(node)) }
}
