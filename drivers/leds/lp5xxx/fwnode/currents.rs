// SPDX-License-Identifier: GPL-2.0

//! `led-max-microamp`: what a dot asks for, and whether it gets that.

use super::{properties::MICROAMP, reader::Reader, Log, Node, Severity, COLORS};
use crate::model::{
    board::Channel,
    current::{highest_microamp, reset_microamp},
    lp586x::Lp586x,
    shadow::Shadow,
};
use core::num::NonZeroU32;

/// A dot that gets less than this share of its current is warned of.
const ENOUGH_PERCENT: u32 = 90;

/// The limit of the dots of `node`, whose parent has the limit `inherited`.
///
/// A limit protects the LED, so one that cannot be read for sure gives the reset current at most.
pub(super) fn read_limit<N: Node>(
    node: &Reader<'_, N>,
    chip: &Lp586x,
    part: &str,
    inherited: Option<NonZeroU32>,
) -> Option<NonZeroU32> {
    if !node.has(MICROAMP) {
        return inherited;
    }
    let most = highest_microamp(chip.max_microamp);
    let reset = reset_microamp(chip.max_microamp);
    // Short strings can be as long as a cell, and would read as a huge one.
    let is_text = |cell: u32| match cell.to_be_bytes() {
        [b' '..=b'~', middle @ .., 0] => middle.iter().all(|c| matches!(c, 0 | b' '..=b'~')),
        _ => false,
    };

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

/// Warns of each of the `channels` of the LED in `node` that gets well under its current from a
/// chip that holds `shadow`.
pub(crate) fn check_currents<N: Node>(
    node: &N,
    channels: &[Channel],
    chip: &Lp586x,
    shadow: &Shadow,
    log: &dyn Log,
) {
    for channel in channels {
        let (wanted, why) = match channel.max_microamp {
            Some(asked) => (asked.get(), "it asks for"),
            None => (reset_microamp(chip.max_microamp), "its reset current is"),
        };
        let dot = channel.output;
        let obtained = chip.microamp(shadow, dot.into());
        // What it obtains has been rounded down.
        if (obtained + 1) * 100 >= wanted * ENOUGH_PERCENT {
            continue;
        }

        let mut sub_leds: [Option<N>; COLORS] = Default::default();
        node.children(&mut sub_leds);
        let sub_led = sub_leds.iter().flatten().find(|sub_led| {
            let mut reg = [0];
            sub_led.cells(c"reg", &mut reg) != 0 && reg == [dot.into()]
        });
        let led = Reader::new(node, log);
        sub_led
            .map(|s| led.child(s))
            .as_ref()
            .unwrap_or(&led)
            .warn(format_args!(
                "dot {dot} gets {obtained} uA, though {why} {wanted}: \
             the chip's led-max-microamp values are too far apart"
            ));
    }
}
