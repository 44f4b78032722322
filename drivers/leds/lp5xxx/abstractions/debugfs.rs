// SPDX-License-Identifier: GPL-2.0

//! debugfs text files.
//!
//! Those of `kernel::debugfs` cannot fail a read, and do not pin their module, whose code runs
//! when a file that was held open is closed at last.
//!
//! C header: [`include/linux/debugfs.h`](srctree/include/linux/debugfs.h)

use super::{
    bindings,
    lease::Lease,
    text::{TextBuffer, TextFile},
};
use core::{
    ptr::{self, NonNull},
    slice,
};
use kernel::{
    device::{Bound, Device},
    error::{from_err_ptr, from_result},
    prelude::*,
    static_lock_class,
    sync::Arc,
    uaccess::UserSlice,
};

/// The most that one `write()` may hold.
const MAX_WRITE: usize = 128;

/// Room for the longest text. With less, one read would call `show` until the text fits.
const MAX_TEXT: usize = 64 * 1024;

/// What a file's `i_private` points to.
struct Entry<T: 'static> {
    file: &'static TextFile<T>,
    data: Arc<T>,
}

/// A device's files, until this is dropped or the device is unbound.
pub(crate) struct Files<T: Send + Sync + 'static> {
    _lease: Lease<Dir<T>>,
}

impl<T: Send + Sync + 'static> Files<T> {
    /// Makes `<parent>/<device name>`, where `parent` is a directory at the top of debugfs, with
    /// those of `files` that exist for `data`.
    pub(crate) fn new(
        dev: &Device<Bound>,
        parent: &CStr,
        files: &'static [TextFile<T>],
        data: Arc<T>,
    ) -> Result<Self> {
        let directory = Dir::new(dev, parent, files, data)?;
        let _lease = Lease::new(dev, directory, c"debugfs", static_lock_class!())?;
        Ok(Self { _lease })
    }
}

/// A directory that is removed with its files when this is dropped.
///
/// # Invariants
///
/// `dentry` is a debugfs directory, with a reference that is ours. Each file in it has
/// `Dir::<T>::OPERATIONS`, and an element of `entries` as its `i_private`. `entries` does not change.
struct Dir<T: 'static> {
    dentry: NonNull<bindings::dentry>,
    entries: KVec<Entry<T>>,
}

// SAFETY: Any thread may call the debugfs functions, and drop an `Arc` of such a `T`.
unsafe impl<T: Send + Sync> Send for Dir<T> {}

// SAFETY: A `&Dir` gives access to nothing.
unsafe impl<T: Send + Sync> Sync for Dir<T> {}

