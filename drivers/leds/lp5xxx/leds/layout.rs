// SPDX-License-Identifier: GPL-2.0

//! One chip's lines of `frame_layout` or of `panel_layout`.

use super::LedSet;
use core::fmt::{self, Write};
use kernel::{
    prelude::*,
    sync::{new_mutex, Mutex},
};

struct Text {
    /// The offset in its first line.
    first_offset: usize,
    bytes: KVVec<u8>,
}

impl fmt::Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.bytes
            .extend_from_slice(text.as_bytes(), GFP_KERNEL)
            .map_err(|_| fmt::Error)
    }
}

/// The text is kept from its first read on, since a shell's `read` asks for a byte at a time.
#[pin_data]
pub(crate) struct Layout {
    names_chip: bool,
    /// Only readers take this.
    #[pin]
    text: Mutex<Option<Text>>,
}

impl Layout {
    pub(super) fn new(names_chip: bool) -> impl PinInit<Self> {
        pin_init!(Self {
            names_chip,
            text <- new_mutex!(None, "layout"),
        })
    }

    /// Calls `f` with the lines of `leds`, whose first byte is at `first_offset` in the frame.
    pub(crate) fn with_text<R>(
        &self,
        leds: &LedSet,
        first_offset: usize,
        f: impl FnOnce(&[u8]) -> R,
    ) -> Result<R> {
        let mut cached = self.text.lock();
        let text = match cached
            .take()
            .filter(|text| text.first_offset == first_offset)
        {
            Some(text) => text,
            None => self.format(leds, first_offset)?,
        };
        Ok(f(&cached.insert(text).bytes))
    }

    fn format(&self, leds: &LedSet, first_offset: usize) -> Result<Text> {
        let mut text = Text {
            first_offset,
            bytes: KVVec::new(),
        };
        let chip = leds.controller.dev.name().to_bytes().escape_ascii();
        let mut offset = first_offset;
        leds.each_channel(|_, _, label| {
            let written = if self.names_chip {
                writeln!(text, "offset={offset} chip={chip} {label}")
            } else {
                writeln!(text, "offset={offset} {label}")
            };
            offset += 1;
            written.map_err(|_| ENOMEM)
        })?;
        Ok(text)
    }
}

/// Copies what `text` has from `offset` on into `buffer`, and returns how much that was.
pub(crate) fn copy_from(text: &[u8], offset: usize, buffer: &mut [u8]) -> usize {
    let filled = buffer.iter_mut().zip(text.iter().skip(offset));
    filled.map(|(slot, &byte)| *slot = byte).count()
}
