// SPDX-License-Identifier: GPL-2.0

//! Text files, as sysfs and debugfs both have them.

use kernel::{fmt, prelude::*};

type Show<T> = fn(&T, &CStr, &mut TextBuffer<'_>) -> Result;

/// Gets what was written, without the white space around it.
type Store<T> = fn(&T, &CStr, &[u8]) -> Result;

/// A file on a `T`. Each function is also given its name, so that several files can share them.
pub(crate) struct TextFile<T> {
    pub(crate) name: &'static CStr,
    pub(crate) exists: fn(&T, &CStr) -> bool,
    pub(crate) show: Option<Show<T>>,
    pub(crate) store: Option<Store<T>>,
}

impl<T> TextFile<T> {
    /// `readable` and `writable`, as far as the file is.
    pub(super) fn mode(&self, readable: u16, writable: u16) -> u16 {
        self.show.map_or(0, |_| readable) | self.store.map_or(0, |_| writable)
    }

    pub(super) fn call_show(&self, data: &T, out: &mut TextBuffer<'_>) -> Result {
        self.show.ok_or(EACCES)?(data, self.name, out)
    }

    pub(super) fn call_store(&self, data: &T, text: &[u8]) -> Result {
        self.store.ok_or(EACCES)?(data, self.name, text.trim_ascii())
    }
}

/// Where a file's text goes. What does not fit the buffer is dropped.
pub(crate) struct TextBuffer<'a> {
    buffer: &'a mut [u8],
    length: usize,
}

impl<'a> TextBuffer<'a> {
    pub(super) fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, length: 0 }
    }

    /// The number of bytes in the buffer.
    pub(super) fn length(&self) -> usize {
        self.length
    }
}

impl fmt::Write for TextBuffer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.buffer.iter_mut().skip(self.length);
        for (slot, byte) in room.zip(text.bytes()) {
            *slot = byte;
            self.length += 1;
        }
        Ok(())
    }
}
