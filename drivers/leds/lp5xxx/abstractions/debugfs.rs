// SPDX-License-Identifier: GPL-2.0

//! debugfs text files.
//!
//! Those of `kernel::debugfs` cannot fail a read, and do not pin their module, whose code runs
//! when a file that was held open is closed at last.
//!
//! C header: [`include/linux/debugfs.h`](srctree/include/linux/debugfs.h)

use super::{bindings, lease::Lease, text::TextFile};
use core::ptr::{self, NonNull};
use kernel::{
    device::{Bound, Device},
    error::{from_err_ptr, from_result},
    fmt,
    prelude::*,
    static_lock_class,
    sync::Arc,
    uaccess::UserSlice,
};

/// The most that one `write()` may hold.
const MAX_WRITE: usize = 128;

/// Room for the longest text. With less, one read would call `show` until the text fits.
const MAX_TEXT: usize = 64 * 1024;

/// A file with its data, of whatever type.
trait Entry: Send + Sync {
    fn show(&self, out: &mut dyn fmt::Write) -> Result;
    fn store(&self, text: &[u8]) -> Result;
}

impl<T: Send + Sync> Entry for (TextFile<T>, Arc<T>) {
    fn show(&self, out: &mut dyn fmt::Write) -> Result {
        self.0.call_show(&self.1, out)
    }

    fn store(&self, text: &[u8]) -> Result {
        self.0.call_store(&self.1, text)
    }
}

/// What a file's `i_private` points to.
type Private = Arc<dyn Entry>;

struct FileOperations(bindings::file_operations);

// SAFETY: Nothing changes it.
unsafe impl Sync for FileOperations {}

/// debugfs calls all but `release` through a proxy, which removing the file shuts and waits for.
/// `release` does not touch the file's data.
static OPERATIONS: FileOperations = FileOperations(bindings::file_operations {
    owner: kernel::module::this_module::<crate::LocalModule>().as_ptr(),
    open: Some(open),
    read: Some(bindings::seq_read),
    write: Some(write),
    llseek: Some(bindings::seq_lseek),
    release: Some(bindings::single_release),
    ..pin_init::zeroed()
});

/// # Safety
///
/// Only debugfs may call this, for a file that [`Dir::add`] made.
unsafe extern "C" fn open(inode: *mut bindings::inode, file: *mut bindings::file) -> c_int {
    // SAFETY: Both are valid, and `i_private` is what `show` and `write` expect.
    unsafe { bindings::single_open_size(file, Some(show), (*inode).i_private, MAX_TEXT) }
}

/// A `seq_file` during its `show`.
struct Output(*mut bindings::seq_file);

impl fmt::Write for Output {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // SAFETY: An `Output` only exists in `show`, which may write to the file. If the text does
        // not fit, `show` is called again with a larger buffer.
        unsafe { bindings::seq_write(self.0, text.as_ptr().cast(), text.len()) };
        Ok(())
    }
}

/// # Safety
///
/// Only the `seq_file` code may call this, inside the proxy, for a file that [`open`] opened.
unsafe extern "C" fn show(seq: *mut bindings::seq_file, _: *mut c_void) -> c_int {
    // SAFETY: `private` is the file's `i_private`, which is alive while the proxy is entered.
    let entry = unsafe { &*(*seq).private.cast::<Private>() };
    from_result(|| entry.show(&mut Output(seq)).map(|()| 0))
}

/// # Safety
///
/// Only debugfs may call this, inside the proxy, for a file that [`open`] opened.
unsafe extern "C" fn write(
    file: *mut bindings::file,
    text: *const c_char,
    count: usize,
    _: *mut bindings::loff_t,
) -> isize {
    // SAFETY: `open` made `private_data` a `seq_file` whose `private` is the file's
    // `i_private`, which is alive while the proxy is entered.
    let entry = unsafe {
        let seq = (*file).private_data.cast::<bindings::seq_file>();
        &*(*seq).private.cast::<Private>()
    };
    from_result(|| {
        let mut buffer = [0; MAX_WRITE];
        let buffer = buffer.get_mut(..count).ok_or(EINVAL)?;
        let user = UserSlice::new(UserPtr::from_ptr(text.cast_mut().cast()), count);
        user.reader().read_slice(buffer)?;
        entry.store(buffer)?;
        Ok(count.try_into()?)
    })
}

/// A directory that is removed with its files when this is dropped or the device is unbound.
pub(crate) struct Dir(Lease<Directory>);

/// # Invariants
///
/// `dentry` is a debugfs directory, with a reference that is ours. The `i_private` of each file in
/// it points to one of `files`.
struct Directory {
    dentry: NonNull<bindings::dentry>,
    files: KVec<Arc<Private>>,
}

// SAFETY: Any thread may call the debugfs functions, and entries are `Send` and `Sync`.
unsafe impl Send for Directory {}

impl Dir {
    /// Makes `<parent>/<device name>`, where `parent` is a directory at the top of debugfs.
    pub(crate) fn new(dev: &Device<Bound>, parent: &CStr) -> Result<Self> {
        let directory = Directory::new(parent, dev.name())?;
        Lease::new(dev, directory, c"debugfs", static_lock_class!()).map(Self)
    }

    pub(crate) fn add<T: Send + Sync + 'static>(&self, file: TextFile<T>, data: Arc<T>) -> Result {
        self.0.with(|directory| directory.add(file, data))
    }
}

impl Directory {
    fn new(parent: &CStr, name: &CStr) -> Result<Self> {
        // SAFETY: The name is a C string, and NULL is the top.
        let parent = unsafe { bindings::debugfs_lookup(parent.as_char_ptr(), ptr::null_mut()) };
        if parent.is_null() {
            return Err(ENOENT);
        }

        // SAFETY: The name is a C string. The lookup took a reference to `parent`, which is given
        // back here.
        let dentry = unsafe {
            let dentry = bindings::debugfs_create_dir(name.as_char_ptr(), parent);
            bindings::dput(parent);
            dentry
        };
        let dentry = NonNull::new(from_err_ptr(dentry)?).ok_or(ENOENT)?;

        // SAFETY: The directory has just been made. Our reference keeps the dentry valid even if
        // its parent is removed first.
        unsafe { bindings::lp5xxx_dget(dentry.as_ptr()) };

        // INVARIANT: The reference was taken above, and there are no files.
        Ok(Self {
            dentry,
            files: KVec::new(),
        })
    }

    fn add<T: Send + Sync + 'static>(&mut self, file: TextFile<T>, data: Arc<T>) -> Result {
        let (name, mode) = (file.name, file.mode(0o400, 0o200));
        let entry: Private = Arc::new((file, data), GFP_KERNEL)?;
        let private = Arc::new(entry, GFP_KERNEL)?;
        let pointer = Arc::as_ptr(&private);
        self.files.push(private, GFP_KERNEL)?;

        // SAFETY: The name is a C string, the directory is valid and `OPERATIONS` is static.
        // INVARIANT: `pointer` is to the `Private` that was just stored.
        from_err_ptr(unsafe {
            bindings::debugfs_create_file_full(
                name.as_char_ptr(),
                mode,
                self.dentry.as_ptr(),
                pointer.cast_mut().cast(),
                ptr::null(),
                &OPERATIONS.0,
            )
        })?;
        Ok(())
    }
}

impl Drop for Directory {
    fn drop(&mut self) {
        // SAFETY: By the invariant the dentry is valid, and the reference is ours to give back.
        unsafe {
            bindings::debugfs_remove(self.dentry.as_ptr());
            bindings::dput(self.dentry.as_ptr());
        }
    }
}
