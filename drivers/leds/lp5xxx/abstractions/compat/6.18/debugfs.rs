// SPDX-License-Identifier: GPL-2.0

//! debugfs directories.

use crate::str::{to_old, CStr};

/// A directory that is removed when this is dropped.
pub struct Dir {
    _dir: kernel::debugfs::Dir,
}

impl Dir {
    /// Makes one at the top of debugfs.
    pub fn new(name: &CStr) -> Self {
        let _dir = kernel::debugfs::Dir::new(to_old(name));
        Self { _dir }
    }
}
