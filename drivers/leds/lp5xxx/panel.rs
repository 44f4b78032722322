// SPDX-License-Identifier: GPL-2.0

//! A chip's LED class devices, one by one and all together as a frame.

use crate::{
    abstractions::led::{self, Description, LedOps, Leds, SubLed},
    chip::board::{at_most, Channel, Kind, Led},
    controller::Controller,
};
use core::fmt::{self, Write};
use kernel::{
    device::{property::FwNode, Bound, Device},
    prelude::*,
    sync::{aref::ARef, Arc},
};

/// The driver's side of one LED class device.
pub(crate) struct Ops {
    controller: Arc<Controller>,
    index: usize,
}

impl LedOps for Ops {
    fn brightness_set(&self, brightness: u32, sub_leds: &[SubLed]) {
        let Some(led) = self.controller.board().leds.get(self.index) else {
            return;
        };
        let max_intensity = self.controller.family().max_intensity(led);

        // The intensities are read under the lock, so that they cannot undo a newer frame.
        self.controller.change(|levels| {
            let intensities = sub_leds
                .iter()
                .map(|s| at_most(s.intensity(), max_intensity));
            levels.set_intensities(self.index, led, intensities);
            levels.set_brightness(self.index, at_most(brightness, led.max_brightness));
        });
    }

    fn flush(&self) -> Result {
        self.controller.flush(&mut self.controller.io.lock())
    }
}

fn describe(
    controller: &Arc<Controller>,
    index: usize,
    node: ARef<FwNode>,
) -> Result<Description<Ops>> {
    let board = controller.board();
    let led = board.leds.get(index).ok_or(EINVAL)?;
    let levels = controller.levels.with(|levels| *levels);
    let light = levels.light(index, led);

    let mut sub_leds = KVec::new();
    if led.kind != Kind::Single {
        let max_intensity = controller.family().max_intensity(led);
        sub_leds = KVec::with_capacity(light.intensities.len(), GFP_KERNEL)?;
        for (channel, &intensity) in board.channels_of(led).iter().zip(light.intensities) {
            let sub_led = SubLed::new(channel.color.ok_or(EINVAL)?, intensity, max_intensity)?;
            sub_leds.push(sub_led, GFP_KERNEL)?;
        }
    }

    Ok(Description {
        node,
        brightness: light.brightness,
        max_brightness: led.max_brightness,
        sub_leds,
        ops: Ops {
            controller: controller.clone(),
            index,
        },
    })
}

/// `led=NAME color=COLOR`, with `-` for what there is not.
///
/// In the name, whatever could end a field or a line is written as `\xNN`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Label<'a> {
    name: Option<&'a CStr>,
    color: Option<u8>,
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("led=")?;
        for &byte in self.name.unwrap_or(c"-").to_bytes() {
            if byte.is_ascii_graphic() && !b"\\=\"'".contains(&byte) {
                f.write_char(byte.into())?;
            } else {
                write!(f, "\\x{byte:02x}")?;
            }
        }
        let color = self.color.and_then(led::color_name).unwrap_or(c"-");
        write!(f, " color={}", color.to_bytes().escape_ascii())
    }
}

/// A chip with its registered LEDs.
pub(crate) struct Panel {
    leds: Leds<Ops>,
    pub(crate) controller: Arc<Controller>,
}

impl Panel {
    /// Registers the LEDs of `controller`, whose nodes are `nodes`.
    pub(crate) fn register(
        dev: &Device<Bound>,
        controller: Arc<Controller>,
        nodes: &[ARef<FwNode>],
    ) -> Result<Self> {
        let descriptions = nodes.iter().enumerate();
        let descriptions =
            descriptions.map(|(index, node)| describe(&controller, index, node.clone()));

        let leds = Leds::register(dev, descriptions, |index, error| {
            let node = nodes.get(index).ok_or(error)?.display_name();
            if error == E2BIG {
                dev_err!(
                    dev,
                    "{}: its name is too long: the limit is 63 characters\n",
                    node
                );
            } else {
                dev_err!(dev, "{}: the LED core refuses it ({:?})\n", node, error);
            }
            controller.change(|levels| levels.set_brightness(index, 0));
            (error != ENOMEM).then_some(()).ok_or(error)
        })?;

        if leds.with(|leds| Ok(leds.iter().all(Option::is_none)))? {
            dev_err!(dev, "no usable LED: the LED core has refused all\n");
            return Err(EINVAL);
        }
        Ok(Self { leds, controller })
    }

    /// Calls `f` for each LED with its index and, unless the core refused it, its class device.
    fn each_led(
        &self,
        devices: &[Option<led::Led<Ops>>],
        mut f: impl FnMut(usize, &Led, Option<&led::Led<Ops>>) -> Result,
    ) -> Result {
        let leds = self.controller.board().leds.iter().zip(devices);
        leds.enumerate()
            .try_for_each(|(index, (led, device))| f(index, led, device.as_ref()))
    }

    /// Calls `f` for each channel, in the order of a frame.
    pub(crate) fn each_channel(&self, mut f: impl FnMut(&Channel, Label<'_>) -> Result) -> Result {
        let board = self.controller.board();
        self.leds.with(|devices| {
            self.each_led(devices, |_, led, device| {
                board.channels_of(led).iter().try_for_each(|channel| {
                    let (name, color) = (device.map(led::Led::name), channel.color);
                    f(channel, Label { name, color })
                })
            })
        })
    }

    pub(crate) fn read_frame(&self, offset: usize, buffer: &mut [u8]) -> Result<usize> {
        let size = self.controller.board().channels.len();
        let mut put = |channel: usize, value: u32| {
            if let Some(slot) = channel
                .checked_sub(offset)
                .and_then(|at| buffer.get_mut(at))
            {
                *slot = at_most(value, u8::MAX);
            }
        };
        self.leds.with(|devices| {
            self.each_led(devices, |_, led, device| {
                match device {
                    Some(device) if led.kind == Kind::Single => {
                        put(led.span().start, device.brightness())
                    }
                    Some(device) => led
                        .span()
                        .zip(device.sub_leds())
                        .for_each(|(at, s)| put(at, s.intensity())),
                    None => led.span().for_each(|at| put(at, 0)),
                }
                Ok(())
            })
        })?;
        Ok(size.saturating_sub(offset).min(buffer.len()))
    }

    /// Sets the channels from `offset` on, and returns when the chip has them.
    pub(crate) fn write_frame(&self, offset: usize, bytes: &[u8]) -> Result {
        let controller = &*self.controller;
        if offset.saturating_add(bytes.len()) > controller.board().channels.len() {
            return Err(EFBIG);
        }
        let byte = |channel: usize| bytes.get(channel.checked_sub(offset)?).copied();

        self.leds.with(|devices| {
            // Holding this keeps a half-written frame off the bus.
            let mut io = controller.io.lock();
            self.each_led(devices, |index, led, device| {
                let Some(device) = device else {
                    return Ok(());
                };
                if led.kind == Kind::Single {
                    if let Some(brightness) = byte(led.span().start) {
                        device.set_brightness(brightness.into());
                    }
                    return Ok(());
                }

                let max_intensity = controller.family().max_intensity(led);
                let intensities = led.span().zip(device.sub_leds()).map(|(channel, sub_led)| {
                    if let Some(intensity) = byte(channel) {
                        sub_led.set_intensity(intensity.min(max_intensity).into());
                    }
                    at_most(sub_led.intensity(), max_intensity)
                });
                controller
                    .levels
                    .with(|levels| levels.set_intensities(index, led, intensities));
                Ok(())
            })?;
            controller.flush(&mut io)
        })
    }
}
