// SPDX-License-Identifier: GPL-2.0

//! What the outputs show. All arithmetic fits 32 bits, for the sake of 32-bit ARM.

use core::fmt::{self, Write};
use core::mem;
use core::ops::Range;
use kernel::prelude::*;

/// Full scale of a level or a duty.
pub(crate) const FULL: u32 = 65535;

/// Scales a 16-bit value by two 8-bit factors, rounding once.
pub(crate) fn product(value: u32, a: u8, b: u8) -> u32 {
    (value * u32::from(a) * u32::from(b) + 65025 / 2) / 65025
}

/// `(256^x - 1) / 255`, in straight lines between the powers of two.
pub(crate) fn exponential(x: u32) -> u32 {
    const fn rise(x: u32) -> u32 {
        (((0x2000 + (x & 0x1fff)) << (x >> 13)) - 0x2000).div_ceil(32)
    }
    rise(x) * FULL / rise(FULL)
}

/// One output or dot.
#[derive(Clone, Copy, Default)]
pub(crate) struct Output {
    pub(crate) level: u32,
    pub(crate) duty: u32,
    pub(crate) peak_ua: u32,
    max_ua: u32,
}

/// Every output of a chip.
pub(crate) struct Light {
    outputs: KVec<Output>,
    /// A visible change has happened since this was last taken.
    pub(crate) changed: bool,
    /// Covers the outputs that may differ from when this was last taken.
    touched: Range<usize>,
}

impl Light {
    pub(crate) fn new(count: usize) -> Result<Self> {
        Ok(Self {
            outputs: KVec::from_elem(Output::default(), count, GFP_KERNEL)?,
            changed: false,
            touched: 0..count,
        })
    }

    pub(crate) fn set(&mut self, index: usize, level: u32, duty: u32, peak_ua: u32) {
        self.touch(index);
        let output = &mut self.outputs[index];
        self.changed |= output.level != level || (level != 0 && output.peak_ua != peak_ua);
        output.level = level;
        output.duty = duty;
        output.peak_ua = peak_ua;
        if level != 0 {
            output.max_ua = output.max_ua.max(peak_ua);
        }
    }

    pub(crate) fn touch(&mut self, index: usize) {
        self.touched = self.touched.start.min(index)..self.touched.end.max(index + 1);
    }

    pub(crate) fn take_touched(&mut self) -> Range<usize> {
        mem::replace(&mut self.touched, self.outputs.len()..0)
    }

    pub(crate) fn outputs(&self) -> &[Output] {
        &self.outputs
    }

    pub(crate) fn shows(&self, levels: &[u16]) -> bool {
        let mut pairs = self.outputs.iter().zip(levels).rev();
        pairs.all(|(output, &level)| output.level == level.into())
    }

    pub(crate) fn forget_maxima(&mut self) {
        self.touched = 0..self.outputs.len();
        for output in self.outputs.iter_mut() {
            output.max_ua = if output.level != 0 { output.peak_ua } else { 0 };
        }
    }

    pub(crate) fn show_lit(&self, out: &mut dyn Write) -> fmt::Result {
        let mut gap = "";
        for (index, output) in self.outputs.iter().enumerate() {
            if output.level != 0 {
                write!(out, "{gap}{index}={}", output.level)?;
                gap = " ";
            }
        }
        Ok(())
    }
}

impl Output {
    /// The mean current when the output has one time slot in `lines`.
    pub(crate) fn average_ua(&self, lines: u32) -> u32 {
        (self.peak_ua / FULL * self.duty + self.peak_ua % FULL * self.duty / FULL) / lines.max(1)
    }

    pub(crate) fn max_ua(&self) -> u32 {
        self.max_ua
    }
}
