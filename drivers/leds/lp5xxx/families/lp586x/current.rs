// SPDX-License-Identifier: GPL-2.0

//! LP586x sink currents: I = I_OUT_MAX x CC / 127 x DC / 255 (SNVSCE2B 7.3.2).
//!
//! The chip has one I_OUT_MAX, a CC for every third sink and a DC for each dot. The arithmetic is
//! exact: currents are in 1/(127 x 255) uA, in which the largest, 125 mA, fits 32 bits.

use super::registers::{CURRENT_SET, MAXIMUM_CURRENT};
use crate::model::{
    board::{at_most, Channel, MAX_OUTPUTS},
    bug::OrBug,
    image::Image,
};
use core::num::NonZeroU32;

pub(super) const COLOR_GROUPS: usize = 3;
pub(super) const RESET_COLOR: u8 = 64;
pub(super) const RESET_DOT: u8 = 128;
pub(super) const RESET_MAXIMUM: u8 = 3;
pub(super) const MAX_COLOR: u8 = 127;
const MICROAMP: u32 = 127 * 255;

/// A [`Shortfall`] of 1%.
const ONE_PERCENT: u32 = MICROAMP / 100;

/// The current for each step of DC.
fn step(table: &[u32], maximum: u8, color: u8) -> u32 {
    // A chip may hold a code that its part reserves. Nothing can be said of that current.
    let maximum = table.get(usize::from(maximum)).copied().unwrap_or(0);
    maximum * u32::from(color.min(MAX_COLOR))
}

/// The most that a part with this table of I_OUT_MAX can sink.
pub(super) fn highest_microamp(table: &[u32]) -> u32 {
    table.last().copied().or_bug()
}

/// The current that three register values give, rounded down.
pub(super) fn microamp(table: &[u32], maximum: u8, color: u8, dot: u8) -> u32 {
    step(table, maximum, color) * u32::from(dot) / MICROAMP
}

/// The current of a dot after a reset, rounded down.
pub(super) fn reset_microamp(table: &[u32]) -> u32 {
    microamp(table, RESET_MAXIMUM, RESET_COLOR, RESET_DOT)
}

/// The CC and the DC that give `target_microamp` or a little more, at this Maximum_Current.
pub(super) fn at_least(table: &[u32], maximum: u8, target_microamp: u32) -> (u8, u8) {
    let is_enough = |color, dot| microamp(table, maximum, color, dot) >= target_microamp;
    // The lowest CC that can reach the target gives the finest steps of DC.
    let color = (1..=MAX_COLOR).find(|&color| is_enough(color, u8::MAX));
    let color = color.unwrap_or(MAX_COLOR);
    let dot = (1..=u8::MAX).find(|&dot| is_enough(color, dot));
    (color, dot.unwrap_or(u8::MAX))
}

/// The current to aim for: what was asked within the part's range, or else the reset current.
fn target(table: &[u32], max_microamp: Option<NonZeroU32>) -> u32 {
    match max_microamp {
        Some(asked) => asked.get().min(highest_microamp(table)) * MICROAMP,
        None => step(table, RESET_MAXIMUM, RESET_COLOR) * u32::from(RESET_DOT),
    }
}

fn steps_within(target: u32, step: u32) -> u8 {
    at_most(target.checked_div(step).or_bug(), u8::MAX)
}

/// How far some dots fall short of their targets, in 32385ths of each target. Less is better.
#[derive(Clone, Copy, Default, Eq, Ord, PartialEq, PartialOrd)]
struct Shortfall {
    worst: u32,
    sum: u32,
}

impl Shortfall {
    fn of(target: u32, step: u32) -> Self {
        let missing = target - step * u32::from(steps_within(target, step));
        let fraction = missing.div_ceil((target / MICROAMP).max(1));
        Self {
            worst: fraction,
            sum: fraction,
        }
    }

    fn and(self, other: Self) -> Self {
        Self {
            worst: self.worst.max(other.worst),
            sum: self.sum + other.sum,
        }
    }
}

/// The CC that serves one colour group best at this Maximum_Current.
fn best_color(table: &[u32], maximum: u8, targets: &[u32]) -> (Shortfall, u8) {
    if targets.is_empty() {
        return (Shortfall::default(), RESET_COLOR);
    }
    let candidates = (1..=MAX_COLOR).map(|color| {
        let step = step(table, maximum, color);
        let shortfalls = targets.iter().map(|&target| Shortfall::of(target, step));
        (shortfalls.fold(Shortfall::default(), Shortfall::and), color)
    });
    candidates.min().or_bug()
}

/// The distinct targets in one colour group. They are stored in `room`.
fn targets_of<'a>(
    table: &[u32],
    channels: &[Channel],
    group: usize,
    room: &'a mut [u32],
) -> &'a [u32] {
    let mut count = 0;
    for channel in channels {
        if usize::from(channel.output) % COLOR_GROUPS != group {
            continue;
        }
        let target = target(table, channel.max_microamp);
        if room.iter().take(count).all(|&known| known != target) {
            if let Some(slot) = room.get_mut(count) {
                *slot = target;
                count += 1;
            }
        }
    }
    room.get(..count).or_bug()
}

/// The settings that dots share: Maximum_Current and the three CCs.
pub(super) struct CurrentRange {
    table: &'static [u32],
    pub(super) maximum: u8,
    pub(super) color: [u8; COLOR_GROUPS],
}

impl CurrentRange {
    /// The lowest range that serves `channels` within 1% as well as the best range does. A range
    /// serves them as well as it serves the dot that falls furthest short of its target.
    ///
    /// TI advises the lowest range, because it needs the least headroom on VLED, and rates the
    /// highest only for a VCC of 3.3 V or more. No Maximum_Current under `lowest` is considered.
    pub(super) fn best(table: &'static [u32], lowest: u8, channels: &[Channel]) -> Self {
        if channels.iter().all(|dot| dot.max_microamp.is_none()) {
            return Self {
                table,
                maximum: RESET_MAXIMUM,
                color: [RESET_COLOR; COLOR_GROUPS],
            };
        }

        let mut room = [0; MAX_OUTPUTS / COLOR_GROUPS];
        let mut candidate = |maximum| {
            let mut total = Shortfall::default();
            let colors = core::array::from_fn(|group| {
                let targets = targets_of(table, channels, group, &mut room);
                let (shortfall, color) = best_color(table, maximum, targets);
                total = total.and(shortfall);
                color
            });
            (total.worst, maximum, colors)
        };
        let ranges = lowest..table.len() as u8;
        let (least_shortfall, ..) = ranges.clone().map(&mut candidate).min().or_bug();
        let (_, maximum, color) = ranges
            .map(candidate)
            .find(|&(shortfall, ..)| shortfall <= least_shortfall + ONE_PERCENT)
            .or_bug();
        Self {
            table,
            maximum,
            color,
        }
    }

    /// The range that `image` has.
    pub(super) fn of(table: &'static [u32], image: &Image) -> Self {
        Self {
            table,
            maximum: image.field(MAXIMUM_CURRENT),
            color: core::array::from_fn(|group| image.get(CURRENT_SET + group)),
        }
    }

    /// The highest DC that keeps `dot` within its limit.
    pub(super) fn dot_current(&self, dot: usize, max_microamp: Option<NonZeroU32>) -> u8 {
        let color = self.color.get(dot % COLOR_GROUPS).copied().or_bug();
        let step = step(self.table, self.maximum, color);
        steps_within(target(self.table, max_microamp), step)
    }
}
