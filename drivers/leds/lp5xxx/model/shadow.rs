// SPDX-License-Identifier: GPL-2.0

//! What the registers should hold, and which of them the chip does not hold yet.

use super::{bitset::BitSet, bug::OrBug};
use core::ops::Range;

/// One past the highest register of any part.
pub(crate) const REGISTERS: usize = 0x38c;

pub(crate) type RegisterSet = BitSet<{ REGISTERS.div_ceil(32) }>;

/// Some neighbouring bits of a register.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    register: u16,
    shift: u8,
    pub(crate) max: u8,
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

/// An image of the register space.
#[derive(Clone)]
pub(crate) struct Shadow {
    values: [u8; REGISTERS],
    dirty: RegisterSet,
}

impl Shadow {
    pub(crate) fn new() -> Self {
        Self {
            values: [0; REGISTERS],
            dirty: RegisterSet::EMPTY,
        }
    }

    pub(crate) fn get(&self, register: usize) -> u8 {
        self.values.get(register).copied().or_bug()
    }

    /// Sets a register, which becomes dirty if that changes it.
    pub(crate) fn set(&mut self, register: usize, value: u8) {
        debug_assert!(register < REGISTERS);
        if let Some(slot) = self.values.get_mut(register).filter(|old| **old != value) {
            *slot = value;
            self.dirty.insert(register);
        }
    }

    pub(crate) fn field(&self, field: Field) -> u8 {
        field.extract(self.get(field.register()))
    }

    pub(crate) fn set_field(&mut self, field: Field, value: impl Into<u8>) {
        let byte = field.insert(self.get(field.register()), value.into());
        self.set(field.register(), byte);
    }

    pub(crate) fn values(&self, registers: Range<usize>) -> &[u8] {
        self.values.get(registers).or_bug()
    }

    /// Room for values that are read from the chip, and so are not dirty.
    pub(crate) fn values_mut(&mut self, registers: Range<usize>) -> &mut [u8] {
        self.values.get_mut(registers).or_bug()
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

    /// Makes all of `registers` dirty that lie between two dirty ones, so that they go in one burst.
    pub(crate) fn bridge(&mut self, registers: Range<usize>) {
        let mut dirty = registers.filter(|&register| self.dirty.contains(register));
        if let Some((first, last)) = dirty.next().zip(dirty.next_back()) {
            self.mark_dirty(first..last);
        }
    }

    /// Sets every register to its value in `other`.
    pub(crate) fn copy_values(&mut self, other: &Self) {
        for (register, &value) in other.values.iter().enumerate() {
            self.set(register, value);
        }
    }

    /// Gives `field` the value that `pick` makes of its own and that in `other`.
    pub(crate) fn merge(&mut self, other: &Self, field: Field, pick: fn(u8, u8) -> u8) {
        self.set_field(field, pick(self.field(field), other.field(field)));
    }

    /// As [`Self::merge`], for each of `registers`.
    pub(crate) fn merge_all(
        &mut self,
        other: &Self,
        registers: Range<usize>,
        pick: fn(u8, u8) -> u8,
    ) {
        registers.for_each(|register| self.merge(other, Field::byte(register), pick));
    }

    /// The registers of `blocks` in which `other` differs.
    pub(crate) fn differences(&self, blocks: &[Range<usize>], other: &Self) -> RegisterSet {
        let registers = blocks.iter().cloned().flatten();
        registers
            .filter(|&register| other.get(register) != self.get(register))
            .collect()
    }

    pub(crate) fn replace_dirty(&mut self, dirty: RegisterSet) {
        self.dirty = dirty;
    }
}
