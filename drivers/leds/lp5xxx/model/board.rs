// SPDX-License-Identifier: GPL-2.0

//! A checked description of the LEDs that a board has on one chip.

use super::{bitset::BitSet, bug::OrBug};
use core::{num::NonZeroU32, ops::Range};

/// The most outputs that the driver has room for on one chip, and so the most LEDs and channels.
pub(crate) const MAX_OUTPUTS: usize = 198;

/// A set of outputs, dots or LEDs.
pub(crate) type OutputSet = BitSet<{ MAX_OUTPUTS.div_ceil(32) }>;

/// One colour of one pixel of an LED. It has one byte of `frame`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Channel {
    /// The output or dot; in a bank, the position within each module.
    pub(crate) output: u8,
    /// A `LED_COLOR_ID_*`. Only a single-colour LED may have none.
    pub(crate) color: Option<u8>,
    pub(crate) default_intensity: u8,
    /// The dimming group, or 0 for none.
    pub(crate) group: u8,
    /// `None` stands for the reset current.
    pub(crate) max_microamp: Option<NonZeroU32>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Single,
    Multicolor,
    /// A multicolour LED that drives all modules in this mask alike, through the chip's bank.
    Bank(u16),
}

/// Where an LED's brightness is applied.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dimmer {
    /// The driver multiplies it into the PWM or the colour register of each output.
    Outputs,
    /// In the brightness registers of its modules, its bank or its dimming groups, which no other LED
    /// uses.
    Groups,
    /// In the brightness register of the whole chip, which has no other LED.
    Chip,
}

/// One LED class device.
///
/// It has one or more *pixels*, each with a channel for each colour. An LED with several pixels is a
/// *zone*.
#[derive(Clone, Copy)]
pub(crate) struct Led {
    pub(crate) kind: Kind,
    pub(crate) first_channel: u8,
    pub(crate) channel_count: u8,
    pub(crate) color_count: u8,
    /// Its outputs are named by `reg`, and not by `led-sources`.
    pub(crate) has_reg: bool,
    pub(crate) dimmer: Dimmer,
    /// Never 0.
    pub(crate) max_brightness: u8,
    /// The brightness to start with, or `None` to keep what the bootloader left.
    pub(crate) default_brightness: Option<u8>,
    pub(crate) retain_suspended: bool,
    pub(crate) retain_shutdown: bool,
}

impl Led {
    /// An LED of three colours that starts dark.
    pub(crate) fn rgb(first_channel: u8) -> Self {
        Self {
            kind: Kind::Multicolor,
            first_channel,
            channel_count: 3,
            color_count: 3,
            has_reg: false,
            dimmer: Dimmer::Outputs,
            max_brightness: u8::MAX,
            default_brightness: Some(0),
            retain_suspended: false,
            retain_shutdown: false,
        }
    }

    pub(crate) fn is_zone(&self) -> bool {
        self.channel_count != self.color_count
    }

    /// The LED's part of anything that has an element for each channel, such as a frame.
    pub(crate) fn span(&self) -> Range<usize> {
        let first = usize::from(self.first_channel);
        first..first + usize::from(self.channel_count)
    }
}

/// LEDs in device-tree order, and their channels pixel by pixel, each pixel in `multi_index` order.
#[derive(Clone, Copy)]
pub(crate) struct Board<'a> {
    pub(crate) leds: &'a [Led],
    pub(crate) channels: &'a [Channel],
}

impl<'a> Board<'a> {
    pub(crate) fn channels_of(&self, led: &Led) -> &'a [Channel] {
        self.channels.get(led.span()).or_bug()
    }

    /// The channels of the LED's first pixel, which stand for its colours.
    pub(crate) fn colors_of(&self, led: &Led) -> &'a [Channel] {
        let channels = self.channels_of(led);
        channels.get(..led.color_count.into()).or_bug()
    }

    /// The index of the LED that has a channel on `output`, that LED, the channel's place among its
    /// channels, and the channel.
    pub(crate) fn find_output(self, output: usize) -> Option<(usize, &'a Led, usize, &'a Channel)> {
        self.leds.iter().enumerate().find_map(|(index, led)| {
            let mut channels = self.channels_of(led).iter().enumerate();
            let (nth, channel) = channels.find(|(_, channel)| output == channel.output.into())?;
            Some((index, led, nth, channel))
        })
    }

    /// All LEDs but `led`.
    pub(crate) fn others(self, led: &Led) -> impl Iterator<Item = &'a Led> {
        let first_channel = led.first_channel;
        let leds = self.leds.iter();
        leds.filter(move |other| other.first_channel != first_channel)
    }

    /// The LEDs with these indices.
    pub(crate) fn select(self, indices: &'a OutputSet) -> impl Iterator<Item = (usize, &'a Led)> {
        let leds = self.leds.iter().enumerate();
        leds.filter(|&(index, _)| indices.contains(index))
    }
}

/// `a * b / full`, to the nearest. All three are at most 16 bits wide.
pub(crate) fn scale(a: impl Into<u32>, b: impl Into<u32>, full: impl Into<u32>) -> u32 {
    let full = full.into().max(1);
    (a.into() * b.into() + full / 2) / full
}

/// `value`, or `limit` if that is lower.
pub(crate) fn at_most(value: u32, limit: u8) -> u8 {
    value.min(limit.into()) as u8
}

/// The product of two levels.
pub(crate) fn product(a: u8, b: u8) -> u8 {
    at_most(scale(a, b, u8::MAX), u8::MAX)
}

/// Takes pairs of a brightness and an intensity, and returns the pair with the highest product.
/// Pairs whose intensity is 0 are left out.
pub(crate) fn brightest(pairs: impl Iterator<Item = (u8, u8)>) -> Option<(u8, u8)> {
    let light = |(brightness, intensity): (u8, u8)| u16::from(brightness) * u16::from(intensity);
    let lit = pairs.filter(|&(_, intensity)| intensity != 0);
    lit.max_by_key(|&pair| light(pair))
}
