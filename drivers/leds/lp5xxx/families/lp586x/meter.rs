// SPDX-License-Identifier: GPL-2.0

//! The total current of an LP586x, and dimming it to its budget.
//!
//! A dot's average current is I_OUT_MAX x CC/127 x DC/255 x PWM/65535 x global/255 / lines, where the
//! PWM includes the dot's group. The arithmetic leaves out the divisions, and so is exact: a *load* is
//! a current multiplied by all of those divisors. The highest load, 18 sinks of 125 mA on 11 lines,
//! fits a `u64`. Nothing here divides a `u64`, which a 32-bit kernel cannot do.

use super::{
    current::{self, COLOR_GROUPS, MAX_COLOR},
    group_brightness,
    registers::*,
    switched_pwm, Lp586x,
};
use crate::model::{image::Image, meter::Meter};

/// The load of 1 uA on a chip that scans one line.
const LOAD_OF_A_MICROAMP: u64 = 127 * 255 * 65535 * 255;

/// No part can draw more than this.
const MOST_MICROAMP: u32 = SINKS as u32 * 125_000;

/// From this global brightness upwards, lowering it by 1 loses at most 4% of the budget. Below it,
/// that is too coarse, so the dot currents are lowered as well.
const FINE_ENOUGH: u8 = 24;

/// The highest number up to `max` that `fits`, or 0. All numbers below one that fits must fit too.
fn highest(max: u32, fits: impl Fn(u32) -> bool) -> u32 {
    let (mut low, mut high) = (0, max);
    while low < high {
        let middle = high - (high - low) / 2;
        if fits(middle) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    low
}

/// The factors of the load of `dot` that differ from dot to dot, except for DC.
#[inline]
fn weight(image: &Image, dot: usize) -> u32 {
    let pwm = u32::from(switched_pwm(image, dot));
    if pwm == 0 {
        return 0;
    }
    let pwm = (pwm * u32::from(group_brightness(image, dot))).div_ceil(255);
    pwm * u32::from(image.get(CURRENT_SET + dot % COLOR_GROUPS).min(MAX_COLOR))
}

/// As [`weight`], with DC.
#[inline]
fn weight_with_current(image: &Image, dot: usize) -> u64 {
    u64::from(weight(image, dot) * u32::from(image.get(DC + dot)))
}

impl Lp586x {
    fn load_of(&self, microamp: u32) -> u64 {
        u64::from(microamp.min(MOST_MICROAMP)) * u64::from(self.scan_lines) * LOAD_OF_A_MICROAMP
    }

    fn budget_load(&self) -> u64 {
        self.load_of(self.budget_microamp.unwrap_or(u32::MAX))
    }

    /// I_OUT_MAX. A code that the part reserves counts as its highest.
    fn range_microamp(&self, image: &Image) -> u64 {
        let range = self
            .max_microamp
            .get(usize::from(image.field(MAXIMUM_CURRENT)));
        let highest = || current::highest_microamp(self.max_microamp);
        range.copied().unwrap_or_else(highest).into()
    }

    /// The load of `image` at a global brightness of 1. The load is proportional to the global
    /// brightness.
    fn load_per_step(&self, image: &Image) -> u64 {
        let weights = (0..self.dots()).map(|dot| weight_with_current(image, dot));
        weights.sum::<u64>() * self.range_microamp(image)
    }

    /// Lowers the global brightness until `image` fits. Returns whether it had to.
    fn lower_global_brightness(&self, image: &mut Image) -> bool {
        let per_step = self.load_per_step(image);
        let budget = self.budget_load();
        let wanted = image.get(GLOBAL_BRI).into();
        let global = highest(wanted, |global| u64::from(global) * per_step <= budget);
        image.set(GLOBAL_BRI, global as u8)
    }

    /// Lowers all dot currents by the same share, until `image` fits. Its global brightness must be
    /// at most [`FINE_ENOUGH`].
    fn lower_dot_currents(&self, image: &mut Image) {
        let global = u64::from(image.get(GLOBAL_BRI));
        let budget = self.budget_load();
        let per_256th = ((self.load_per_step(image) >> 8) + 1) * global;
        let share = highest(255, |share| u64::from(share) * per_256th <= budget);

        // Rounding each current down leaves some of the budget over. That is spent on rounding as
        // many currents up instead as it can pay for.
        let scale = self.range_microamp(image) * global;
        let step = |image: &Image, dot| u64::from(weight(image, dot)) * scale;
        let rounded_down = |image: &Image, dot| (u32::from(image.get(DC + dot)) * share) >> 8;
        let loads =
            (0..self.dots()).map(|dot| step(image, dot) * u64::from(rounded_down(image, dot)));
        let mut left = budget.saturating_sub(loads.sum());
        for dot in 0..self.dots() {
            let mut current = rounded_down(image, dot) as u8;
            if current < image.get(DC + dot) && step(image, dot) <= left {
                left -= step(image, dot);
                current += 1;
            }
            image.set(DC + dot, current);
        }
    }

    /// The total with every dot that has an LED at full PWM, at a global brightness of 1.
    pub(super) fn least_microamp_of_all_dots(&self, image: &Image) -> u32 {
        let is_on = |&dot: &usize| image.field(dot_field(DOT_ONOFF, 1, dot)) != 0;
        let peaks = (0..self.dots())
            .filter(is_on)
            .map(|dot| self.microamp(image, dot));
        peaks
            .sum::<u32>()
            .div_ceil(255 * u32::from(self.scan_lines).max(1))
    }
}

impl Meter for Lp586x {
    fn total_microamp(&self, image: &Image) -> u32 {
        match self.load_per_step(image) * u64::from(image.get(GLOBAL_BRI)) {
            0 => 0,
            load => highest(MOST_MICROAMP, |microamp| self.load_of(microamp) < load) + 1,
        }
    }

    fn budget_microamp(&self) -> Option<u32> {
        self.budget_microamp
    }

    fn fits(&self, images: &[&Image]) -> bool {
        let load = |image: &&Image, dot| {
            let scale = self.range_microamp(image) * u64::from(image.get(GLOBAL_BRI));
            weight_with_current(image, dot) * scale
        };
        let brightest = |dot| images.iter().map(|image| load(image, dot)).max();
        (0..self.dots()).filter_map(brightest).sum::<u64>() <= self.budget_load()
    }

    fn dim(&self, image: &mut Image) {
        if self.lower_global_brightness(image) && image.get(GLOBAL_BRI) < FINE_ENOUGH {
            image.set(GLOBAL_BRI, image.get(GLOBAL_BRI) + 1);
            self.lower_dot_currents(image);
        }
    }

    fn dim_with_one_write(&self, image: &mut Image) {
        self.lower_global_brightness(image);
    }
}
