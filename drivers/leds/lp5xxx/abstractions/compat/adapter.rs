// SPDX-License-Identifier: GPL-2.0

//! Finding a device in a driver's firmware tables.

use core::marker::PhantomData;
use kernel::{acpi, device::Device, of};

/// A bus adapter whose drivers have ACPI or device-tree tables.
pub trait Adapter {
    /// What the tables hold for each ID.
    type IdInfo: 'static;

    /// The driver's ACPI table.
    fn acpi_id_table() -> Option<acpi::IdTable<Self::IdInfo>>;

    /// The driver's device-tree table.
    fn of_id_table() -> Option<of::IdTable<Self::IdInfo>>;

    /// What the tables hold for `dev`.
    ///
    /// # Safety
    ///
    /// Nothing is asked of the caller here. Linux 7.3 needs `dev` to have matched these tables.
    unsafe fn id_info(dev: &Device) -> Option<&'static Self::IdInfo> {
        <Tables<Self> as kernel::driver::Adapter>::id_info(dev)
    }
}

struct Tables<A: ?Sized>(PhantomData<A>);

impl<A: Adapter + ?Sized> kernel::driver::Adapter for Tables<A> {
    type IdInfo = A::IdInfo;

    fn acpi_id_table() -> Option<acpi::IdTable<A::IdInfo>> {
        A::acpi_id_table()
    }

    fn of_id_table() -> Option<of::IdTable<A::IdInfo>> {
        A::of_id_table()
    }
}
