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

pub(crate) struct Extremes {
    /// The spans of each output's duty and average current.
    spans: KVec<[Span; 2]>,
    /// The average current that each output had when it was last noted, and their sum.
    averages_ua: KVec<u32>,
    total_ua: u32,
    max_total_ua: u32,
}

impl Extremes {
    pub(crate) fn new(outputs: usize) -> Result<Self> {
        Ok(Self {
            spans: KVec::from_elem([Span::EMPTY; 2], outputs, GFP_KERNEL)?,
            averages_ua: KVec::from_elem(0, outputs, GFP_KERNEL)?,
            total_ua: 0,
            max_total_ua: 0,
        })
    }

    pub(crate) fn forget(&mut self) {
        self.spans.fill([Span::EMPTY; 2]);
        self.max_total_ua = 0;
    }

    pub(crate) fn note(&mut self, index: usize, duty: u32, average_ua: u32) {
        self.spans[index][0].cover(duty);
        self.spans[index][1].cover(average_ua);
        let before = core::mem::replace(&mut self.averages_ua[index], average_ua);
        self.total_ua = self.total_ua - before + average_ua;
    }

    /// To be called when every output that has changed at one moment has been noted.
    pub(crate) fn note_total(&mut self) {
        self.max_total_ua = self.max_total_ua.max(self.total_ua);
    }

    /// The sum of the average currents now, and the highest that it has been.
    pub(crate) fn totals_ua(&self) -> (u32, u32) {
        (self.total_ua, self.max_total_ua)
    }

    pub(crate) fn show(&self, out: &mut dyn Write) -> fmt::Result {
        for (index, [duty, ua]) in self.spans.iter().enumerate() {
            writeln!(
                out,
                "{index} {} {} {} {}",
                duty.min, duty.max, ua.min, ua.max
            )?;
        }
        Ok(())
    }
}
