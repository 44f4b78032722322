// SPDX-License-Identifier: GPL-2.0

//! How the layouts, the debugfs files and the log name an LED and its colour.

use crate::{
    abstractions::led,
    model::board::{Channel, Led},
};
use core::fmt::{self, Write};
use kernel::prelude::*;

/// `led=NAME color=COLOR`, with `-` for a missing name or colour. For a zone, ` pixel=N` follows.
#[derive(Clone, Copy, Default)]
pub(crate) struct Label<'a> {
    name: Option<&'a CStr>,
    color: Option<u8>,
    pixel: Option<usize>,
}

impl<'a> Label<'a> {
    /// The label of `channel`, which is the `nth` of `led`.
    pub(crate) fn new(name: Option<&'a CStr>, led: &Led, nth: usize, channel: &Channel) -> Self {
        let pixel = nth.checked_div(led.color_count.into());
        Self {
            name,
            color: channel.color,
            pixel: pixel.filter(|_| led.is_zone()),
        }
    }
}

/// A name, with `\xNN` for whatever could end a field or a line, or pass for no name.
pub(crate) struct Escaped<'a>(pub(crate) &'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for &byte in self.0 {
            if byte.is_ascii_graphic() && !b"\\=\"'".contains(&byte) && self.0 != b"-" {
                f.write_char(byte.into())?;
            } else {
                write!(f, "\\x{byte:02x}")?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            Some(name) => write!(f, "led={}", Escaped(name.to_bytes()))?,
            None => f.write_str("led=-")?,
        }
        let color = self.color.and_then(led::color_name).unwrap_or(c"-");
        write!(f, " color={}", color.to_bytes().escape_ascii())?;
        self.pixel
            .map_or(Ok(()), |pixel| write!(f, " pixel={pixel}"))
    }
}
