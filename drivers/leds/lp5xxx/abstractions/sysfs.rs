// SPDX-License-Identifier: GPL-2.0

//! Files in a device's sysfs directory.
//!
//! C header: [`include/linux/sysfs.h`](srctree/include/linux/sysfs.h)

use super::{
    bindings, device,
    lease::Lease,
    text::{TextFile, Window},
};
use core::{ptr, slice};
use kernel::{
    device::{Bound, Device},
    error::{from_result, to_result},
    page::PAGE_SIZE,
    prelude::*,
    static_lock_class,
    sync::{aref::ARef, Arc},
    types::Opaque,
};

type WriteAt<T> = fn(&T, usize, &[u8]) -> Result;

/// A file that is read and written at offsets.
///
/// It declares no size, because sysfs would cut a write that goes past one and call it a success.
pub(crate) struct BinaryFile<T> {
    pub(crate) name: &'static CStr,
    /// Returns the number of bytes read.
    pub(crate) read: fn(&T, usize, &mut [u8]) -> Result<usize>,
    /// Takes all bytes or none.
    pub(crate) write: Option<WriteAt<T>>,
}

/// An attribute `A`, the file `F` that it stands for and the file's data. It is pinned on the heap,
/// and `raw` is first so that the callbacks find the rest.
#[repr(C)]
struct Entry<A, F, T> {
    raw: Opaque<A>,
    file: F,
    data: Arc<T>,
}

type Entries<E> = KVec<Pin<KBox<E>>>;
type TextEntry<T> = Entry<bindings::device_attribute, TextFile<T>, T>;
type BinaryEntry<T> = Entry<bindings::bin_attribute, BinaryFile<T>, T>;

/// # Invariants
///
/// Each entry has been added to `dev`, which is bound: this is only ever in a [`Lease`] from it.
struct Added<T> {
    dev: ARef<Device>,
    text: Entries<TextEntry<T>>,
    binary: Entries<BinaryEntry<T>>,
}

// SAFETY: Any thread may add and remove attributes, and drop an `Arc` of such a `T`.
unsafe impl<T: Send + Sync> Send for Added<T> {}

// The entries are pinned by their boxes.
impl<T> Unpin for Added<T> {}

/// Files that are removed when this is dropped or the device is unbound. That waits for those who
/// are in them.
pub(crate) struct Files<T: Send + Sync + 'static> {
    added: Lease<Added<T>>,
    data: Arc<T>,
}

fn attribute(name: &'static CStr, mode: u16) -> bindings::attribute {
    let mut attribute: bindings::attribute = pin_init::zeroed();
    attribute.name = name.as_char_ptr();
    attribute.mode = mode;
    #[cfg(CONFIG_DEBUG_LOCK_ALLOC)]
    {
        attribute.key = static_lock_class!().as_ptr();
    }
    attribute
}

