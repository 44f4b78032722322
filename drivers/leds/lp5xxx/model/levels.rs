// SPDX-License-Identifier: GPL-2.0

//! What the user has asked of a chip: each LED's brightness, intensities and picture, the
//! calibration, and the controls.

use super::{
    board::{Board, Led, OutputSet, MAX_OUTPUTS},
    bug::OrBug,
};
use core::ops::Range;

/// A level for the whole chip, or for a group of its LEDs, that users set at run time.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Control {
    GlobalOff,
    GlobalBrightness,
    Group1Brightness,
    Group2Brightness,
    Group3Brightness,
}

impl Control {
    pub(crate) fn max(self) -> u8 {
        match self {
            Self::GlobalOff => 1,
            _ => u8::MAX,
        }
    }
}

/// The value of each [`Control`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Controls {
    global_off: u8,
    global_brightness: u8,
    group_brightness: [u8; 3],
}

impl Controls {
    /// The values that dim nothing.
    pub(crate) const DEFAULT: Self = Self {
        global_off: 0,
        global_brightness: u8::MAX,
        group_brightness: [u8::MAX; 3],
    };

    pub(crate) fn get(mut self, control: Control) -> u8 {
        *self.get_mut(control)
    }

    pub(crate) fn get_mut(&mut self, control: Control) -> &mut u8 {
        match control {
            Control::GlobalOff => &mut self.global_off,
            Control::GlobalBrightness => &mut self.global_brightness,
            Control::Group1Brightness => &mut self.group_brightness[0],
            Control::Group2Brightness => &mut self.group_brightness[1],
            Control::Group3Brightness => &mut self.group_brightness[2],
        }
    }
}

/// What one LED is to show.
#[derive(Clone, Copy)]
pub(crate) struct Light<'a> {
    pub(crate) brightness: u8,
    /// One for each channel. Every pixel of a zone has the same ones.
    pub(crate) intensities: &'a [u8],
    /// One byte for each channel. All are 255 unless the LED is a zone.
    pub(crate) picture: &'a [u8],
}

impl Light<'_> {
    /// Whether the LED gives light, if its picture is not black.
    pub(crate) fn is_lit(&self) -> bool {
        self.brightness != 0 && self.intensities.iter().any(|&intensity| intensity != 0)
    }
}

#[derive(Clone)]
pub(crate) struct Levels {
    /// By LED.
    brightness: [u8; MAX_OUTPUTS],
    /// By channel. Each pixel of a zone has a copy, so that rendering need not tell zones apart.
    intensities: [u8; MAX_OUTPUTS],
    /// By channel.
    pictures: [u8; MAX_OUTPUTS],
    /// By channel.
    calibration: [u8; MAX_OUTPUTS],
    /// The calibration has changed since [`Self::take_changes`].
    pub(crate) has_new_calibration: bool,
    pub(crate) controls: Controls,
    /// The LEDs that have changed since [`Self::take_changes`].
    pub(crate) changed: OutputSet,
    /// The LEDs that still show what a bootloader left. Their levels here only approximate that
    /// light, so a write to one of them counts as a change even if it repeats the same values.
    pub(crate) inexact: OutputSet,
    /// Counts the writes to LEDs, whether or not they change anything.
    writes: u32,
}

impl Levels {
    /// The LEDs in their default states.
    pub(crate) fn new(board: Board<'_>) -> Self {
        let mut levels = Self {
            brightness: [0; MAX_OUTPUTS],
            intensities: [0; MAX_OUTPUTS],
            pictures: [u8::MAX; MAX_OUTPUTS],
            calibration: [u8::MAX; MAX_OUTPUTS],
            has_new_calibration: false,
            controls: Controls::DEFAULT,
            changed: OutputSet::EMPTY,
            inexact: OutputSet::EMPTY,
            writes: 0,
        };
        for (index, led) in board.leds.iter().enumerate() {
            let defaults = board.colors_of(led).iter();
            levels.set_intensities(index, led, defaults.map(|c| c.default_intensity));
            // An LED that keeps the bootloader's light is dark until that has been read.
            levels.set_brightness(index, led.default_brightness.unwrap_or(0));
        }
        levels.changed = OutputSet::EMPTY;
        levels
    }

