// SPDX-License-Identifier: GPL-2.0

//! Where each known property has an effect, so that none is ignored in silence.

use super::{
    reader::{shown, Reader},
    settings, Node, Refused,
};
use crate::chip::{config::Config, part::Part};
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

/// Properties of vendor bindings that use our compatibles but give `reg` another meaning.
const VENDOR: [&CStr; 3] = [c"ti,led-module", c"ti,led-bank", c"rgb-map"];

const OF_CHIPS: &[&CStr] = &[
    c"enable-gpios",
    c"vcc-supply",
    c"vio-supply",
    c"vled-supply",
    settings::CURVE,
];

const OF_LEDS: &[&CStr] = &[
    c"label",
    c"function",
    c"function-enumerator",
    c"max-brightness",
    c"default-state",
    c"default-brightness",
    c"linux,default-trigger",
    c"led-pattern",
    c"trigger-sources",
    c"retain-state-suspended",
    c"retain-state-shutdown",
];

/// What the common LED binding has for other kinds of hardware.
const OF_OTHERS: &[&CStr] = &[
    c"active-high",
    c"active-low",
    c"inactive-high-impedance",
    c"flash-max-microamp",
    c"flash-max-timeout-us",
];

pub(super) const GROUP: &CStr = c"ti,dimming-group";
pub(super) const MICROAMP: &CStr = c"led-max-microamp";
pub(super) const INTENSITY: &CStr = c"default-intensity";
pub(super) const ORDER: &CStr = c"ti,order";
pub(super) const SOURCES: &CStr = c"led-sources";

fn warn_of_missing<N: Node>(node: &Reader<'_, N>, names: &[&CStr], part: &Part, advice: &str) {
    for name in names.iter().filter(|name| node.has(name)) {
        let (name, part) = (shown(name), part.name);
        node.warn(format_args!(
            "{name} is ignored: {part} has no such setting{advice}"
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
    if let Some(name) = VENDOR.iter().find(|name| node.has(name)) {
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

    on_chip(OF_CHIPS);
    on_led(OF_LEDS, &[Single, Multicolor]);
    on_led(&[c"color", ORDER], any_led);
    belong(&[SOURCES], any_led, "an LED's reg says where it is wired");
    match place {
        Single => belong(&[INTENSITY], &[], "use default-brightness"),
        _ => belong(&[INTENSITY], &[SubLed], "put it on each sub-LED"),
    }
    lacks(OF_OTHERS, "");
    lacks(&[c"panic-indicator"], "; its bus cannot be used in a panic");

    match &part.config {
        Config::Lp50xx(_) => {
            on_chip(settings::OF_LP50XX);
            if place == SubLed && node.has(c"reg") {
                belong(&[ORDER], &[], "multi_index goes by reg");
            }
            lacks(settings::OF_LP586X, "");
            lacks(settings::OF_SCANNING, "");
            lacks(&[GROUP], "");
            lacks(
                &[MICROAMP],
                "; use max-brightness, or the resistor on IREF, which sets the current",
            );
        }
        Config::Lp586x(chip) => {
            on_chip(settings::OF_LP586X);
            on_led(&[GROUP, MICROAMP], any_led);
            lacks(&[settings::MAX_CURRENT], "; use led-max-microamp");
            lacks(&[settings::NO_DITHERING, settings::NO_POWER_SAVE], "");
            match chip.scans() {
                true => on_chip(settings::OF_SCANNING),
                false => lacks(settings::OF_SCANNING, ""),
            }
        }
    }
    Ok(())
}
