// SPDX-License-Identifier: GPL-2.0

//! LP586x sink currents: I = I_OUT_MAX x CC / 127 x DC / 255.
//!
//! The chip has one I_OUT_MAX, a CC for every third sink and a DC for each dot. The arithmetic is
//! exact: currents are in 1/(127 x 255) uA, in which the largest, 125 mA, fits 32 bits.

use super::board::{at_most, Channel, MAX_OUTPUTS};
use core::num::NonZeroU32;

pub(crate) const COLOR_GROUPS: usize = 3;
pub(super) const RESET_COLOR: u8 = 64;
pub(super) const RESET_DOT: u8 = 128;
pub(super) const RESET_MAXIMUM: u8 = 3;
const MAXIMA: usize = 8;
const MAX_COLOR: u8 = 127;
const MICROAMP: u32 = 127 * 255;

/// The current for each step of DC.
fn step(table: &[u32], maximum: u8, color: u8) -> u32 {
    table.get(usize::from(maximum)).unwrap_or(&0) * u32::from(color.min(MAX_COLOR))
}

/// The current that three register values give, rounded down.
pub(super) fn microamp(table: &[u32], maximum: u8, color: u8, dot: u8) -> u32 {
    step(table, maximum, color) * u32::from(dot) / MICROAMP
}

/// The current of a dot after a reset, rounded down.
pub(crate) fn reset_microamp(table: &[u32]) -> u32 {
    microamp(table, RESET_MAXIMUM, RESET_COLOR, RESET_DOT)
}

/// The current to aim for: what was asked within the part's range, or else the reset current.
fn target(table: &[u32], max_microamp: Option<NonZeroU32>) -> u32 {
    match max_microamp {
        Some(asked) => asked.get().min(*table.last().unwrap_or(&0)) * MICROAMP,
        None => step(table, RESET_MAXIMUM, RESET_COLOR) * u32::from(RESET_DOT),
    }
}

fn steps_within(target: u32, step: u32) -> u8 {
    at_most(target.checked_div(step).unwrap_or(0), u8::MAX)
}

/// How far some dots fall short of their targets, as fractions of them: the worst and the sum.
type Shortfall = (u32, u32);

fn shortfall(targets: &[u32], step: u32) -> Shortfall {
    targets.iter().fold((0, 0), |(worst, sum), &target| {
        let missing = target - step * u32::from(steps_within(target, step));
        let fraction = missing.div_ceil((target / MICROAMP).max(1));
        (worst.max(fraction), sum + fraction)
    })
}

/// The CC that serves one colour group best at this Maximum_Current.
fn best_color(table: &[u32], maximum: u8, targets: &[u32]) -> (Shortfall, u8) {
    if targets.is_empty() {
        return ((0, 0), RESET_COLOR);
    }
    (1..=MAX_COLOR)
        .map(|color| (shortfall(targets, step(table, maximum, color)), color))
        .min()
        .unwrap_or_default()
}

/// The distinct targets in one colour group.
struct Targets {
    values: [u32; MAX_OUTPUTS / COLOR_GROUPS],
    count: usize,
}

impl Targets {
    fn of_group(table: &[u32], channels: &[Channel], group: usize) -> Self {
        let mut targets = Self {
            values: [0; MAX_OUTPUTS / COLOR_GROUPS],
            count: 0,
        };
        for channel in channels {
            let target = target(table, channel.max_microamp);
            if usize::from(channel.output) % COLOR_GROUPS != group
                || targets.as_slice().contains(&target)
            {
                continue;
            }
            if let Some(slot) = targets.values.get_mut(targets.count) {
                *slot = target;
                targets.count += 1;
            }
        }
        targets
    }

    fn as_slice(&self) -> &[u32] {
        self.values.get(..self.count).unwrap_or_default()
    }
}

/// The settings that dots share: Maximum_Current and the three CCs.
pub(super) struct Range {
    table: &'static [u32],
    pub(super) maximum: u8,
    pub(super) color: [u8; COLOR_GROUPS],
}

impl Range {
    /// The range in which the dot that falls furthest short of its target falls least short.
    ///
    /// Of equals it takes the lowest Maximum_Current, which needs the least headroom on VLED.
    pub(super) fn best(table: &'static [u32], channels: &[Channel]) -> Self {
        let mut best = Self {
            table,
            maximum: RESET_MAXIMUM,
            color: [RESET_COLOR; COLOR_GROUPS],
        };
        if channels.iter().all(|dot| dot.max_microamp.is_none()) {
            return best;
        }

        let mut choices = [[((0, 0), 0); COLOR_GROUPS]; MAXIMA];
        for group in 0..COLOR_GROUPS {
            let targets = Targets::of_group(table, channels, group);
            let slots = choices
                .iter_mut()
                .filter_map(|colors| colors.get_mut(group));
            for (maximum, slot) in (0..table.len() as u8).zip(slots) {
                *slot = best_color(table, maximum, targets.as_slice());
            }
        }

        let total = |colors: &[(Shortfall, u8); COLOR_GROUPS]| {
            colors.iter().fold((0, 0), |total, ((worst, sum), _)| {
                (*worst.max(&total.0), total.1 + sum)
            })
        };
        let choices = (0..table.len() as u8).zip(&choices);
        if let Some((maximum, colors)) = choices.min_by_key(|(_, colors)| total(colors)) {
            best.maximum = maximum;
            best.color = colors.map(|(_, color)| color);
        }
        best
    }

    /// The highest DC that keeps `dot` within its limit.
    pub(super) fn dot_current(&self, dot: usize, max_microamp: Option<NonZeroU32>) -> u8 {
        let color = self.color.get(dot % COLOR_GROUPS).unwrap_or(&0);
        let step = step(self.table, self.maximum, *color);
        steps_within(target(self.table, max_microamp), step)
    }
}
