// SPDX-License-Identifier: GPL-2.0

//! What the registers should hold, and which of them the chip does not hold yet.

use super::image::{Field, Image, RegisterSet, REGISTERS};
use core::ops::{Deref, Range};

/// The [`Image`] that the chip should hold. A register is *dirty* from when it is changed until it
/// has been sent.
#[derive(Clone)]
pub(crate) struct Shadow {
    image: Image,
    dirty: RegisterSet,
}

impl Deref for Shadow {
    type Target = Image;

    fn deref(&self) -> &Image {
        &self.image
    }
}

impl Shadow {
    pub(crate) fn new() -> Self {
        Self {
            image: Image::ZERO,
            dirty: RegisterSet::EMPTY,
        }
    }

    /// Sets a register, which becomes dirty if that changes it.
    pub(crate) fn set(&mut self, register: usize, value: u8) {
        if self.image.set(register, value) {
            self.dirty.insert(register);
        }
    }

    pub(crate) fn set_field(&mut self, field: Field, value: impl Into<u8>) {
        let byte = field.insert(self.get(field.register()), value.into());
        self.set(field.register(), byte);
    }

    /// Sets every register to its value in `image`.
    pub(crate) fn set_all(&mut self, image: &Image) {
        for register in 0..REGISTERS {
            self.set(register, image.get(register));
        }
    }

    pub(crate) fn dirty(&self) -> &RegisterSet {
        &self.dirty
    }

    pub(crate) fn mark_sent(&mut self, registers: Range<usize>) {
        self.dirty.remove_range(registers);
    }

    pub(crate) fn mark_dirty(&mut self, registers: Range<usize>) {
        registers.for_each(|register| self.dirty.insert(register));
    }

    /// Makes the registers dirty here that are dirty in `other`, and marks them as sent there.
    pub(crate) fn take_dirty_from(&mut self, other: &mut Self) {
        self.dirty.insert_set(&other.dirty);
        other.dirty = RegisterSet::EMPTY;
    }

    /// Makes all of `registers` dirty that lie between two dirty ones, so that they go in one burst.
    pub(crate) fn bridge(&mut self, registers: Range<usize>) {
        let mut dirty = registers.filter(|&register| self.dirty.contains(register));
        if let Some((first, last)) = dirty.next().zip(dirty.next_back()) {
            self.mark_dirty(first..last);
        }
    }
}
