// SPDX-License-Identifier: GPL-2.0

//! The brightness and the intensities that each LED of a chip has been given.

use super::{
    board::{at_most, scale, Board, Kind, Led, OutputSet, MAX_OUTPUTS},
    family::{Family, Light},
    shadow::Shadow,
};

#[derive(Clone, Copy)]
pub(crate) struct Levels {
    /// By LED.
    brightness: [u8; MAX_OUTPUTS],
    /// By channel.
    intensities: [u8; MAX_OUTPUTS],
    /// The LEDs that have changed since [`Self::take_changes`].
    changed: OutputSet,
}

impl Levels {
    /// The levels to start with, all marked as changed. `found` is what a running chip holds.
    pub(crate) fn initial(family: &dyn Family, board: Board<'_>, found: Option<&Shadow>) -> Self {
        let mut levels = Self {
            brightness: [0; MAX_OUTPUTS],
            intensities: [0; MAX_OUTPUTS],
            changed: OutputSet::EMPTY,
        };
        for (index, led) in board.leds.iter().enumerate() {
            let defaults = board.channels_of(led).iter();
            levels.set_intensities(index, led, defaults.map(|c| c.default_intensity));
            match (led.default_brightness, found) {
                (None, Some(found)) => levels.keep(family, board, index, led, found),
                (brightness, _) => levels.set_brightness(index, brightness.unwrap_or(0)),
            }
        }
        levels.touch(board);
        levels
    }

    /// Gives an LED the levels at which it shows what it does in `found`.
    fn keep(
        &mut self,
        family: &dyn Family,
        board: Board<'_>,
        index: usize,
        led: &Led,
        found: &Shadow,
    ) {
        let channels = board.channels_of(led).iter();
        let shown = channels.map(|channel| family.read_back(led, channel.output, found));

        // A dark LED has no colour to keep, and so keeps its default one.
        let Some((brightness, intensity)) = shown.clone().find(|&(_, intensity)| intensity != 0)
        else {
            return;
        };
        let brightness = brightness.unwrap_or(u8::MAX);
        if led.kind == Kind::Single {
            let level = scale(brightness, intensity, u8::MAX);
            self.set_brightness(index, at_most(level, led.max_brightness));
        } else {
            let max_intensity = family.max_intensity(led);
            self.set_brightness(index, brightness.min(led.max_brightness));
            self.set_intensities(index, led, shown.map(|(_, i)| i.min(max_intensity)));
        }
    }

    pub(crate) fn light(&self, index: usize, led: &Led) -> Light<'_> {
        Light {
            brightness: *self.brightness.get(index).unwrap_or(&0),
            intensities: self.intensities.get(led.span()).unwrap_or_default(),
        }
    }

    pub(crate) fn set_brightness(&mut self, index: usize, brightness: u8) {
        if let Some(slot) = self
            .brightness
            .get_mut(index)
            .filter(|old| **old != brightness)
        {
            *slot = brightness;
            self.changed.set(index, true);
        }
    }

    pub(crate) fn set_intensities(
        &mut self,
        index: usize,
        led: &Led,
        new: impl Iterator<Item = u8>,
    ) {
        let slots = self.intensities.get_mut(led.span()).unwrap_or_default();
        for (slot, intensity) in slots.iter_mut().zip(new) {
            if core::mem::replace(slot, intensity) != intensity {
                self.changed.set(index, true);
            }
        }
    }

    pub(crate) fn has_changes(&self) -> bool {
        !self.changed.is_empty()
    }

    /// Marks every LED as changed.
    pub(crate) fn touch(&mut self, board: Board<'_>) {
        (0..board.leds.len()).for_each(|index| self.changed.set(index, true));
    }

    /// A copy, which takes the marks with it.
    pub(crate) fn take_changes(&mut self) -> Self {
        let copy = *self;
        self.changed = OutputSet::EMPTY;
        copy
    }

    /// Puts the LEDs that have changed into `shadow`.
    pub(crate) fn render(&self, family: &dyn Family, board: Board<'_>, shadow: &mut Shadow) {
        for index in self.changed.iter() {
            if let Some(led) = board.leds.get(index) {
                family.render(board, led, self.light(index, led), shadow);
            }
        }
    }
}
