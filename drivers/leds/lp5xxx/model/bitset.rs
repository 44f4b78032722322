// SPDX-License-Identifier: GPL-2.0

//! A set of small numbers.

use super::bug::OrBug;
use core::{fmt, ops::Range};

/// A set of the numbers below `32 * WORDS`.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(crate) struct BitSet<const WORDS: usize>([u32; WORDS]);

impl<const WORDS: usize> BitSet<WORDS> {
    pub(crate) const EMPTY: Self = Self([0; WORDS]);

    fn word(&self, number: usize) -> u32 {
        self.0.get(number / 32).copied().or_bug()
    }

    fn change_word(&mut self, number: usize, change: impl FnOnce(u32) -> u32) {
        debug_assert!(number < 32 * WORDS);
        if let Some(word) = self.0.get_mut(number / 32) {
            *word = change(*word);
        }
    }

    pub(crate) fn insert(&mut self, number: usize) {
        self.change_word(number, |word| word | (1 << (number % 32)));
    }

    pub(crate) fn remove(&mut self, number: usize) {
        self.change_word(number, |word| word & !(1 << (number % 32)));
    }

    pub(crate) fn contains(&self, number: usize) -> bool {
        self.word(number) & (1 << (number % 32)) != 0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub(crate) fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn insert_set(&mut self, other: &Self) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word |= other;
        }
    }

    pub(crate) fn remove_set(&mut self, other: &Self) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word &= !other;
        }
    }

    pub(crate) fn remove_range(&mut self, numbers: Range<usize>) {
        let mut from = numbers.start;
        while from < numbers.end {
            let count = (numbers.end - from).min(32 - from % 32);
            let mask = (u32::MAX >> (32 - count)) << (from % 32);
            self.change_word(from, |word| word & !mask);
            from += count;
        }
    }

    /// The smallest of `numbers` that is a member.
    pub(crate) fn first_member(&self, numbers: Range<usize>) -> Option<usize> {
        self.first_set_bit(numbers, 0)
    }

    /// The smallest of `numbers` that is not a member.
    pub(crate) fn first_gap(&self, numbers: Range<usize>) -> Option<usize> {
        self.first_set_bit(numbers, u32::MAX)
    }

    fn first_set_bit(&self, numbers: Range<usize>, invert: u32) -> Option<usize> {
        let mut from = numbers.start;
        while from < numbers.end {
            let bits = (self.word(from) ^ invert) >> (from % 32);
            if bits != 0 {
                let found = from + bits.trailing_zeros() as usize;
                return (found < numbers.end).then_some(found);
            }
            from = (from | 31) + 1;
        }
        None
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let next = |from| self.first_member(from..32 * WORDS);
        core::iter::successors(next(0), move |&number| next(number + 1))
    }
}

/// As the kernel prints a list of bits, such as `3,43-45`.
impl<const WORDS: usize> fmt::Display for BitSet<WORDS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut from = 0;
        while let Some(first) = self.first_member(from..32 * WORDS) {
            let comma = if from == 0 { "" } else { "," };
            from = self.first_gap(first..32 * WORDS).unwrap_or(32 * WORDS);
            match from - 1 {
                last if last == first => write!(f, "{comma}{first}")?,
                last => write!(f, "{comma}{first}-{last}")?,
            }
        }
        Ok(())
    }
}

impl<const WORDS: usize> FromIterator<usize> for BitSet<WORDS> {
    fn from_iter<I: IntoIterator<Item = usize>>(numbers: I) -> Self {
        let mut set = Self::EMPTY;
        numbers.into_iter().for_each(|number| set.insert(number));
        set
    }
}
