// SPDX-License-Identifier: GPL-2.0

//! The files that a driver gives each of its devices, as its `dev_groups`.
//!
//! The driver core adds them when probe has succeeded, before the uevent, and removes them before
//! `remove`. That waits for those who are in them, so the driver data outlasts every callback here.
//!
//! C header: [`include/linux/sysfs.h`](srctree/include/linux/sysfs.h)

use super::{
    bindings,
    text::{TextBuffer, TextFile},
};
use core::{ptr, slice};
use kernel::{
    container_of,
    device::{BoundInternal, Device},
    error::from_result,
    page::PAGE_SIZE,
    prelude::*,
};

type WriteAt<T> = fn(&T, usize, &[u8]) -> Result;

/// A file that is read and written at offsets.
///
/// It declares no size, because sysfs would cut a write that goes past one and call it a success.
pub(crate) struct BinaryFile<T> {
    pub(crate) name: &'static CStr,
    pub(crate) exists: fn(&T) -> bool,
    /// Returns the number of bytes read.
    pub(crate) read: fn(&T, usize, &mut [u8]) -> Result<usize>,
    /// Takes all bytes or none.
    pub(crate) write: Option<WriteAt<T>>,
}

/// Driver data that has files in its device's directory.
pub(crate) trait Attributes: Sync + Sized + 'static {
    const TEXT: &'static [TextFile<Self>];
    const BINARY: &'static [BinaryFile<Self>];
}

/// The most files of each kind.
const MAX_FILES: usize = 12;

/// The attribute `raw` that stands for `file`. It is first, so that the callbacks find the rest.
#[repr(C)]
struct Entry<A, F> {
    raw: A,
    file: *const F,
}

type TextEntry<T> = Entry<bindings::device_attribute, TextFile<T>>;
type BinaryEntry<T> = Entry<bindings::bin_attribute, BinaryFile<T>>;

/// What `dev_groups` points to. Each list ends at its first NULL.
#[repr(C)]
pub(super) struct Groups<T> {
    list: [*const bindings::attribute_group; 2],
    group: bindings::attribute_group,
    text_list: [*mut bindings::attribute; MAX_FILES + 1],
    binary_list: [*const bindings::bin_attribute; MAX_FILES + 1],
    text: [TextEntry<T>; MAX_FILES],
    binary: [BinaryEntry<T>; MAX_FILES],
}

// SAFETY: It is nothing but raw pointers, and C structs of pointers and integers.
unsafe impl<T> Zeroable for Groups<T> {}

fn init_attribute(attribute: &mut bindings::attribute, name: &'static CStr, mode: u16) {
    attribute.name = name.as_char_ptr();
    attribute.mode = mode;
    #[cfg(CONFIG_DEBUG_LOCK_ALLOC)]
    {
        attribute.key = kernel::static_lock_class!().as_ptr();
    }
}

impl<T: Attributes> Groups<T> {
    /// Allocates them for a driver whose data is a `T`. `KBox::from_raw()` takes them back.
    pub(super) fn new() -> Result<*mut Self> {
        const { assert!(T::TEXT.len() <= MAX_FILES && T::BINARY.len() <= MAX_FILES) };
        let this = KBox::into_raw(KBox::<Self>::init(pin_init::init_zeroed(), GFP_KERNEL)?);

        for (index, file) in T::TEXT.iter().enumerate() {
            // SAFETY: `this` is valid, nothing else has it, and `index` is below `MAX_FILES`.
            unsafe {
                let entry = (&raw mut (*this).text).cast::<TextEntry<T>>().add(index);
                (*entry).file = file;
                init_attribute(&mut (*entry).raw.attr, file.name, file.mode(0o444, 0o200));
                bindings::lp5xxx_attribute_set(entry.cast(), Some(Self::show), Some(Self::store));
                let list = (&raw mut (*this).text_list).cast::<*mut bindings::attribute>();
                list.add(index).write(&raw mut (*entry).raw.attr);
            }
        }
        for (index, file) in T::BINARY.iter().enumerate() {
            let mode = file.write.map_or(0o444, |_| 0o644);
            // SAFETY: As above.
            unsafe {
                let entry = (&raw mut (*this).binary)
                    .cast::<BinaryEntry<T>>()
                    .add(index);
                (*entry).file = file;
                init_attribute(&mut (*entry).raw.attr, file.name, mode);
                bindings::lp5xxx_binary_set(entry.cast(), Some(Self::read), Some(Self::write));
                let list = (&raw mut (*this).binary_list).cast::<*const BinaryEntry<T>>();
                list.add(index).write(entry);
            }
        }

        // SAFETY: `this` is valid, and nothing else has it.
        unsafe {
            let group = &raw mut (*this).group;
            let text_list = (&raw mut (*this).text_list).cast();
            bindings::lp5xxx_group_set(group, text_list, Some(Self::text_mode));
            let binary_list = (&raw const (*this).binary_list).cast();
            bindings::lp5xxx_group_set_binary(group, binary_list, Some(Self::binary_mode));
            (*this).list[0] = group;
        }
        Ok(this)
    }