impl<T: Send + Sync + 'static> Files<T> {
    pub(crate) fn new(dev: &Device<Bound>, data: Arc<T>) -> Result<Self> {
        let added = Added {
            dev: dev.into(),
            text: KVec::new(),
            binary: KVec::new(),
        };
        let added = Lease::new(dev, added, c"sysfs", static_lock_class!())?;
        Ok(Self { added, data })
    }

    /// Makes an entry, has `create` add it to the device and keeps it in `entries`.
    fn add<A, F>(
        entries: &mut Entries<Entry<A, F, T>>,
        entry: Entry<A, F, T>,
        create: impl FnOnce(*const A) -> c_int,
    ) -> Result {
        entries.reserve(1, GFP_KERNEL)?;
        let entry = KBox::pin(entry, GFP_KERNEL)?;
        // Made from the whole, because the callbacks go from it to the other fields.
        to_result(create(ptr::from_ref(&*entry).cast()))?;

        // INVARIANT: It has been added. There is room for it, so it is not freed here.
        Ok(entries.push_within_capacity(entry)?)
    }

    pub(crate) fn add_text(&self, file: TextFile<T>) -> Result {
        let mut raw = bindings::device_attribute {
            attr: attribute(file.name, file.mode(0o444, 0o200)),
            ..Default::default()
        };
        // SAFETY: `raw` may be written.
        unsafe { bindings::lp5xxx_attribute_set(&mut raw, Some(Self::show), Some(Self::store)) };

        let (raw, data) = (Opaque::new(raw), self.data.clone());
        self.added.with(|added| {
            // SAFETY: The device is bound, and so in sysfs. The attribute is in a
            // `TextEntry<T>`, as its callbacks need, which is freed only after it has
            // been removed.
            Self::add(&mut added.text, Entry { raw, file, data }, |raw| unsafe {
                bindings::device_create_file(device::as_raw(&added.dev), raw)
            })
        })
    }

    pub(crate) fn add_binary(&self, file: BinaryFile<T>) -> Result {
        let raw = Opaque::new(bindings::bin_attribute {
            attr: attribute(file.name, file.write.map_or(0o444, |_| 0o644)),
            read: Some(Self::read),
            write: Some(Self::write),
            ..Default::default()
        });

        let data = self.data.clone();
        self.added.with(|added| {
            // SAFETY: The device is bound, and so in sysfs. The attribute is in a
            // `BinaryEntry<T>`, as its callbacks need, which is freed only after it has
            // been removed.
            Self::add(&mut added.binary, Entry { raw, file, data }, |raw| unsafe {
                bindings::device_create_bin_file(device::as_raw(&added.dev), raw)
            })
        })
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for the attribute of a `TextEntry<T>`.
    unsafe extern "C" fn show(
        _: *mut bindings::device,
        raw: *mut bindings::device_attribute,
        page: *mut c_char,
    ) -> isize {
        // SAFETY: Removing the file waits for this call, so the entry is alive. sysfs lends a page
        // that it has zeroed, and wants the last byte left so.
        let (entry, page) = unsafe {
            let page = slice::from_raw_parts_mut(page, PAGE_SIZE - 1);
            (&*raw.cast::<TextEntry<T>>(), page)
        };
        from_result(|| {
            let mut out = Window::new(0, page);
            entry.file.call_show(&entry.data, &mut out)?;
            Ok(out.length().try_into()?)
        })
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for the attribute of a `TextEntry<T>`.
    unsafe extern "C" fn store(
        _: *mut bindings::device,
        raw: *mut bindings::device_attribute,
        text: *const c_char,
        count: usize,
    ) -> isize {
        // SAFETY: Removing the file waits for this call, so the entry is alive. sysfs lends the
        // `count` bytes that were written.
        let (entry, text) = unsafe {
            (
                &*raw.cast::<TextEntry<T>>(),
                slice::from_raw_parts(text, count),
            )
        };
        from_result(|| {
            entry.file.call_store(&entry.data, text)?;
            Ok(count.try_into()?)
        })
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for the attribute of a `BinaryEntry<T>`.
    unsafe extern "C" fn read(
        _: *mut bindings::file,
        _: *mut bindings::kobject,
        raw: *const bindings::bin_attribute,
        buffer: *mut c_char,
        offset: bindings::loff_t,
        count: usize,
    ) -> isize {
        // SAFETY: Removing the file waits for this call, so the entry is alive. sysfs lends room
        // for `count` bytes, which are initialised before they are borrowed.
        let (entry, buffer) = unsafe {
            buffer.write_bytes(0, count);
            let buffer = slice::from_raw_parts_mut(buffer, count);
            (&*raw.cast::<BinaryEntry<T>>(), buffer)
        };
        from_result(|| {
            let offset = offset.try_into().unwrap_or(usize::MAX);
            let length = (entry.file.read)(&entry.data, offset, buffer)?;
            Ok(length.min(count).try_into()?)
        })
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for the attribute of a `BinaryEntry<T>`.
    unsafe extern "C" fn write(
        _: *mut bindings::file,
        _: *mut bindings::kobject,
        raw: *const bindings::bin_attribute,
        bytes: *mut c_char,
        offset: bindings::loff_t,
        count: usize,
    ) -> isize {
        // SAFETY: Removing the file waits for this call, so the entry is alive. sysfs lends the
        // `count` bytes that were written.
        let (entry, bytes) = unsafe {
            (
                &*raw.cast::<BinaryEntry<T>>(),
                slice::from_raw_parts(bytes, count),
            )
        };
        from_result(|| {
            let offset = offset.try_into().unwrap_or(usize::MAX);
            entry.file.write.ok_or(EACCES)?(&entry.data, offset, bytes)?;
            Ok(count.try_into()?)
        })
    }
}

impl<T> Drop for Added<T> {
    fn drop(&mut self) {
        let dev = device::as_raw(&self.dev);
        for entry in &self.text {
            // SAFETY: The device is bound, and by the invariant it has this file.
            unsafe { bindings::device_remove_file(dev, entry.raw.get()) };
        }
        for entry in &self.binary {
            // SAFETY: The device is bound, and by the invariant it has this file.
            unsafe { bindings::device_remove_bin_file(dev, entry.raw.get()) };
        }
    }
}
