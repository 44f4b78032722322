// SPDX-License-Identifier: GPL-2.0

//! Where each known property has an effect, so that none is ignored in silence.

use super::{
    properties::*,
    reader::{shown, Reader},
    Node, Refused,
};
use crate::model::{config::Config, part::Part};
use core::ffi::CStr;

/// A kind of node.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Chip,
    Single,
    Multicolor,
    SubLed,
}

use Place::*;

fn warn_of_missing<N: Node>(node: &Reader<'_, N>, names: &[&CStr], part: &Part, advice: &str) {
    for name in names.iter().filter(|name| node.has(name)) {
        node.warn(format_args!(
            "{} is ignored: {} has no such setting{advice}",
            shown(name),
            part.name
        ));
    }
}

fn warn_of_misplaced<N: Node>(node: &Reader<'_, N>, names: &[&CStr], advice: &str) {
    for name in names.iter().filter(|name| node.has(name)) {
        node.warn(format_args!("{} is ignored here: {advice}", shown(name)));
    }
}

/// Refuses a vendor's binding, and warns of each known property that does nothing in this `place`.
pub(super) fn check<N: Node>(
    node: &Reader<'_, N>,
    place: Place,
    part: &Part,
) -> Result<(), Refused> {
    if let Some(name) = VENDOR_PROPERTIES.iter().find(|name| node.has(name)) {
        return node.refuse(format_args!(
            "{} is from a vendor binding: only reg can say where an LED is wired",
            shown(name)
        ));
    }

    let lacks = |names: &[&CStr], advice: &str| warn_of_missing(node, names, part, advice);
    let belong = |names: &[&CStr], places: &[Place], advice: &str| {
        if !places.contains(&place) {
            warn_of_misplaced(node, names, advice);
        }
    };
    let on_chip = |names| belong(names, &[Chip], "put it on the chip's node");
    let on_led = |names, places| belong(names, places, "put it on the LED's node");
    let any_led = &[Single, Multicolor, SubLed];

    on_chip(CHIP_PROPERTIES);
    on_led(LED_PROPERTIES, &[Single, Multicolor]);
    on_led(&[c"color", ORDER], any_led);
    belong(&[SOURCES], any_led, "an LED's reg says where it is wired");
    match place {
        Single => belong(&[INTENSITY], &[], "use default-brightness"),
        _ => belong(&[INTENSITY], &[SubLed], "put it on each sub-LED"),
    }
    lacks(UNSUPPORTED_PROPERTIES, "");
    lacks(&[c"panic-indicator"], "; its bus cannot be used in a panic");

    match &part.config {
        Config::Lp50xx(_) => {
            on_chip(LP50XX_PROPERTIES);
            lacks(LP586X_PROPERTIES, "");
            lacks(SCANNING_PROPERTIES, "");
            lacks(&[GROUP], "");
            lacks(
                &[MICROAMP],
                "; use max-brightness, or the resistor on IREF, which sets the current",
            );
        }
        Config::Lp586x(chip) => {
            on_chip(LP586X_PROPERTIES);
            on_led(&[GROUP, MICROAMP], any_led);
            lacks(&[MAX_CURRENT], "; use led-max-microamp");
            lacks(&[NO_DITHERING, NO_POWER_SAVE], "");
            if chip.scans() {
                on_chip(SCANNING_PROPERTIES);
            } else {
                lacks(SCANNING_PROPERTIES, "");
            }
        }
    }
    Ok(())
}
