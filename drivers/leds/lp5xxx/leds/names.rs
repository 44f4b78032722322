// SPDX-License-Identifier: GPL-2.0

//! The names of LEDs, where the LED core cannot make one that works.

use crate::{
    abstractions::led::{self, MAX_NAME},
    fwnode::Severity,
    label::Escaped,
    model::board::{Kind, Led},
    tree::Tree,
};
use core::fmt::{self, Write};
use kernel::{device::Device, prelude::*, str::CString};

/// Names of this length may have no room for the number that the core adds to one that is taken.
pub(super) const MIN_CROWDED_LENGTH: usize = MAX_NAME - "_197".len() + 1;

struct Lowercase<'a>(&'a str);

impl fmt::Display for Lowercase<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut letters = self.0.bytes().map(|letter| letter.to_ascii_lowercase());
        letters.try_for_each(|letter| f.write_char(letter.into()))
    }
}

/// `PART-DEVICE:COLOR:indicator-INDEX`, which no other chip's LED has.
fn generic(dev: &Device, tree: &Tree<'_>, index: usize, led: &Led) -> Result<CString> {
    let color = if led.kind == Kind::Single { "" } else { "rgb" };
    let part = Lowercase(tree.part.name);
    let device = dev.name().to_bytes().escape_ascii();
    CString::try_from_fmt(format_args!("{part}-{device}:{color}:indicator-{index}"))
}

/// `name`, with a number added if it is taken. The LED core could do that too, but it would log the
/// name unescaped, and a newline in the name would forge a line of the log.
fn unique(tree: &Tree<'_>, index: usize, name: &[u8]) -> Result<CString> {
    let mut candidate = with_suffix(name, b"")?;
    let mut number = 0_u32;
    while led::is_name_taken(&candidate) {
        number += 1;
        candidate = with_suffix(name, CString::try_from_fmt(fmt!("_{}", number))?.to_bytes())?;
    }
    if number != 0 {
        let name = Escaped(candidate.to_bytes());
        tree.log(
            index,
            Severity::Warning,
            format_args!("its name is taken; it is called {name}"),
        );
    }
    Ok(candidate)
}

fn with_suffix(name: &[u8], suffix: &[u8]) -> Result<CString> {
    let mut bytes = KVec::new();
    for part in [name, suffix, b"\0"] {
        bytes.extend_from_slice(part, GFP_KERNEL)?;
    }
    Ok(CStr::from_bytes_with_nul(&bytes)
        .map_err(|_| EINVAL)?
        .try_into()?)
}

/// The name for the LED with this index, or `None` for the core's own; and its length.
pub(super) fn choose(
    dev: &Device,
    tree: &Tree<'_>,
    index: usize,
    led: &Led,
) -> Result<(Option<CString>, usize)> {
    let Some(node) = tree.node(index) else {
        return Ok((Some(generic(dev, tree, index, led)?), 0));
    };
    let mut buffer = [0; MAX_NAME + 1];
    let reason = match led::compose_name(dev, node, &mut buffer) {
        Ok([] | [b'.'] | [b'.', b'.']) => "cannot be a file's name",
        Ok(name)
            if name
                .iter()
                .any(|&byte| byte == b'/' || byte.is_ascii_control()) =>
        {
            // sysfs replaces slashes too, but only after the LED core has checked that the name is
            // free. So two names that differ only in that way would collide.
            for slash in name.iter_mut().filter(|byte| **byte == b'/') {
                *slash = b'!';
            }
            return Ok((Some(unique(tree, index, name)?), name.len()));
        }
        Ok(name) => return Ok((None, name.len())),
        Err(error) if error == E2BIG => "is too long: the limit is 63 characters",
        Err(_) => "needs a label, a color or a function",
    };
    let name = generic(dev, tree, index, led)?;
    tree.log(
        index,
        Severity::Warning,
        fmt!("its name {}; it is called {}", reason, &*name),
    );
    Ok((Some(name), 0))
}
