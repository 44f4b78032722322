// SPDX-License-Identifier: GPL-2.0

//! The names of LEDs, where the LED core cannot make one that works.

use crate::{
    abstractions::led::{self, MAX_NAME},
    chip::board::{Kind, Led},
    firmware::{Severity, Tree},
};
use core::fmt::{self, Write};
use kernel::{device::Device, prelude::*, str::CString};

/// Names of this length may have no room for the number that the core adds to one that is taken.
pub(super) const CROWDED: usize = MAX_NAME - "_197".len() + 1;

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
    let (part, device) = (
        Lowercase(tree.part.name),
        dev.name().to_bytes().escape_ascii(),
    );
    CString::try_from_fmt(format_args!("{part}-{device}:{color}:indicator-{index}"))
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
    let why = match led::compose_name(dev, node, &mut buffer) {
        Ok([] | [b'.'] | [b'.', b'.']) => "cannot be a file's name",
        // sysfs does the same, but only after the core has looked whether the name is taken.
        Ok(name) if name.contains(&b'/') => {
            let (length, slashes) = (name.len(), name.iter_mut().filter(|c| **c == b'/'));
            slashes.for_each(|slash| *slash = b'!');
            let name = buffer.get(..=length).ok_or(EINVAL)?;
            let name = CStr::from_bytes_with_nul(name).map_err(|_| EINVAL)?;
            return Ok((Some(name.try_into()?), length));
        }
        Ok(name) => return Ok((None, name.len())),
        Err(error) if error == E2BIG => "is too long: the limit is 63 characters",
        Err(_) => "needs a label, a color or a function",
    };
    let name = generic(dev, tree, index, led)?;
    tree.log(
        index,
        Severity::Warning,
        fmt!("its name {}; it is called {}", why, &*name),
    );
    Ok((Some(name), 0))
}
