// SPDX-License-Identifier: GPL-2.0

//! The brightness and the intensities that each LED of a chip has been given.

use super::board::{Board, Led, OutputSet, MAX_OUTPUTS};

/// What one LED is to show.
#[derive(Clone, Copy)]
pub(crate) struct Light<'a> {
    pub(crate) brightness: u8,
    pub(crate) intensities: &'a [u8],
}

impl Light<'_> {
    pub(crate) fn is_lit(&self) -> bool {
        self.brightness != 0 && self.intensities.iter().any(|&intensity| intensity != 0)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Levels {
    /// By LED.
    brightness: [u8; MAX_OUTPUTS],
    /// By channel.
    intensities: [u8; MAX_OUTPUTS],
    /// For all LEDs.
    pub(crate) dimmer: u8,
    /// The LEDs that have changed since [`Self::take_changes`].
    pub(crate) changed: OutputSet,
    /// The LEDs whose levels only come close to what they show, so that any write is a change.
    pub(crate) inexact: OutputSet,
    /// Somebody is going to look for changes without being told of them.
    pub(crate) is_watched: bool,
}

impl Levels {
    /// The LEDs in their default states.
    pub(crate) fn new(board: Board<'_>) -> Self {
        let mut levels = Self {
            brightness: [0; MAX_OUTPUTS],
            intensities: [0; MAX_OUTPUTS],
            dimmer: u8::MAX,
            changed: OutputSet::EMPTY,
            inexact: OutputSet::EMPTY,
            is_watched: false,
        };
        for (index, led) in board.leds.iter().enumerate() {
            let defaults = board.channels_of(led).iter();
            levels.set_intensities(index, led, defaults.map(|c| c.default_intensity));
            levels.set_brightness(index, led.default_brightness.unwrap_or(0));
        }
        levels.changed = OutputSet::EMPTY;
        levels
    }

    #[inline(always)] // It runs for each LED of a frame.
    pub(crate) fn light(&self, index: usize, led: &Led) -> Light<'_> {
        Light {
            brightness: *self.brightness.get(index).unwrap_or(&0),
            intensities: self.intensities.get(led.span()).unwrap_or_default(),
        }
    }

    #[inline(always)] // It runs for each LED of a frame.
    fn note_write(&mut self, index: usize, differs: bool) {
        if differs || self.inexact.contains(index) {
            self.changed.insert(index);
        }
    }

    pub(crate) fn set_brightness(&mut self, index: usize, brightness: u8) {
        if let Some(slot) = self.brightness.get_mut(index) {
            let old = core::mem::replace(slot, brightness);
            self.note_write(index, old != brightness);
        }
    }

    pub(crate) fn set_intensities(
        &mut self,
        index: usize,
        led: &Led,
        new: impl Iterator<Item = u8>,
    ) {
        let mut differs = false;
        let slots = self.intensities.get_mut(led.span()).unwrap_or_default();
        for (slot, intensity) in slots.iter_mut().zip(new) {
            differs |= core::mem::replace(slot, intensity) != intensity;
        }
        self.note_write(index, differs);
    }

    /// A copy, which takes the marks of change with it.
    pub(crate) fn take_changes(&mut self) -> Self {
        let copy = *self;
        self.inexact.subtract(&self.changed);
        self.changed = OutputSet::EMPTY;
        copy
    }
}
