// SPDX-License-Identifier: GPL-2.0

//! The least and the most light that each output has given.

use core::fmt::{self, Write};
use kernel::prelude::*;

#[derive(Clone, Copy)]
struct Span {
    min: u32,
    max: u32,
}

impl Span {
    const EMPTY: Self = Self {
        min: u32::MAX,
        max: 0,
    };

    fn cover(&mut self, value: u32) {
        self.min = self.min.min(value);
        self.max = self.max.max(value);
    }
}

/// The spans of each output's duty and average current.
pub(crate) struct Extremes(KVec<[Span; 2]>);

impl Extremes {
    pub(crate) fn new(outputs: usize) -> Result<Self> {
        Ok(Self(KVec::from_elem(
            [Span::EMPTY; 2],
            outputs,
            GFP_KERNEL,
        )?))
    }

    pub(crate) fn forget(&mut self) {
        self.0.fill([Span::EMPTY; 2]);
    }

    pub(crate) fn note(&mut self, index: usize, duty: u32, average_ua: u32) {
        self.0[index][0].cover(duty);
        self.0[index][1].cover(average_ua);
    }

    pub(crate) fn show(&self, out: &mut dyn Write) -> fmt::Result {
        for (index, [duty, ua]) in self.0.iter().enumerate() {
            writeln!(
                out,
                "{index} {} {} {} {}",
                duty.min, duty.max, ua.min, ua.max
            )?;
        }
        Ok(())
    }
}
