// SPDX-License-Identifier: GPL-2.0

//! The LEDs that go on showing what a bootloader left, until they are first written.

use super::{
    board::{brightest, product, Board, Kind, OutputSet},
    family::Family,
    levels::Levels,
    shadow::Shadow,
};

pub(crate) struct Kept {
    /// What the chip held.
    pub(crate) found: Shadow,
    pub(crate) leds: OutputSet,
}

impl Kept {
    /// Gives each LED that asks to be kept the levels that come closest to its light.
    ///
    /// One that is brighter than its `max-brightness` is clamped, and `clamped` is told its index.
    pub(crate) fn read_back(
        &mut self,
        family: &dyn Family,
        board: Board<'_>,
        levels: &mut Levels,
        mut clamped: impl FnMut(usize),
    ) {
        let leds = board.leds.iter().enumerate();
        for (index, led) in leds.filter(|(_, led)| led.default_brightness.is_none()) {
            let channels = board.channels_of(led).iter();
            let shown = channels.map(|c| family.read_back(board, led, c.output, &self.found));

            // A dark LED has no colour to keep, and so keeps its default one.
            let Some((brightness, intensity)) = brightest(shown.clone()) else {
                continue;
            };
            let (max, max_intensity) = (led.max_brightness, family.max_intensity(led));
            let intensities = shown.map(|(_, intensity)| intensity);
            let highest = intensities.clone().fold(0, u8::max);

            let is_within_limits = if led.kind == Kind::Single {
                levels.set_brightness(index, intensity.min(max));
                intensity <= max
            } else {
                levels.set_brightness(index, brightness.min(max));
                levels.set_intensities(index, led, intensities.map(|i| i.min(max_intensity)));
                highest <= max_intensity
                    && (brightness <= max || product(brightness, highest) <= max)
            };
            match is_within_limits {
                true => self.leds.set(index, brightness != 0),
                false => clamped(index),
            }
        }
        levels.changed = OutputSet::EMPTY;
        levels.inexact = self.leds;
    }

    /// Lets go of the LEDs that have changed in `levels`, and of those that are in the way of one.
    ///
    /// Returns whether there were any.
    pub(crate) fn release(
        &mut self,
        family: &dyn Family,
        board: Board<'_>,
        levels: &Levels,
    ) -> bool {
        let before = self.leds;
        for index in before.iter() {
            let is_in_the_way =
                |changed: usize| match (board.leds.get(index), board.leds.get(changed)) {
                    (Some(kept), Some(led)) => {
                        family.are_coupled(board, [kept, led])
                            && levels.light(changed, led).is_lit()
                    }
                    _ => false,
                };
            if levels.changed.contains(index) || levels.changed.iter().any(is_in_the_way) {
                self.leds.set(index, false);
            }
        }
        self.leds != before
    }
}