    /// # Safety
    ///
    /// For all of `'a`, `kobj` must be that of a device which is bound with a `T` as its driver
    /// data, and `raw` must be in an `Entry<A, F>` that [`Self::new`] has filled in.
    unsafe fn parts<'a, A, F>(kobj: *mut bindings::kobject, raw: *const A) -> (&'a F, &'a T) {
        // SAFETY: By the caller's promise. The entry's file is static.
        unsafe {
            let dev =
                Device::<BoundInternal>::from_raw(container_of!(kobj, bindings::device, kobj));
            let file = &*(*raw.cast::<Entry<A, F>>()).file;
            (file, dev.drvdata_borrow::<T>().get_ref())
        }
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for a text attribute of these groups.
    unsafe extern "C" fn text_mode(
        kobj: *mut bindings::kobject,
        attr: *mut bindings::attribute,
        _: c_int,
    ) -> u16 {
        // SAFETY: The groups are being added to a bound device, and `attr` is in a text entry.
        unsafe {
            let raw = container_of!(attr, bindings::device_attribute, attr);
            let (file, data) = Self::parts::<_, TextFile<T>>(kobj, raw);
            if (file.exists)(data, file.name) {
                (*attr).mode
            } else {
                0
            }
        }
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for a binary attribute of these groups.
    unsafe extern "C" fn binary_mode(
        kobj: *mut bindings::kobject,
        raw: *const bindings::bin_attribute,
        _: c_int,
    ) -> u16 {
        // SAFETY: The groups are being added to a bound device, and `raw` is in a binary entry.
        unsafe {
            let (file, data) = Self::parts::<_, BinaryFile<T>>(kobj, raw);
            if (file.exists)(data) {
                (*raw).attr.mode
            } else {
                0
            }
        }
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for a text attribute of these groups.
    unsafe extern "C" fn show(
        dev: *mut bindings::device,
        raw: *mut bindings::device_attribute,
        page: *mut c_char,
    ) -> isize {
        // SAFETY: The device has the file, and so is bound.
        let (file, data) = unsafe { Self::parts::<_, TextFile<T>>(&raw mut (*dev).kobj, raw) };
        // SAFETY: sysfs lends a page that it has zeroed, and wants the last byte left so.
        let page = unsafe { slice::from_raw_parts_mut(page, PAGE_SIZE - 1) };
        from_result(|| {
            let mut out = TextBuffer::new(page);
            file.call_show(data, &mut out)?;
            Ok(out.length().min(PAGE_SIZE - 1).try_into()?)
        })
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for a text attribute of these groups.
    unsafe extern "C" fn store(
        dev: *mut bindings::device,
        raw: *mut bindings::device_attribute,
        text: *const c_char,
        count: usize,
    ) -> isize {
        // SAFETY: The device has the file, and so is bound.
        let (file, data) = unsafe { Self::parts::<_, TextFile<T>>(&raw mut (*dev).kobj, raw) };
        // SAFETY: sysfs lends the `count` bytes that were written.
        let text = unsafe { slice::from_raw_parts(text, count) };
        from_result(|| {
            file.call_store(data, text)?;
            Ok(count.try_into()?)
        })
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for a binary attribute of these groups.
    unsafe extern "C" fn read(
        _: *mut bindings::file,
        kobj: *mut bindings::kobject,
        raw: *const bindings::bin_attribute,
        buffer: *mut c_char,
        offset: bindings::loff_t,
        count: usize,
    ) -> isize {
        // SAFETY: The device has the file, and so is bound.
        let (file, data) = unsafe { Self::parts::<_, BinaryFile<T>>(kobj, raw) };
        // SAFETY: sysfs lends room for `count` bytes, which are initialised before they are
        // borrowed.
        let buffer = unsafe {
            ptr::write_bytes(buffer, 0, count);
            slice::from_raw_parts_mut(buffer, count)
        };
        from_result(|| {
            let length = (file.read)(data, offset.try_into().unwrap_or(usize::MAX), buffer)?;
            Ok(length.min(count).try_into()?)
        })
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for a binary attribute of these groups.
    unsafe extern "C" fn write(
        _: *mut bindings::file,
        kobj: *mut bindings::kobject,
        raw: *const bindings::bin_attribute,
        bytes: *mut c_char,
        offset: bindings::loff_t,
        count: usize,
    ) -> isize {
        // SAFETY: The device has the file, and so is bound.
        let (file, data) = unsafe { Self::parts::<_, BinaryFile<T>>(kobj, raw) };
        // SAFETY: sysfs lends the `count` bytes that were written.
        let bytes = unsafe { slice::from_raw_parts(bytes, count) };
        from_result(|| {
            file.write.ok_or(EACCES)?(data, offset.try_into().unwrap_or(usize::MAX), bytes)?;
            Ok(count.try_into()?)
        })
    }
}
