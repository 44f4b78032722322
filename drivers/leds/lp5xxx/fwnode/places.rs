// SPDX-License-Identifier: GPL-2.0

//! Where each known property has an effect, so that none is ignored in silence.

use super::{
    properties::*,
    reader::{shown, Reader},
    Binding, Refused,
};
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

const ANY_LED: &[Place] = &[Single, Multicolor, SubLed];

/// Warns of the properties of one node that have no effect there.
pub(crate) struct Places<'a> {
    node: &'a Reader<'a>,
    place: Place,
    part: &'a str,
}

impl Places<'_> {
    /// The part has no use for these properties. `advice` is appended to the warning.
    pub(crate) fn lacks(&self, names: &[&CStr], advice: &str) {
        for name in names.iter().filter(|name| self.node.has(name)) {
            self.node.warn(format_args!(
                "{} is ignored: {} has no such setting{advice}",
                shown(name),
                self.part
            ));
        }
    }

    /// These properties belong on the chip's node.
    pub(crate) fn on_chip(&self, names: &[&CStr]) {
        self.only_in(&[Chip], names, "put it on the chip's node");
    }

    /// These properties belong on the node of an LED or of a sub-LED.
    pub(crate) fn on_any_led(&self, names: &[&CStr]) {
        self.only_in(ANY_LED, names, "put it on the LED's node");
    }

    fn only_in(&self, places: &[Place], names: &[&CStr], advice: &str) {
        if places.contains(&self.place) {
            return;
        }
        for name in names.iter().filter(|name| self.node.has(name)) {
            self.node
                .warn(format_args!("{} is ignored here: {advice}", shown(name)));
        }
    }
}

/// Refuses a vendor's binding, and warns of each known property that does nothing in this `place`.
pub(super) fn check(
    node: &Reader<'_>,
    place: Place,
    part: &str,
    binding: &dyn Binding,
) -> Result<(), Refused> {
    if let Some(name) = VENDOR_PROPERTIES.iter().find(|name| node.has(name)) {
        return node.refuse(format_args!(
            "{} is from a vendor binding: only reg can say where an LED is wired",
            shown(name)
        ));
    }

    let places = Places { node, place, part };
    places.on_chip(CHIP_PROPERTIES);
    places.only_in(
        &[Single, Multicolor],
        LED_PROPERTIES,
        "put it on the LED's node",
    );
    places.on_any_led(&[c"color", ORDER]);
    places.only_in(ANY_LED, &[SOURCES], "put it on the LED's node");
    let advice = match place {
        Single => "use default-brightness",
        _ => "put it on each sub-LED",
    };
    places.only_in(&[SubLed], &[INTENSITY], advice);
    places.lacks(UNSUPPORTED_PROPERTIES, "");
    places.lacks(&[c"panic-indicator"], "; its bus cannot be used in a panic");
    binding.check_places(&places);
    Ok(())
}
