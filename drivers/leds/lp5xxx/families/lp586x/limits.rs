// SPDX-License-Identifier: GPL-2.0

//! `led-max-microamp` and `ti,max-total-microamp`: what a tree asks for, and whether that can work.

use super::{
    current::{highest_microamp, reset_microamp},
    Lp586x,
};
use crate::{
    fwnode::{
        properties::{BUDGET, MICROAMP},
        Reader, Severity,
    },
    model::{board::Channel, image::Image},
};
use core::num::NonZeroU32;

/// A dot that gets less than this share of its current is warned of.
const ENOUGH_PERCENT: u32 = 90;

/// The budget of a chip whose property is malformed: what any USB port gives.
const FALLBACK_BUDGET_MICROAMP: u32 = 100_000;

/// Whether `cell` is a string of three characters, which would otherwise read as a huge current.
fn is_text(cell: u32) -> bool {
    match cell.to_be_bytes() {
        [b' '..=b'~', middle @ .., 0] => middle.iter().all(|c| matches!(c, 0 | b' '..=b'~')),
        _ => false,
    }
}

/// The budget in the chip's `node`. It protects the supply, so a malformed one is not just ignored.
pub(super) fn read_budget(node: &Reader<'_>) -> Option<u32> {
    match node.exact_cells(BUDGET, &mut [0]) {
        Some(&[microamp]) if !is_text(microamp) => Some(microamp),
        _ if node.has(BUDGET) => {
            node.malformed(
                Severity::Warning,
                BUDGET,
                format_args!("one cell with a number; the limit is {FALLBACK_BUDGET_MICROAMP}"),
                "",
            );
            Some(FALLBACK_BUDGET_MICROAMP)
        }
        _ => None,
    }
}

/// Warns if the budget cannot light all LEDs even at the lowest global brightness. The dot currents
/// must then fall so far that the sinks may not conduct.
pub(super) fn check_budget(chip: &Lp586x, node: &Reader<'_>, image: &Image) {
    let least = chip.least_microamp_of_all_dots(image);
    if let Some(budget) = chip.budget_microamp.filter(|&budget| budget < least) {
        node.warn(format_args!(
            "ti,max-total-microamp {budget} is too small: the least light on all LEDs takes {least}"
        ));
    }
}

/// The limit of the dots of `node`, whose parent has the limit `inherited`.
///
/// A limit protects the LED. So if the property is malformed, the dots get the reset current at most.
pub(super) fn read(
    chip: &Lp586x,
    node: &Reader<'_>,
    part: &str,
    inherited: Option<NonZeroU32>,
) -> Option<NonZeroU32> {
    if !node.has(MICROAMP) {
        return inherited;
    }
    let most = highest_microamp(chip.max_microamp);
    let reset = reset_microamp(chip.max_microamp);
    match node.exact_cells(MICROAMP, &mut [0]) {
        Some(&[0]) => node.warn(format_args!(
            "led-max-microamp 0 is ignored: it must be 1-{most}; the limit is {reset} at most"
        )),
        Some(&[asked]) if !is_text(asked) => {
            if asked > most {
                node.warn(format_args!(
                    "led-max-microamp {asked} is clamped: {part} sinks at most {most}"
                ));
            }
            return NonZeroU32::new(asked.min(most));
        }
        _ => node.malformed(
            Severity::Warning,
            MICROAMP,
            format_args!("one cell with a number; the limit is {reset} at most"),
            "",
        ),
    }
    inherited.filter(|limit| limit.get() <= reset)
}

/// Warns if `channel`, which `node` describes, gets well under its current from a chip that holds
/// `image`.
pub(super) fn check(chip: &Lp586x, node: &Reader<'_>, channel: &Channel, image: &Image) {
    let (wanted, why) = match channel.max_microamp {
        Some(asked) => (asked.get(), "it asks for"),
        None => (reset_microamp(chip.max_microamp), "its reset current is"),
    };
    let dot = channel.output;
    let obtained = chip.microamp(image, dot.into());
    // The 1 makes up for `obtained` having been rounded down.
    if (obtained + 1) * 100 < wanted * ENOUGH_PERCENT {
        node.warn(format_args!(
            "dot {dot} gets {obtained} uA, though {why} {wanted}: \
             the chip's led-max-microamp values are too far apart"
        ));
    }
}
