// SPDX-License-Identifier: GPL-2.0

//! The last frames that a chip latched.

use core::fmt::{self, Write};
use kernel::prelude::*;

const KEPT: usize = 1024;

/// The lowest and the highest PWM value of a frame.
pub(crate) type Picture = (u16, u16);

/// A ring of pictures, each with the rise count of the VSYNC line.
pub(crate) struct Frames {
    ring: KVec<(u32, Picture)>,
    next: usize,
    count: usize,
}

impl Frames {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self {
            ring: KVec::from_elem((0, (0, 0)), KEPT, GFP_KERNEL)?,
            next: 0,
            count: 0,
        })
    }

    pub(crate) fn forget(&mut self) {
        self.count = 0;
    }

    pub(crate) fn note(&mut self, rise: u32, picture: Picture) {
        self.ring[self.next] = (rise, picture);
        self.next = (self.next + 1) % KEPT;
        self.count = KEPT.min(self.count + 1);
    }

    pub(crate) fn show(&self, out: &mut dyn Write) -> fmt::Result {
        for age in (1..=self.count).rev() {
            let (rise, (min, max)) = self.ring[(self.next + KEPT - age) % KEPT];
            writeln!(out, "{rise} {min} {max}")?;
        }
        Ok(())
    }
}
