// SPDX-License-Identifier: GPL-2.0

//! What the rest of the driver needs to know of a family of chips.

use super::{
    board::{Board, Channel, Dimmer, Led, OutputSet},
    detection::Detection,
    handover::Handover,
    image::Image,
    levels::{Control, Levels},
    meter::Meter,
    protocol::{Protocol, VsyncTiming},
    route::Route,
    shadow::Shadow,
};

/// How a family maps LEDs onto registers. The value also has the settings of one chip.
pub(crate) trait Family {
    fn protocol(&self) -> Protocol;

    /// The number of outputs. An output of a matrix is also called a dot.
    fn outputs(&self) -> usize;

    /// The outputs that one channel of `led` drives.
    fn outputs_of(&self, _led: &Led, channel: &Channel) -> OutputSet {
        [channel.output.into()].into_iter().collect()
    }

    fn controls(&self) -> &'static [Control];

    /// The top of the LED's intensity range. A single-colour LED is always at that intensity.
    fn max_intensity(&self, led: &Led) -> u8;

    /// Where the brightness of `led` is best applied, given the other LEDs of `board`.
    fn dimmer(&self, board: Board<'_>, led: &Led) -> Dimmer;

    /// The documented value of a writable register after a reset.
    fn reset_value(&self, register: usize) -> u8;

    /// The bits of a writable register that are sure to read back as they were written.
    fn readback_mask(&self, _register: usize) -> u8 {
        u8::MAX
    }

    /// Applies the chip's settings and the board's wiring to a shadow that has the reset values.
    fn configure(&self, board: Board<'_>, shadow: &mut Shadow);

    /// Makes the LEDs that have changed show their `levels`, which are within their ranges.
    fn render_leds(&self, board: Board<'_>, levels: &Levels, shadow: &mut Shadow);

    /// Applies the controls in `levels`, after every LED has been rendered with them.
    fn render_controls(&self, board: Board<'_>, levels: &Levels, shadow: &mut Shadow);

    /// Applies the calibration in `levels`, if the family does not do that as it renders each LED.
    fn render_calibration(&self, _board: Board<'_>, _levels: &Levels, _shadow: &mut Shadow) {}

    /// Calls `visit` with the route of each output, in a chip that holds `image`.
    fn each_route(&self, image: &Image, visit: &mut dyn FnMut(Route<'_>));

    /// The product of the PWM factors of `output`, from 0 to 65535, before the dimming curve. It is
    /// 0 only if the output is dark.
    fn pwm_product(&self, image: &Image, output: usize) -> u16;

    /// Whether a chip that holds `image` gives no light.
    fn is_dark(&self, image: &Image) -> bool {
        (0..self.outputs()).all(|output| self.pwm_product(image, output) == 0)
    }

    // The optional parts.

    /// How to keep a bootloader's light. Without this, `keep` means `off`.
    fn handover(&self) -> Option<&dyn Handover> {
        None
    }

    /// What the VSYNC pin needs, if the chip has one.
    fn vsync(&self) -> Option<VsyncTiming> {
        None
    }

    /// How the chip finds open and shorted LEDs, if it does.
    fn detection(&self) -> Option<&dyn Detection> {
        None
    }

    /// How to work out the chip's total current, if its registers decide that.
    fn meter(&self) -> Option<&dyn Meter> {
        None
    }
}

/// The chip's meter, if its board has set a budget.
pub(crate) fn budget_meter(family: &dyn Family) -> Option<&dyn Meter> {
    family
        .meter()
        .filter(|meter| meter.budget_microamp().is_some())
}

/// Gives each of `leds` its dimmer, once all LEDs of the chip are known.
pub(crate) fn assign_dimmers(family: &dyn Family, leds: &mut [Led], channels: &[Channel]) {
    for index in 0..leds.len() {
        let board = Board { leds, channels };
        let dimmer = leds.get(index).map(|led| family.dimmer(board, led));
        if let Some((led, dimmer)) = leds.get_mut(index).zip(dimmer) {
            led.dimmer = dimmer;
        }
    }
}

/// Makes `shadow` that of a configured, dark chip.
pub(crate) fn configure(family: &dyn Family, board: Board<'_>, shadow: &mut Shadow) {
    for register in family.protocol().writable.into_iter().flatten() {
        shadow.set(register, family.reset_value(register));
    }
    family.configure(board, shadow);
}
