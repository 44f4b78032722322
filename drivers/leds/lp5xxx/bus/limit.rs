// SPDX-License-Identifier: GPL-2.0

//! Learns the longest message of an adapter that refuses more than it has declared.
//!
//! USB adapters refuse a long message with whatever error they give for a NACK, and some send a
//! part of it first. So any error may be a refusal, until a message of that length has passed once.
//! An error counts as a refusal only if it is repeated, and a shorter message passes in between.

/// How often a length must fail, while a shorter one passes, to count as refused.
const REFUSALS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    /// The longest message that has passed. The limit never falls below it.
    passed: usize,
    /// The longest message that is not known to be refused.
    allowed: usize,
}

impl Limit {
    pub(crate) fn new(declared: usize) -> Self {
        Self {
            passed: 0,
            allowed: declared,
        }
    }

    pub(crate) fn get(self) -> usize {
        self.allowed
    }

    /// Transfers as many of `length` bytes as the adapter takes in one message, and returns how many.
    ///
    /// `send` is given a number of bytes, and may be called with several, so it must be harmless to
    /// repeat. If it fails at a length that has passed, that is an outage and nothing is learnt.
    pub(crate) fn attempt<E>(
        &mut self,
        length: usize,
        mut send: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<usize, E> {
        let length = length.min(self.allowed);
        if self.passes(length, &mut send)? {
            return Ok(length);
        }

        let mut refused = length;
        while self.passed + 1 < refused {
            let middle = (self.passed + refused) / 2;
            if !self.passes(middle, &mut send)? {
                refused = middle;
            }
        }
        // The last message was one of `passed` bytes, whichever way the search has ended.
        self.allowed = self.passed;
        Ok(self.allowed)
    }

    /// Whether `length` passes. If it does not, one of `self.passed` bytes has been sent.
    fn passes<E>(
        &mut self,
        length: usize,
        send: &mut impl FnMut(usize) -> Result<(), E>,
    ) -> Result<bool, E> {
        for _ in 0..REFUSALS {
            let control = self.passed.max(1);
            match send(length) {
                Ok(()) => {
                    self.passed = self.passed.max(length);
                    return Ok(true);
                }
                Err(error) if length <= control => return Err(error),
                Err(_) => send(control)?,
            }
            self.passed = control;
        }
        Ok(false)
    }
}
