// SPDX-License-Identifier: GPL-2.0

//! All colours of a chip's LEDs, as one run of bytes.

use super::{LedSet, Ops};
use crate::{
    abstractions::led,
    chip::board::{at_most, Kind, Led, OutputSet},
    time::sleep_us,
};
use kernel::prelude::*;

/// How often, and how far apart, a frame tries an LED whose own files are in use.
const TRIES: usize = 20;
const PAUSE_US: i64 = 50;

/// How long it leaves one alone that was busy at each of those tries.
const REST_US: i64 = 5000;

/// Part of a frame.
#[derive(Clone, Copy)]
pub(crate) struct Bytes<'a> {
    pub(crate) offset: usize,
    pub(crate) bytes: &'a [u8],
}

impl Bytes<'_> {
    /// What falls among the `size` bytes from `start` on, as part of a frame that begins there.
    #[inline(always)] // It runs for each LED of a frame.
    pub(crate) fn part(&self, start: usize, size: usize) -> Option<Self> {
        let end = (start + size)
            .checked_sub(self.offset)?
            .min(self.bytes.len());
        let bytes = self.bytes.get(start.saturating_sub(self.offset)..end)?;
        let offset = self.offset.saturating_sub(start);
        (!bytes.is_empty()).then_some(Self { offset, bytes })
    }

    pub(crate) fn fits(&self, size: usize) -> Result {
        let end = self.offset.saturating_add(self.bytes.len());
        (end <= size).then_some(()).ok_or(EFBIG)
    }
}

/// The LEDs that are yet to be given a frame.
#[derive(Clone, Copy)]
pub(crate) struct Pending(Option<OutputSet>);

impl Pending {
    pub(crate) const ALL: Self = Self(None);

    /// Whether there are any. If they were busy, it gives them a rest, with no lock of theirs held.
    pub(crate) fn wait(&self) -> bool {
        match &self.0 {
            Some(busy) if busy.is_empty() => return false,
            Some(_) => sleep_us(REST_US),
            None => {}
        }
        true
    }
}

impl LedSet {
    pub(crate) fn frame_size(&self) -> usize {
        self.controller.board().channels.len()
    }

    pub(crate) fn read_frame(&self, offset: usize, buffer: &mut [u8]) -> Result<usize> {
        self.leds.with(|devices| {
            for (led, device) in self.controller.board().leds.iter().zip(devices) {
                for (nth, channel) in led.span().enumerate() {
                    // A single-colour LED has no sub-LED.
                    let value =
                        device
                            .as_ref()
                            .map_or(0, |device| match device.sub_leds().get(nth) {
                                Some(sub_led) => sub_led.intensity(),
                                None => device.brightness(),
                            });
                    if let Some(slot) = channel
                        .checked_sub(offset)
                        .and_then(|at| buffer.get_mut(at))
                    {
                        *slot = at_most(value, u8::MAX);
                    }
                }
            }
            Ok(())
        })?;
        Ok(self.frame_size().saturating_sub(offset).min(buffer.len()))
    }

    /// Sets the channels from `offset` on, and returns when the chip has them.
    pub(crate) fn write_frame(&self, offset: usize, bytes: &[u8]) -> Result {
        let frame = Bytes { offset, bytes };
        frame.fits(self.frame_size())?;
        let (mut pending, mut result) = (Pending::ALL, Ok(()));
        while pending.wait() {
            if self.stage(frame, &mut pending)? {
                result = result.and(self.controller.flush());
            }
        }
        result
    }

    /// Gives the `pending` LEDs their part of `frame`, but for any that would hold up the others.
    ///
    /// Returns whether a flush has to follow.
    pub(crate) fn stage(&self, frame: Bytes<'_>, pending: &mut Pending) -> Result<bool> {
        let before = pending.0.replace(OutputSet::EMPTY);
        let (mut busy, mut tries) = (OutputSet::EMPTY, TRIES);
        self.leds.with(|devices| {
            self.controller.as_one(|| {
                let leds = self.controller.board().leds.iter().zip(devices);
                for (index, (led, device)) in leds.enumerate() {
                    let part = frame.part(led.span().start, led.channel_count.into());
                    let (Some(device), Some(part)) = (device, part) else {
                        continue;
                    };
                    let is_pending = before.as_ref().is_none_or(|leds| leds.contains(index));
                    while is_pending && !self.set(index, led, device, part) {
                        let Some(fewer) = tries.checked_sub(1) else {
                            busy.set(index, true);
                            break;
                        };
                        tries = fewer;
                        sleep_us(PAUSE_US);
                    }
                }
            });
            Ok(())
        })?;
        pending.0 = Some(busy);
        Ok(before != pending.0)
    }

    /// Gives one LED its `part` of a frame, unless it is busy.
    fn set(&self, index: usize, led: &Led, device: &led::Led<Ops>, part: Bytes<'_>) -> bool {
        device.try_exclusively(|| {
            if let (Kind::Single, &[brightness]) = (led.kind, part.bytes) {
                return device.set_brightness(brightness.into());
            }
            let max = device.ops().max_intensity;
            let intensities = device.sub_leds().iter().enumerate().map(|(nth, sub_led)| {
                let Some(&byte) = part.bytes.get(nth.wrapping_sub(part.offset)) else {
                    return at_most(sub_led.intensity(), max);
                };
                sub_led.set_intensity(byte.min(max).into());
                byte.min(max)
            });
            // They change under the lock, so that a trigger cannot come upon half of them.
            self.controller
                .change_quietly(|levels| levels.set_intensities(index, led, intensities));
        })
    }
}
