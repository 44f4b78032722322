// SPDX-License-Identifier: GPL-2.0

//! The callers that wait for a turn, in batches.
//!
//! Nobody in the back batch is served before everybody in the front batch has been served or has left,
//! so no caller starves. The queue only counts its waiters, so it needs no allocation, and a waiter
//! that is killed can leave at any time.

/// A place in a [`Queue`], to be given back to [`Queue::leave`].
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(crate) struct Ticket {
    batch: bool,
}

#[derive(Clone, Default, Eq, Hash, PartialEq)]
pub(super) struct Queue {
    /// There are two batches at most, so a bit tells them apart.
    front_batch: bool,
    front_count: usize,
    back_count: usize,
}

impl Queue {
    pub(super) fn is_empty(&self) -> bool {
        self.front_count == 0
    }

    pub(super) fn join(&mut self) -> Ticket {
        let batch = if self.is_empty() {
            self.front_count += 1;
            self.front_batch
        } else {
            self.back_count += 1;
            !self.front_batch
        };
        Ticket { batch }
    }

    pub(super) fn is_in_front(&self, ticket: Ticket) -> bool {
        ticket.batch == self.front_batch
    }

    pub(super) fn leave(&mut self, ticket: Ticket) {
        if self.is_in_front(ticket) {
            self.front_count -= 1;
        } else {
            self.back_count -= 1;
        }
        if self.front_count == 0 && self.back_count != 0 {
            self.front_batch = !self.front_batch;
            self.front_count = self.back_count;
            self.back_count = 0;
        }
    }
}
