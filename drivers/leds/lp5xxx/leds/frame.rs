// SPDX-License-Identifier: GPL-2.0

//! All channels of a chip's LEDs, as one run of bytes.
//!
//! The bytes of a zone are its picture, which only the driver has. Those of any other LED are its
//! `multi_intensity` or its `brightness`, which the LED core has too.

use super::{LedSet, Ops};
use crate::{
    abstractions::led::{self, SubLed},
    controller::Controller,
    model::{
        board::{at_most, Led, OutputSet},
        levels::Levels,
        time::Delta,
    },
    time::{self, sleep_us},
};
use kernel::prelude::*;

/// How often, and how far apart, one pass over a frame tries to lock LEDs whose own files are in use.
const TRIES: usize = 20;
const PAUSE_US: u32 = 50;

/// How long it is until the next pass, for the LEDs that could not be locked.
const PASS_INTERVAL: Delta = Delta::from_millis(5);

/// Part of a frame.
#[derive(Clone, Copy)]
pub(crate) struct Bytes<'a> {
    pub(crate) offset: usize,
    pub(crate) bytes: &'a [u8],
}

impl Bytes<'_> {
    /// The bytes of `self` that lie in `start..start + size`, with their offset counted from
    /// `start`. Returns `None` if there are none.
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
///
/// The first *pass* gives every LED its bytes, so that the chip shows the whole frame at once. An LED
/// whose lock is taken, because one of its own files is in use, is *busy*. A write to that file may
/// mix with the frame, so further passes give a busy LED its bytes again until they get its lock.
pub(crate) struct FrameWrite<'a> {
    leds: &'a LedSet,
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

    pub(crate) fn controller(&self) -> &'a Controller {
        &self.leds.controller
    }

    pub(crate) fn is_done(&self) -> bool {
        self.busy.is_some_and(|busy| busy.is_empty())
    }

    /// Waits, without the turn, before another pass. Fails with `EINTR` if the task is killed.
    pub(crate) fn wait_for_busy_leds() -> Result {
        time::sleep_killable(PASS_INTERVAL)
    }

    /// Makes one pass. The caller should have the chip's turn, so that no flush sends half of it.
    pub(crate) fn stage(&mut self) -> Result {
        let board = self.controller().board();
        if self.busy.is_none() && board.leds.iter().any(Led::is_zone) {
            self.stage_pictures();
        }
        self.busy = Some(if board.leds.iter().all(Led::is_zone) {
            OutputSet::EMPTY
        } else {
            self.stage_other_leds()?
        });
        Ok(())
    }

    fn part_of(&self, led: &Led) -> Option<Bytes<'a>> {
        self.frame.part(led.span().start, led.channel_count.into())
    }

    /// Changes the pictures of the zones. That takes no lock of the LED core, so no zone is busy.
    fn stage_pictures(&self) {
        let leds = self.controller().board().leds.iter().enumerate();
        self.controller().change_levels(|levels| {
            for (index, zone) in leds.filter(|(_, led)| led.is_zone()) {
                if let Some(part) = self.part_of(zone) {
                    levels.set_picture(index, zone, part.offset, part.bytes);
                }
            }
        });
    }

    /// Returns the LEDs that were busy.
    fn stage_other_leds(&self) -> Result<OutputSet> {
        let controller = self.controller();
        let board = controller.board();
        // The colours go into a copy, because locking the levels for each LED would take as long as
        // all the rest.
        let mut copy = controller.with_levels(Levels::clone);
        let mut staged = OutputSet::EMPTY;
        let mut busy = OutputSet::EMPTY;
        let mut tries = TRIES;

        self.leds.devices.with(|devices| {
            for (index, (led, device)) in board.leds.iter().zip(devices).enumerate() {
                let is_pending = self.busy.as_ref().is_none_or(|busy| busy.contains(index));
                let part = self.part_of(led).filter(|_| !led.is_zone());
                let (true, Some(device), Some(part)) = (is_pending, device, part) else {
                    continue;
                };
                let intensities = copy.intensities_mut(led);
                while !device.try_change(|| set(device, part, intensities), || has(device, part)) {
                    if tries == 0 {
                        set(device, part, intensities);
                        busy.insert(index);
                        break;
                    }
                    tries -= 1;
                    sleep_us(PAUSE_US);
                }
                staged.insert(index);
            }

            controller.change_levels(|levels| {
                if levels.commit_intensities(&copy, &staged) {
                    return;
                }
                // An LED has been written since the copy was made. The LED core has the newest value
                // of each colour, so take them from there.
                for (index, led) in board.select(&staged) {
                    if let Some(Some(device)) = devices.get(index) {
                        let intensities = device.ops().intensities(device.sub_leds());
                        levels.set_intensities(index, led, intensities);
                    }
                }
            });
            Ok(busy)
        })
    }
}

/// Gives one LED its `part` of a frame. For a multicolour LED, also puts all of its colours into
/// `intensities`.
#[inline]
fn set(device: &led::Led<Ops>, part: Bytes<'_>, intensities: &mut [u8]) {
    let sub_leds = device.sub_leds();
    if let ([], &[brightness]) = (sub_leds, part.bytes) {
        return device.set_brightness(brightness.into());
    }

    let max = device.ops().max_intensity;
    let colors = sub_leds.iter().zip(intensities.iter_mut());
    for ((sub_led, intensity), &byte) in colors.skip(part.offset).zip(part.bytes) {
        *intensity = byte.min(max);
        sub_led.set_intensity((*intensity).into());
    }
    // The other colours may be newer in the LED core than in the driver, because the core passes on
    // the colours of a blinking LED only at its next blink.
    if part.bytes.len() < sub_leds.len() {
        let in_core = device.ops().intensities(sub_leds);
        for (intensity, current) in intensities.iter_mut().zip(in_core) {
            *intensity = current;
        }
    }
}

/// Whether the colours of an LED are still those of `part`. A single-colour LED has one value, which
/// cannot be mixed with another write's.
fn has(device: &led::Led<Ops>, part: Bytes<'_>) -> bool {
    let max = device.ops().max_intensity;
    let mut written = device.sub_leds().iter().skip(part.offset).zip(part.bytes);
    written.all(|(sub_led, &byte)| sub_led.intensity() == byte.min(max).into())
}

impl LedSet {
    pub(crate) fn frame_size(&self) -> usize {
        self.controller.board().channels.len()
    }

    pub(crate) fn read_frame(&self, offset: usize, buffer: &mut [u8]) -> Result<usize> {
        let levels = self.controller.with_levels(Levels::clone);
        self.devices.with(|devices| {
            let leds = self.controller.board().leds.iter().zip(devices);
            let bytes = leds.enumerate().flat_map(|(index, (led, device))| {
                let picture = levels.light(index, led).picture.iter().enumerate();
                picture.map(move |(nth, &byte)| {
                    if led.is_zone() {
                        byte
                    } else {
                        frame_byte(device.as_ref(), nth)
                    }
                })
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
            result = result.and(turn.flush());
            if write.is_done() {
                return result;
            }
            FrameWrite::wait_for_busy_leds()?;
        }
    }
}

/// The `nth` byte of an LED that is not a zone. It is 0 if the LED core has refused the LED.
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
