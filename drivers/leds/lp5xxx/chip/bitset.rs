// SPDX-License-Identifier: GPL-2.0

//! A set of small numbers.

use core::ops::Range;

/// A set of the numbers below `32 * WORDS`. Larger numbers are never members.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct BitSet<const WORDS: usize>([u32; WORDS]);

impl<const WORDS: usize> BitSet<WORDS> {
    pub(crate) const EMPTY: Self = Self([0; WORDS]);

    pub(crate) fn set(&mut self, number: usize, member: bool) {
        if let Some(word) = self.0.get_mut(number / 32) {
            *word = (*word & !(1 << (number % 32))) | (u32::from(member) << (number % 32));
        }
    }

    #[inline(always)] // It runs for each LED of a frame.
    pub(crate) fn insert(&mut self, number: usize) {
        if let Some(word) = self.0.get_mut(number / 32) {
            *word |= 1 << (number % 32);
        }
    }

    pub(crate) fn contains(&self, number: usize) -> bool {
        let word = self.0.get(number / 32);
        word.is_some_and(|word| word & (1 << (number % 32)) != 0)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub(crate) fn count(&self) -> usize {
        self.iter().count()
    }

    pub(crate) fn subtract(&mut self, other: &Self) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word &= !other;
        }
    }

    pub(crate) fn remove_all(&mut self, numbers: Range<usize>) {
        let mut from = numbers.start;
        while let Some(word) = self.0.get_mut(from / 32).filter(|_| from < numbers.end) {
            let count = (numbers.end - from).min(32 - from % 32);
            *word &= !((u32::MAX >> (32 - count)) << (from % 32));
            from += count;
        }
    }

    /// The smallest of `numbers` that is a member, or with `member` false that is not.
    pub(crate) fn find(&self, numbers: Range<usize>, member: bool) -> Option<usize> {
        let flip = if member { 0 } else { u32::MAX };
        let mut from = numbers.start;
        while from < numbers.end {
            match (self.0.get(from / 32).unwrap_or(&0) ^ flip) >> (from % 32) {
                0 => from = (from | 31) + 1,
                rest => {
                    let found = from + rest.trailing_zeros() as usize;
                    return (found < numbers.end).then_some(found);
                }
            }
        }
        None
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        (0..32 * WORDS).filter(|&number| self.contains(number))
    }
}
