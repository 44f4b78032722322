// SPDX-License-Identifier: GPL-2.0

//! A copy of a chip's registers, and the bit fields in it.

use super::{bitset::BitSet, bug::OrBug};
use core::ops::Range;

/// The size of an [`Image`]. It has room for the registers of every part.
pub(crate) const REGISTERS: usize = 0x38c;

pub(crate) type RegisterSet = BitSet<{ REGISTERS.div_ceil(32) }>;

/// Some neighbouring bits of a register.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    register: u16,
    shift: u8,
    max: u8,
}

impl Field {
    /// Bits `high` to `low`, as a datasheet writes them.
    pub(crate) const fn new(register: usize, high: u8, low: u8) -> Self {
        Self {
            register: register as u16,
            shift: low,
            max: u8::MAX >> (7 - (high - low)),
        }
    }

    pub(crate) const fn bit(register: usize, bit: u8) -> Self {
        Self::new(register, bit, bit)
    }

    pub(crate) const fn byte(register: usize) -> Self {
        Self::new(register, 7, 0)
    }

    pub(crate) fn register(self) -> usize {
        self.register.into()
    }

    /// The field's value in a register that holds `byte`.
    pub(crate) fn extract(self, byte: u8) -> u8 {
        (byte >> self.shift) & self.max
    }

    /// `byte` with the field changed to `value`.
    pub(crate) fn insert(self, byte: u8, value: u8) -> u8 {
        (byte & !(self.max << self.shift)) | ((value & self.max) << self.shift)
    }
}

/// A value for each register.
#[derive(Clone, PartialEq)]
pub(crate) struct Image([u8; REGISTERS]);

impl Image {
    pub(crate) const ZERO: Self = Self([0; REGISTERS]);

    pub(crate) fn get(&self, register: usize) -> u8 {
        self.0.get(register).copied().or_bug()
    }

    /// Sets a register, and returns whether that has changed it.
    pub(crate) fn set(&mut self, register: usize, value: u8) -> bool {
        let slot = self.0.get_mut(register);
        slot.map(|slot| core::mem::replace(slot, value) != value)
            .or_bug()
    }

    pub(crate) fn field(&self, field: Field) -> u8 {
        field.extract(self.get(field.register()))
    }

    pub(crate) fn set_field(&mut self, field: Field, value: u8) {
        let byte = field.insert(self.get(field.register()), value);
        self.set(field.register(), byte);
    }

    pub(crate) fn values(&self, registers: Range<usize>) -> &[u8] {
        self.0.get(registers).or_bug()
    }

    pub(crate) fn values_mut(&mut self, registers: Range<usize>) -> &mut [u8] {
        self.0.get_mut(registers).or_bug()
    }

    /// Gives `registers` the values that they have in `source`.
    pub(crate) fn copy_from(&mut self, source: &Self, registers: Range<usize>) {
        let values = source.values(registers.clone());
        self.values_mut(registers).copy_from_slice(values);
    }
}
