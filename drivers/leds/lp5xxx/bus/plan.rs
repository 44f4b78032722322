// SPDX-License-Identifier: GPL-2.0

//! Covers the dirty registers with the bursts that take the least time on the wire.

use crate::model::{bug::OrBug, image::RegisterSet};
use core::ops::Range;

/// The longest block that the driver has room for: the 16-bit PWM registers of 198 dots.
pub(crate) const MAX_BLOCK: usize = 396;

/// What a bus charges for a burst, in bit times, and the bursts that it can send.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wire {
    pub(crate) message_bits: u16,
    pub(crate) register_bits: u16,
    /// The most registers in one burst.
    pub(crate) max_burst: usize,
    /// No burst crosses a multiple of this, a power of two.
    pub(crate) page: usize,
}

impl Wire {
    /// A message costs a start, the chip's address, the register's and a stop; a byte has an
    /// acknowledge. It is unconfirmed that auto-increment carries into the page bits, which are
    /// part of the chip's address.
    pub(crate) const fn i2c(max_burst: usize) -> Self {
        Self {
            message_bits: 20,
            register_bits: 9,
            max_burst,
            page: 0x100,
        }
    }

    /// A message costs two address bytes, and 150 ns of chip-select lead, lag and rest: two bit
    /// times at 12 MHz.
    pub(crate) const fn spi(max_burst: usize) -> Self {
        Self {
            message_bits: 18,
            register_bits: 8,
            max_burst,
            page: 0x400,
        }
    }

    /// Cuts `registers` into pieces that stay in a page and have at most `max` registers.
    pub(crate) fn split(
        self,
        mut registers: Range<usize>,
        max: usize,
    ) -> impl Iterator<Item = Range<usize>> {
        core::iter::from_fn(move || {
            let start = registers.start;
            let page_end = (start | (self.page - 1)) + 1;
            registers.start = registers.end.min(page_end).min(start + max.max(1));
            (start < registers.end).then_some(start..registers.start)
        })
    }

    fn bridges(&self, gap: usize) -> bool {
        gap * usize::from(self.register_bits) < usize::from(self.message_bits)
    }
}

/// Calls `send`, in register order, with the cheapest bursts that cover what is `dirty` in `block`.
///
/// A block is a range of at most [`MAX_BLOCK`] registers that can all be written again without
/// side effects, so a burst may run over any clean one in it.
pub(crate) fn plan<E>(
    wire: &Wire,
    dirty: &RegisterSet,
    block: Range<usize>,
    mut send: impl FnMut(Range<usize>) -> Result<(), E>,
) -> Result<(), E> {
    for page in wire.split(block, MAX_BLOCK) {
        let next_dirty = |from| dirty.first_member(from..page.end);
        let next_clean = |from| dirty.first_gap(from..page.end).unwrap_or(page.end);
        let mut next = next_dirty(page.start);

        // Ending a burst at a gap that costs too much to bridge never makes a plan worse, so each
        // cluster between such gaps can be planned on its own.
        while let Some(start) = next {
            let mut end = next_clean(start);
            next = next_dirty(end);
            while let Some(register) = next.filter(|register| wire.bridges(register - end)) {
                end = next_clean(register);
                next = next_dirty(end);
            }

            if end - start <= wire.max_burst {
                send(start..end)?;
            } else {
                plan_long_cluster(wire, dirty, start..end, &mut send)?;
            }
        }
    }
    Ok(())
}

/// Plans a cluster that is too long for one burst. Dynamic programming finds the cheapest cuts.
#[inline(never)] // Keeps the table off the stack of the usual case.
fn plan_long_cluster<E>(
    wire: &Wire,
    dirty: &RegisterSet,
    cluster: Range<usize>,
    send: &mut impl FnMut(Range<usize>) -> Result<(), E>,
) -> Result<(), E> {
    let mut rest_cost = [0; MAX_BLOCK + 1];
    let mut cost = 0;
    for start in cluster.clone().rev() {
        if dirty.contains(start) {
            (cost, _) = best_burst(wire, dirty, &cluster, &rest_cost, start);
        }
        if let Some(slot) = rest_cost.get_mut(start - cluster.start) {
            *slot = cost;
        }
    }

    let mut from = cluster.start;
    while let Some(start) = dirty.first_member(from..cluster.end) {
        (_, from) = best_burst(wire, dirty, &cluster, &rest_cost, start);
        send(start..from)?;
    }
    Ok(())
}

/// The cost and the end of the best burst from `start`. `rest_cost` has the cost of the rest of the
/// cluster from each later register.
fn best_burst(
    wire: &Wire,
    dirty: &RegisterSet,
    cluster: &Range<usize>,
    rest_cost: &[u16],
    start: usize,
) -> (u16, usize) {
    let last_end = cluster.end.min(start + wire.max_burst.max(1));
    let ends = (start + 1..=last_end).filter(|end| dirty.contains(end - 1));
    let bursts = ends.map(|end| {
        let rest = rest_cost.get(end - cluster.start).copied().or_bug();
        (
            wire.message_bits + wire.register_bits * (end - start) as u16 + rest,
            end,
        )
    });
    // Of bursts that cost the same, the longest.
    bursts.rev().min_by_key(|&(cost, _)| cost).or_bug()
}
