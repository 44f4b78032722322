// SPDX-License-Identifier: GPL-2.0

//! All colours of a chip's LEDs, as one run of bytes.

use super::{LedSet, Ops};
use crate::{
    abstractions::led::{self, SubLed},
    model::{
        board::{at_most, OutputSet},
        time::Delta,
    },
    time::{self, sleep_us},
};
use kernel::prelude::*;

/// How often, and how far apart, one pass over a frame tries LEDs whose own files are in use.
const TRIES: usize = 20;
const PAUSE_US: u32 = 50;

/// How long it is until the next pass, for the LEDs that were busy at each of those tries.
const PASS_INTERVAL: Delta = Delta::from_millis(5);

/// Part of a frame.
#[derive(Clone, Copy)]
pub(crate) struct Bytes<'a> {
    pub(crate) offset: usize,
    pub(crate) bytes: &'a [u8],
}

impl Bytes<'_> {
    /// What falls among the `size` bytes from `start` on, as part of a frame that begins there.
    #[inline]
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

/// One chip's part of a frame, on its way to the LEDs.
pub(crate) struct FrameWrite<'a> {
    pub(crate) leds: &'a LedSet,
    frame: Bytes<'a>,
    /// The LEDs that were busy in the last pass, or `None` before the first.
    busy: Option<OutputSet>,
}

impl<'a> FrameWrite<'a> {
    pub(crate) fn new(leds: &'a LedSet, frame: Bytes<'a>) -> Self {
        Self {
            leds,
            frame,
            busy: None,
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.busy.is_some_and(|busy| busy.is_empty())
    }

    /// Waits, without the turn, before another pass. Fails with `EINTR` if the task is killed.
    pub(crate) fn wait_for_busy_leds() -> Result {
        time::sleep_killable(PASS_INTERVAL)
    }

    /// Gives the LEDs that still lack it their part of the frame, but for any that would hold up
    /// the others. The caller then flushes, or asks for a flush.
    pub(crate) fn stage(&mut self) -> Result {
        let controller = &self.leds.controller;
        let board = controller.board();
        // The colours go into a copy, since locking the levels for each LED would take as long as
        // all the rest.
        let mut copy = controller.levels();
        let mut staged = OutputSet::EMPTY;
        let mut busy = OutputSet::EMPTY;
        let mut tries = TRIES;

        self.leds.devices.with(|devices| {
            for (index, (led, device)) in board.leds.iter().zip(devices).enumerate() {
                let is_pending = self.busy.as_ref().is_none_or(|busy| busy.contains(index));
                let part = self.frame.part(led.span().start, led.channel_count.into());
                let (true, Some(device), Some(part)) = (is_pending, device, part) else {
                    continue;
                };
                loop {
                    if try_set(device, part, copy.intensities_mut(led)) {
                        staged.insert(index);
                    } else if tries == 0 {
                        busy.insert(index);
                    } else {
                        tries -= 1;
                        sleep_us(PAUSE_US);
                        continue;
                    }
                    break;
                }
            }

            controller.stage(|levels| {
                // What a busy LED has in the copy may not have counted.
                if busy.is_empty() && levels.commit_intensities(&copy, &staged) {
                    return;
                }
                // Otherwise the LED core has the newest of each colour.
                for (index, led) in board.select(&staged) {
                    if let Some(Some(device)) = devices.get(index) {
                        levels.set_intensities(
                            index,
                            led,
                            device.ops().intensities(device.sub_leds()),
                        );
                    }
                }
            });
            Ok(())
        })?;
        self.busy = Some(busy);
        Ok(())
    }
}

/// Gives one LED its `part` of a frame, unless it is busy. A multicolour LED's `intensities` are
/// then all that it has.
fn try_set(device: &led::Led<Ops>, part: Bytes<'_>, intensities: &mut [u8]) -> bool {
    let sub_leds = device.sub_leds();
    if let ([], &[brightness]) = (sub_leds, part.bytes) {
        // One value cannot be mixed with another write's.
        return device.try_change(|| device.set_brightness(brightness.into()), || true);
    }

    let max = device.ops().max_intensity;
    let change = || {
        for (position, &byte) in part.bytes.iter().enumerate() {
            let nth = part.offset + position;
            if let (Some(sub_led), Some(intensity)) = (sub_leds.get(nth), intensities.get_mut(nth))
            {
                *intensity = byte.min(max);
                sub_led.set_intensity((*intensity).into());
            }
        }
        // The core tells the driver of a blinking LED's other colours only at its next blink.
        if part.bytes.len() < sub_leds.len() {
            for (intensity, current) in intensities
                .iter_mut()
                .zip(device.ops().intensities(sub_leds))
            {
                *intensity = current;
            }
        }
    };
    let is_intact = || {
        let mut written = sub_leds.iter().skip(part.offset).zip(part.bytes);
        written.all(|(sub_led, &byte)| sub_led.intensity() == byte.min(max).into())
    };
    device.try_change(change, is_intact)
}

impl LedSet {
    pub(crate) fn frame_size(&self) -> usize {
        self.controller.board().channels.len()
    }

    pub(crate) fn read_frame(&self, offset: usize, buffer: &mut [u8]) -> Result<usize> {
        self.devices.with(|devices| {
            let leds = self.controller.board().leds.iter().zip(devices);
            let bytes = leds.flat_map(|(led, device)| {
                (0..led.channel_count.into()).map(move |nth| frame_byte(device.as_ref(), nth))
            });
            let filled = buffer.iter_mut().zip(bytes.skip(offset));
            Ok(filled.map(|(slot, byte)| *slot = byte).count())
        })
    }

    /// Sets the channels from `offset` on, and returns when the chip shows them.
    ///
    /// The chip's turn is held from the first LED to the pulse. So no flush sends half of the frame,
    /// and no other frame overwrites it before it has been shown.
    pub(crate) fn write_frame(&self, offset: usize, bytes: &[u8]) -> Result {
        let frame = Bytes { offset, bytes };
        frame.fits(self.frame_size())?;
        let mut write = FrameWrite::new(self, frame);
        let mut result = Ok(());
        loop {
            let turn = self.controller.take_turn()?;
            write.stage()?;
            result = result.and(self.controller.flush(turn));
            if write.is_done() {
                return result;
            }
            FrameWrite::wait_for_busy_leds()?;
        }
    }
}

/// The `nth` byte of an LED, which is 0 if the LED core has refused it.
fn frame_byte(device: Option<&led::Led<Ops>>, nth: usize) -> u8 {
    let Some(device) = device else {
        return 0;
    };
    // A single-colour LED has no sub-LED.
    let sub_led = device.sub_leds().get(nth);
    at_most(
        sub_led.map_or_else(|| device.brightness(), SubLed::intensity),
        u8::MAX,
    )
}