    #[inline]
    pub(crate) fn light(&self, index: usize, led: &Led) -> Light<'_> {
        Light {
            brightness: self.brightness.get(index).copied().or_bug(),
            intensities: self.intensities.get(led.span()).or_bug(),
            picture: self.pictures.get(led.span()).or_bug(),
        }
    }

    #[inline]
    fn note_write(&mut self, index: usize, differs: bool) -> bool {
        self.writes = self.writes.wrapping_add(1);
        let is_change = differs || self.inexact.contains(index);
        if is_change {
            self.changed.insert(index);
        }
        is_change
    }

    /// Returns whether that is a change.
    pub(crate) fn set_brightness(&mut self, index: usize, brightness: u8) -> bool {
        let slot = self.brightness.get_mut(index);
        let old = slot
            .map(|slot| core::mem::replace(slot, brightness))
            .or_bug();
        self.note_write(index, old != brightness)
    }

    /// Takes an intensity for each colour. Returns whether that is a change.
    pub(crate) fn set_intensities(
        &mut self,
        index: usize,
        led: &Led,
        new: impl Iterator<Item = u8>,
    ) -> bool {
        let mut differs = false;
        let slots = self.intensities.get_mut(led.span()).or_bug();
        let (first_pixel, others) = slots.split_at_mut_checked(led.color_count.into()).or_bug();
        for (slot, intensity) in first_pixel.iter_mut().zip(new) {
            differs |= core::mem::replace(slot, intensity) != intensity;
        }
        if differs {
            for (slot, &intensity) in others.iter_mut().zip(first_pixel.iter().cycle()) {
                *slot = intensity;
            }
        }
        self.note_write(index, differs)
    }

    /// Changes the picture of a zone, from its byte `offset` on.
    pub(crate) fn set_picture(&mut self, index: usize, led: &Led, offset: usize, bytes: &[u8]) {
        let picture = self.pictures.get_mut(led.span()).or_bug();
        let part = picture.get_mut(offset..offset + bytes.len());
        part.map(|part| part.copy_from_slice(bytes)).or_bug();
        self.changed.insert(index);
    }

    /// The calibration of `channels`.
    pub(crate) fn calibration(&self, channels: Range<usize>) -> &[u8] {
        self.calibration.get(channels).or_bug()
    }

    /// Changes the calibration, from channel `first` on. That is no write to any LED, so an LED that
    /// keeps a bootloader's light goes on keeping it.
    pub(crate) fn set_calibration(&mut self, first: usize, bytes: &[u8]) {
        let channels = first..first + bytes.len();
        let part = self.calibration.get_mut(channels).or_bug();
        if part.len() == bytes.len() && part != bytes {
            part.copy_from_slice(bytes);
            self.has_new_calibration = true;
        }
    }

    /// Changes the intensities of an LED that is not a zone, without marking them. Use it only on a
    /// copy that is then given to [`Self::commit_intensities`].
    #[inline]
    pub(crate) fn intensities_mut(&mut self, led: &Led) -> &mut [u8] {
        self.intensities.get_mut(led.span()).or_bug()
    }

    /// Replaces all intensities with those of `copy`, and marks `leds` as changed. If any LED has
    /// been written since the copy was made, this changes nothing and returns false.
    pub(crate) fn commit_intensities(&mut self, copy: &Self, leds: &OutputSet) -> bool {
        if self.writes != copy.writes {
            return false;
        }
        self.intensities = copy.intensities;
        self.changed.insert_set(leds);
        self.writes = self.writes.wrapping_add(1);
        true
    }

    /// Returns a copy of the levels, and clears the marks of change in the original.
    pub(crate) fn take_changes(&mut self) -> Self {
        let copy = self.clone();
        self.inexact.remove_set(&self.changed);
        self.changed = OutputSet::EMPTY;
        self.has_new_calibration = false;
        copy
    }
}
