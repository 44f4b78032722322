// SPDX-License-Identifier: GPL-2.0

//! What an LP586x holds during its self-test.

use super::{
    board::{Board, OutputSet},
    curve,
    lp586x::{
        dot_field, Lp586x, Mode, DATA_REF_MODE, DC, DIMMING_GROUPS, DOT_ONOFF, GLOBAL_BRI, PWM_BRI,
        PWM_SCALE_MODE, SINKS,
    },
    shadow::{Field, Shadow},
};

/// Five times the threshold of detection, at half of the board's full load.
const TEST_PWM: u8 = 128;

/// The current of a spare dot. If it has an LED after all, this is too little to harm it.
const SPARE_MICROAMP: u32 = 50;

/// At 0, it hides the way from one image to the next.
pub(crate) const GLOBAL_BRIGHTNESS: Field = Field::byte(GLOBAL_BRI);

/// Sets every PWM to 0, in whichever mode.
pub(crate) fn clear_pwms(chip: &Lp586x, shadow: &mut Shadow) {
    for register in chip.pwm_table() {
        shadow.set(register, 0);
    }
}

/// Overrides the settings that could keep a dot from being tested. The test runs in Mode 1, so that
/// its verdicts on the dots do not depend on VSYNC.
pub(crate) fn override_settings(shadow: &mut Shadow) {
    shadow.set_field(DATA_REF_MODE, Mode::Instant8 as u8);
    shadow.set_field(PWM_SCALE_MODE, false);
    for group in 1..=usize::from(DIMMING_GROUPS) {
        shadow.set(GLOBAL_BRI + group, u8::MAX);
    }
}

/// Lights each declared dot well enough to be tested, but no brighter than at its `max-brightness`.
pub(crate) fn light_declared_dots(chip: &Lp586x, board: Board<'_>, shadow: &mut Shadow) {
    clear_pwms(chip, shadow);
    for led in board.leds {
        // The curve is off during the test, so the limit is what the curve would make of it.
        let limit = if chip.exponential {
            curve::exponential(led.max_brightness)
        } else {
            led.max_brightness
        };
        for channel in board.channels_of(led) {
            shadow.set(PWM_BRI + usize::from(channel.output), TEST_PWM.min(limit));
        }
    }
}

/// The dots on scanned lines that no LED has. One that is lit and has no LED reads open.
pub(crate) fn spare_dots(chip: &Lp586x, board: Board<'_>) -> OutputSet {
    let mut dots: OutputSet = (0..usize::from(chip.scan_lines) * SINKS).collect();
    for channel in board.channels {
        dots.remove(channel.output.into());
    }
    dots
}

/// Lights only the spare `dots`, faintly, in Mode 1.
pub(crate) fn light_spare_dots(chip: &Lp586x, dots: &OutputSet, shadow: &mut Shadow) {
    clear_pwms(chip, shadow);
    for dot in dots.iter() {
        for dot_current in 1..=u8::MAX {
            shadow.set(DC + dot, dot_current);
            if chip.microamp(shadow, dot) >= SPARE_MICROAMP {
                break;
            }
        }
        shadow.set_field(dot_field(DOT_ONOFF, 1, dot), true);
        shadow.set(PWM_BRI + dot, TEST_PWM);
    }
}

/// Goes back to the board's mode, in which a PWM shows only after a VSYNC pulse.
pub(crate) fn wait_for_vsync(chip: &Lp586x, shadow: &mut Shadow) {
    shadow.set_field(DATA_REF_MODE, chip.mode as u8);
}

/// As [`light_spare_dots`], which has set their currents, in the board's mode.
pub(crate) fn light_after_vsync(chip: &Lp586x, dots: &OutputSet, shadow: &mut Shadow) {
    for dot in dots.iter() {
        chip.store_pwm(shadow, dot, u16::from(TEST_PWM) * 257);
    }
}
