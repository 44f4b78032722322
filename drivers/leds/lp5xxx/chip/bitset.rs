// SPDX-License-Identifier: GPL-2.0

//! A set of small numbers.

use core::iter;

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

    pub(crate) fn contains(&self, number: usize) -> bool {
        let word = self.0.get(number / 32);
        word.is_some_and(|word| word & (1 << (number % 32)) != 0)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// The smallest member that is at least `from`.
    pub(crate) fn next(&self, mut from: usize) -> Option<usize> {
        loop {
            match self.0.get(from / 32)? >> (from % 32) {
                0 => from = (from / 32 + 1) * 32,
                rest => return Some(from + rest.trailing_zeros() as usize),
            }
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        iter::successors(self.next(0), |last| self.next(last + 1))
    }
}
