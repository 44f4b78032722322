// SPDX-License-Identifier: GPL-2.0

//! Learns the longest message of an adapter that refuses more than it has declared.

/// Closes in on the limit by halves, with the messages that have to be sent anyway.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    /// The longest that is known to pass.
    passes: usize,
    /// The longest that may pass.
    may_pass: usize,
}

impl Limit {
    pub(crate) fn new(declared: usize) -> Self {
        Self {
            passes: declared,
            may_pass: declared,
        }
    }

    /// The length to try.
    pub(crate) fn get(self) -> usize {
        (self.passes + self.may_pass).div_ceil(2)
    }

    /// Moves up to `length` bytes with `send`, and returns how many it took.
    ///
    /// An error that `is_refusal` makes it try fewer. The limit falls only if a length is refused
    /// twice and a shorter one then passes, so that an outage teaches nothing.
    pub(crate) fn attempt<E>(
        &mut self,
        length: usize,
        is_refusal: impl Fn(&E) -> bool,
        mut send: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<usize, E> {
        let (mut learnt, mut repeated) = (*self, false);
        loop {
            let length = length.min(learnt.get());
            match send(length) {
                Ok(()) => {
                    learnt.passes = learnt.passes.max(length);
                    *self = learnt;
                    return Ok(length);
                }
                Err(error) if length <= 1 || !is_refusal(&error) => return Err(error),
                Err(_) if !repeated => repeated = true,
                Err(_) => {
                    learnt.may_pass = length - 1;
                    if learnt.passes >= length {
                        learnt.passes = 0;
                    }
                }
            }
        }
    }
}
