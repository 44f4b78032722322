// SPDX-License-Identifier: GPL-2.0

//! What an LP586x holds during its self-test.

use super::{
    current::{self, COLOR_GROUPS},
    registers::*,
    Lp586x, Mode, DIMMING_GROUPS,
};
use crate::{
    families::curve,
    model::{
        board::{Board, OutputSet},
        detection::Pattern,
        shadow::Shadow,
    },
};

/// The PWM at which the dots are tested. It is five times the least PWM at which the chip detects
/// faults, and draws half of the full current of the board.
const TEST_PWM: u8 = 128;

/// The current of a spare dot. TI asks for 0.5 mA to detect a short, and gives no figure for an
/// open, so this is twice that. It cannot harm an LED that the device tree does not mention.
const SPARE_MICROAMP: u32 = 1000;

pub(super) fn draw(chip: &Lp586x, pattern: Pattern<'_>, shadow: &mut Shadow) {
    let was_wide = Mode::of(shadow) == Mode::Vsync16;
    match pattern {
        Pattern::Dark => darken(chip, shadow),
        Pattern::Declared(board, dots) => {
            darken(chip, shadow);
            light_declared_dots(chip, board, dots, shadow);
        }
        Pattern::Spare(dots) => {
            darken(chip, shadow);
            light_spare_dots(chip, dots, shadow);
        }
        Pattern::AfterVsync(dots) => {
            shadow.set_field(DATA_REF_MODE, chip.mode as u8);
            for dot in dots.iter() {
                chip.store_pwm(shadow, dot, u16::MAX);
            }
        }
        Pattern::Restored(image) => shadow.set_all(image),
    }

    // The 8-bit and the 16-bit PWMs lie at different addresses of the chip's SRAM. After a change of
    // width, a PWM register may therefore hold anything, even if the shadow has not changed it.
    if was_wide != (Mode::of(shadow) == Mode::Vsync16) {
        shadow.mark_dirty(chip.pwm_table());
    }
}

/// Sets every PWM to 0, and overrides the settings that could keep a dot from being tested. That
/// includes Mode 1, so that the verdicts on the dots do not depend on VSYNC.
fn darken(chip: &Lp586x, shadow: &mut Shadow) {
    for register in chip.pwm_table() {
        shadow.set(register, 0);
    }
    shadow.set_field(DATA_REF_MODE, Mode::Instant8 as u8);
    shadow.set_field(PWM_SCALE_MODE, false);
    for group in 1..=usize::from(DIMMING_GROUPS) {
        shadow.set(GLOBAL_BRI + group, u8::MAX);
    }
}

/// Lights each of `dots` well enough to be tested, but no brighter than at its `max-brightness`.
fn light_declared_dots(chip: &Lp586x, board: Board<'_>, dots: &OutputSet, shadow: &mut Shadow) {
    for led in board.leds {
        // The curve is off during the test, so the limit is what the curve would make of it.
        let limit = if chip.exponential {
            curve::exponential(led.max_brightness)
        } else {
            led.max_brightness
        };
        let outputs = board
            .channels_of(led)
            .iter()
            .map(|channel| channel.output.into());
        for dot in outputs.filter(|&dot| dots.contains(dot)) {
            shadow.set(PWM_BRI + dot, TEST_PWM.min(limit));
        }
    }
}

/// Lights the spare `dots` at full PWM and about [`SPARE_MICROAMP`].
fn light_spare_dots(chip: &Lp586x, dots: &OutputSet, shadow: &mut Shadow) {
    // The colour currents may have to rise, and all dots share them. So the dots that have LEDs are
    // switched off: in Modes 2 and 3 they could still be showing the user's last picture.
    for dot in 0..chip.dots() {
        shadow.set_field(dot_field(DOT_ONOFF, 1, dot), dots.contains(dot));
    }
    let range = shadow.field(MAXIMUM_CURRENT);
    let (color, dot_current) = current::at_least(chip.max_microamp, range, SPARE_MICROAMP);
    for group in 0..COLOR_GROUPS {
        shadow.set(CURRENT_SET + group, color);
    }
    for dot in dots.iter() {
        shadow.set(DC + dot, dot_current);
        shadow.set(PWM_BRI + dot, u8::MAX);
    }
}
