// SPDX-License-Identifier: GPL-2.0

//! ID tables.

pub use kernel::device_id::*;

/// An ID with room for a driver's data.
///
/// # Safety
///
/// There must be a field as wide as a pointer at `DRIVER_DATA_OFFSET`.
pub unsafe trait RawDeviceIdIndex: RawDeviceId {
    /// Where that room is.
    const DRIVER_DATA_OFFSET: usize;
}

#[doc(hidden)]
pub use kernel::{module_device_table as export_table, of::DeviceId as OfId};

/// Defines the ID table `$name` for the bus `$bus`, and exports it for autoloading.
///
/// The kernel keeps an entry's index in its ID, where 7.3 keeps a pointer to its `$info`. An SPI ID
/// gets neither, because `spi.rs` looks at none.
#[macro_export]
macro_rules! module_device_table {
    ("of", $id:ty, $($rest:tt)*) => {
        $crate::module_device_table!(@new "of", $crate::device_id::OfId, $($rest)*);
    };
    ("i2c", $($rest:tt)*) => {
        $crate::module_device_table!(@new "i2c", $($rest)*);
    };
    ("spi", $($rest:tt)*) => {
        $crate::module_device_table!(@new_without_index "spi", $($rest)*);
    };
    (@$new:ident $bus:literal, $id:ty, $name:ident, $info:ty, [$($entry:tt)*]) => {
        const $name: $crate::device_id::IdArray<$id, $info, { [$($entry)*].len() }> =
            $crate::device_id::IdArray::$new([$($entry)*]);
        const _: () = {
            $crate::device_id::export_table!($bus, EXPORTED, $name);
        };
    };
}
