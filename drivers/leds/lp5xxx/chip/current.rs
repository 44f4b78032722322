// SPDX-License-Identifier: GPL-2.0

//! LP586x sink currents: I = I_OUT_MAX x CC / 127 x DC / 255.
//!
//! The chip has one I_OUT_MAX, a CC for every third sink and a DC for each dot. The arithmetic is
//! exact: currents are in 1/(127 x 255) uA, in which the largest, 125 mA, fits 32 bits.

use super::board::{at_most, divide_up, Channel, MAX_OUTPUTS};
use core::num::NonZeroU32;

pub(crate) const COLOR_GROUPS: usize = 3;
pub(super) const RESET_COLOR: u8 = 64;
pub(super) const RESET_DOT: u8 = 128;
pub(super) const RESET_MAXIMUM: u8 = 3;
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

const WORST: Shortfall = (u32::MAX, u32::MAX);

fn shortfall(targets: &[u32], step: u32) -> Shortfall {
    targets.iter().fold((0, 0), |(worst, sum), &target| {
        let missing = target - step * u32::from(steps_within(target, step));
        let fraction = divide_up(missing, target / MICROAMP);
        (worst.max(fraction), sum + fraction)
    })
}

/// The CC that serves one colour group best at this Maximum_Current.
fn best_color(table: &[u32], maximum: u8, targets: &[u32]) -> (Shortfall, u8) {
    if targets.is_empty() {
        return ((0, 0), RESET_COLOR);
    }
    let mut best = (WORST, 0);
    for color in 1..MAX_COLOR + 1 {
        let shortfall = shortfall(targets, step(table, maximum, color));
        if shortfall < best.0 {
            best = (shortfall, color);
        }
    }
    best
}

/// The distinct targets in one colour group, which are put in `room`.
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
    room.get(..count).unwrap_or_default()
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

        let (mut least, mut room) = (WORST, [0; MAX_OUTPUTS / COLOR_GROUPS]);
        for maximum in 0..table.len() as u8 {
            let (mut total, mut colors) = ((0, 0), [0; COLOR_GROUPS]);
            for (group, color) in colors.iter_mut().enumerate() {
                let targets = targets_of(table, channels, group, &mut room);
                let (worst, sum);
                ((worst, sum), *color) = best_color(table, maximum, targets);
                total = (worst.max(total.0), total.1 + sum);
            }
            if total < least {
                (least, best.maximum, best.color) = (total, maximum, colors);
            }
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
