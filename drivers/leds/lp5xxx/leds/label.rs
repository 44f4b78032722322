// SPDX-License-Identifier: GPL-2.0

//! How the layouts and the debugfs files name an LED and its colour.

use crate::abstractions::led;
use core::fmt::{self, Write};
use kernel::prelude::*;

/// `led=NAME color=COLOR`, with `-` for what there is not.
#[derive(Clone, Copy, Default)]
pub(crate) struct Label<'a> {
    pub(super) name: Option<&'a CStr>,
    pub(super) color: Option<u8>,
}

/// A name, with `\xNN` for whatever could end a field or a line, or pass for no name.
pub(super) struct Escaped<'a>(pub(super) &'a [u8]);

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
        write!(f, " color={}", color.to_bytes().escape_ascii())
    }
}
