// SPDX-License-Identifier: GPL-2.0

//! For lookups that only a bug in the driver can fail.

pub(crate) trait OrBug<T> {
    /// The value. If there is none, a build with debug assertions panics with the caller's file and
    /// line. Any other goes on with the default, since a wrong light is better than a dead machine.
    #[track_caller]
    fn or_bug(self) -> T;
}

impl<T: Default> OrBug<T> for Option<T> {
    #[inline]
    fn or_bug(self) -> T {
        debug_assert!(self.is_some(), "a value is out of range");
        self.unwrap_or_default()
    }
}