impl<T: Send + Sync + 'static> Dir<T> {
    /// debugfs calls all but `release` through a proxy, which removing the file shuts and waits
    /// for. `release` does not touch the file's data.
    const OPERATIONS: &'static bindings::file_operations = &bindings::file_operations {
        owner: kernel::module::this_module::<crate::LocalModule>().as_ptr(),
        open: Some(Self::open),
        read: Some(bindings::seq_read),
        write: Some(Self::write),
        llseek: Some(bindings::seq_lseek),
        release: Some(bindings::single_release),
        ..pin_init::zeroed()
    };

    fn new(
        dev: &Device,
        parent: &CStr,
        files: &'static [TextFile<T>],
        data: Arc<T>,
    ) -> Result<Self> {
        let mut entries = KVec::with_capacity(files.len(), GFP_KERNEL)?;
        for file in files.iter().filter(|file| (file.exists)(&data, file.name)) {
            let data = data.clone();
            entries.push_within_capacity(Entry { file, data })?;
        }

        // INVARIANT: The reference comes with the dentry, and there are no files.
        let dentry = create_dir(parent, dev.name())?;
        let directory = Self { dentry, entries };

        for entry in &directory.entries {
            // SAFETY: The name is a C string, the directory is valid and `OPERATIONS` is static.
            // INVARIANT: The file is given what the invariant asks for. The entries are on the heap,
            // so they stay where they are when `directory` is moved.
            from_err_ptr(unsafe {
                bindings::lp5xxx_debugfs_create_file(
                    entry.file.name.as_char_ptr(),
                    entry.file.mode(0o400, 0o200),
                    dentry.as_ptr(),
                    ptr::from_ref(entry).cast_mut().cast(),
                    Self::OPERATIONS,
                )
            })?;
        }
        Ok(directory)
    }

    /// # Safety
    ///
    /// `file` must be in a `Dir<T>`, and its proxy must be entered for all of `'a`.
    unsafe fn parts<'a>(file: *const bindings::file) -> (&'static TextFile<T>, &'a T) {
        // SAFETY: By the invariant of `Dir`, which drops the entries only after it has waited
        // for the proxy.
        let entry: &Entry<T> = unsafe { &*(*(*file).f_inode).i_private.cast() };
        (entry.file, &entry.data)
    }

    /// # Safety
    ///
    /// Only debugfs may call this.
    unsafe extern "C" fn open(_: *mut bindings::inode, file: *mut bindings::file) -> c_int {
        // SAFETY: The file is being opened.
        unsafe { bindings::single_open_size(file, Some(Self::show), ptr::null_mut(), MAX_TEXT) }
    }

    /// # Safety
    ///
    /// Only the `seq_file` code may call this, inside the proxy of a file in a `Dir<T>`.
    unsafe extern "C" fn show(seq: *mut bindings::seq_file, _: *mut c_void) -> c_int {
        // SAFETY: By the caller's promise.
        let (file, data) = unsafe { Self::parts((*seq).file) };
        // SAFETY: The file's only record is shown into an empty buffer of `size` bytes, which is
        // ours meanwhile and is initialised before it is borrowed.
        let buffer = unsafe {
            (*seq).buf.write_bytes(0, (*seq).size);
            slice::from_raw_parts_mut((*seq).buf, (*seq).size)
        };
        let size = buffer.len();
        let mut out = TextBuffer::new(buffer);
        let result = file.call_show(data, &mut out);
        // SAFETY: It is no more than `size`. If it is that, the text is shown again with more room.
        unsafe { (*seq).count = out.length().min(size) };
        from_result(|| result.map(|()| 0))
    }

    /// # Safety
    ///
    /// Only debugfs may call this, inside the proxy of a file in a `Dir<T>`.
    unsafe extern "C" fn write(
        file: *mut bindings::file,
        text: *const c_char,
        count: usize,
        _: *mut bindings::loff_t,
    ) -> isize {
        // SAFETY: By the caller's promise.
        let (file, data) = unsafe { Self::parts(file) };
        from_result(|| {
            let mut buffer = [0; MAX_WRITE];
            let buffer = buffer.get_mut(..count).ok_or(EINVAL)?;
            let user = UserSlice::new(UserPtr::from_ptr(text.cast_mut().cast()), count);
            user.reader().read_slice(buffer)?;
            file.call_store(data, buffer)?;
            Ok(count.try_into()?)
        })
    }
}

/// Makes the directory `<parent>/<name>`, and takes a reference to it.
fn create_dir(parent: &CStr, name: &CStr) -> Result<NonNull<bindings::dentry>> {
    // SAFETY: The name is a C string, and NULL is the top.
    let parent = unsafe { bindings::debugfs_lookup(parent.as_char_ptr(), ptr::null_mut()) };
    if parent.is_null() {
        return Err(ENOENT);
    }

    // SAFETY: The name is a C string. The lookup took a reference to `parent`, which is given back
    // here.
    let dentry = unsafe {
        let dentry = bindings::debugfs_create_dir(name.as_char_ptr(), parent);
        bindings::dput(parent);
        dentry
    };
    let dentry = NonNull::new(from_err_ptr(dentry)?).ok_or(ENOENT)?;

    // SAFETY: The directory has just been made. The reference keeps the dentry valid even if its
    // parent is removed first.
    unsafe { bindings::lp5xxx_dget(dentry.as_ptr()) };
    Ok(dentry)
}

impl<T> Drop for Dir<T> {
    fn drop(&mut self) {
        // SAFETY: By the invariant the dentry is valid, and the reference is ours to give back.
        unsafe {
            bindings::debugfs_remove(self.dentry.as_ptr());
            bindings::dput(self.dentry.as_ptr());
        }
    }
}
