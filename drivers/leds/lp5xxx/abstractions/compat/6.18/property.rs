// SPDX-License-Identifier: GPL-2.0

//! Firmware nodes.

use crate::{prelude::*, str::to_old};
use core::ptr::{self, NonNull};
use kernel::{
    device::property as old,
    sync::aref::{ARef, AlwaysRefCounted},
};

/// A firmware node.
#[repr(transparent)]
pub struct FwNode(old::FwNode);

impl FwNode {
    pub(crate) fn from_old(node: &old::FwNode) -> &Self {
        // SAFETY: The wrapper is transparent.
        unsafe { &*ptr::from_ref(node).cast() }
    }

    /// Whether it is from a device tree.
    pub fn is_of_node(&self) -> bool {
        self.0.is_of_node()
    }

    /// Its name, for a message.
    pub fn display_name(&self) -> impl core::fmt::Display + '_ {
        self.0.display_name()
    }

    /// Whether it has a property.
    pub fn property_present(&self, name: &CStr) -> bool {
        self.0.property_present(to_old(name))
    }

    /// The number of `T`s in a property.
    pub fn property_count_elem<T: old::PropertyInt>(&self, name: &CStr) -> Result<usize> {
        self.0.property_count_elem::<T>(to_old(name))
    }

    /// Its children.
    pub fn children(&self) -> impl Iterator<Item = ARef<Self>> + '_ {
        self.0.children().map(|node| Self::from_old(&node).into())
    }
}

/// So that an `ARef` of one is. There is never a `&mut` to move it through.
impl Unpin for FwNode {}

// SAFETY: The count is that of the node which this wraps.
unsafe impl AlwaysRefCounted for FwNode {
    fn inc_ref(&self) {
        self.0.inc_ref();
    }

    unsafe fn dec_ref(this: NonNull<Self>) {
        // SAFETY: The caller gives up a reference, and the wrapper is transparent.
        unsafe { old::FwNode::dec_ref(this.cast()) }
    }
}
