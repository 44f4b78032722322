// SPDX-License-Identifier: GPL-2.0

//! Open and short detection on an LP586x (SNVSCE2B 7.3.7).

use super::{registers::*, test_image, Lp586x};
use crate::{
    families::curve,
    model::{
        board::{Board, OutputSet},
        bug::OrBug,
        detection::{Detection, Fault, Flags, Pattern},
        family::Family,
        image::Image,
        shadow::Shadow,
    },
};

/// The chip tests a dot whose PWM is at least 25. It is unconfirmed whether that threshold applies
/// before or after the group brightness, the global brightness and the curve. So the driver counts
/// a dot as tested only if its duty after all of those is at least twice the threshold.
const TESTED_DUTY: u8 = 50;

/// Shorts are found reliably only above this current.
const TESTED_MICROAMP: u32 = 500;

impl Lp586x {
    /// About how many 255ths of its line's time `dot` is lit.
    fn duty(&self, image: &Image, dot: usize) -> u8 {
        let linear = (self.pwm_product(image, dot) / 257) as u8;
        if image.field(PWM_SCALE_MODE) == 0 {
            linear
        } else {
            curve::exponential(linear)
        }
    }
}

impl Detection for Lp586x {
    fn summary_register(&self) -> usize {
        FAULT_STATE
    }

    fn flags(&self, fault: Fault) -> Flags {
        let (bit, base) = match fault {
            Fault::Open => (1, DOT_LOD),
            Fault::Short => (0, DOT_LSD),
        };
        Flags {
            summary_mask: 1 << bit,
            table: self.table(base, 1),
        }
    }

    fn flagged_dots(&self, table: &[u8]) -> OutputSet {
        let is_flagged = |&dot: &usize| {
            let flag = dot_field(0, 1, dot);
            flag.extract(table.get(flag.register()).copied().or_bug()) != 0
        };
        (0..self.dots()).filter(is_flagged).collect()
    }

    fn clear_command(&self) -> (usize, &'static [u8]) {
        (LOD_CLEAR, &[0x0f; 2])
    }

    fn tested_dots(&self, image: &Image) -> OutputSet {
        let is_tested = |&dot: &usize| {
            self.duty(image, dot) >= TESTED_DUTY && self.microamp(image, dot) > TESTED_MICROAMP
        };
        (0..self.dots()).filter(is_tested).collect()
    }

    /// The chip needs four whole sub-periods, which is 0.8 ms at most.
    fn detection_us(&self) -> u32 {
        16_000
    }

    /// Firmware that runs on real chips tests for this long.
    fn self_test_us(&self) -> u32 {
        60_000
    }

    fn spare_dots(&self, board: Board<'_>) -> OutputSet {
        let mut dots: OutputSet = (0..usize::from(self.scan_lines) * SINKS).collect();
        for channel in board.channels {
            dots.remove(channel.output.into());
        }
        dots
    }

    fn draw(&self, pattern: Pattern<'_>, shadow: &mut Shadow) {
        test_image::draw(self, pattern, shadow);
    }

    fn position(&self, dot: usize) -> (usize, usize) {
        (dot / SINKS, dot % SINKS)
    }
}
