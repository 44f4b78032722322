// SPDX-License-Identifier: GPL-2.0

//! What differs between Linux 7.2 and 7.3.

/// The module that this code is in.
#[cfg(CONFIG_DEBUG_FS)]
pub(super) const fn this_module() -> &'static kernel::ThisModule {
    #[cfg(linux_7_2)]
    return &crate::THIS_MODULE;
    #[cfg(not(linux_7_2))]
    return kernel::module::this_module::<crate::LocalModule>();
}

/// `EOPNOTSUPP`, which the `kernel` crate of Linux 7.2 has no name for.
pub(crate) fn unsupported() -> kernel::error::Error {
    kernel::error::Error::from_errno(-(kernel::bindings::EOPNOTSUPP as i32))
}

/// Defines the ID table `$name` for the bus `$bus`, and exports it for autoloading.
///
/// `$alias` is a second name, which Linux 7.2 needs for the export.
macro_rules! device_table {
    ($bus:literal, $id:ty, $name:ident, $alias:ident, $info:ty, [$($entry:tt)*]) => {
        #[cfg(linux_7_2)]
        const $name: kernel::device_id::IdArray<$id, $info, { [$($entry)*].len() }> =
            kernel::device_id::IdArray::new([$($entry)*]);
        #[cfg(linux_7_2)]
        kernel::module_device_table!($bus, $alias, $name);
        #[cfg(not(linux_7_2))]
        kernel::module_device_table!($bus, $id, $name, $info, [$($entry)*]);
    };
}
pub(crate) use device_table;
