// SPDX-License-Identifier: GPL-2.0

//! Device-tree ID tables.

use crate::str::{to_old, CStr};

pub use kernel::of::IdTable;

/// Makes the entries of a table, which are 6.18's own.
pub enum DeviceId {}

impl DeviceId {
    /// The entry for a compatible.
    #[allow(clippy::new_ret_no_self)]
    pub const fn new(compatible: &'static CStr) -> kernel::of::DeviceId {
        kernel::of::DeviceId::new(to_old(compatible))
    }
}
