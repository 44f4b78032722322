// SPDX-License-Identifier: GPL-2.0

//! A chip's LED class devices.

mod frame;
mod names;

pub(crate) use frame::{Bytes, Pending};

use crate::{
    abstractions::{
        led::{self, Description, LedOps, Leds, SubLed},
        lock::IrqLock,
    },
    chip::board::{at_most, Channel, Kind},
    controller::Controller,
    firmware::{Severity, Tree},
    ratelimit::RateLimit,
};
use core::{
    cell::Cell,
    fmt::{self, Write},
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::Arc,
};

/// The driver's side of one LED class device.
pub(crate) struct Ops {
    controller: Arc<Controller>,
    index: usize,
    max_intensity: u8,
}

impl LedOps for Ops {
    fn brightness_set(&self, brightness: u32, sub_leds: &[SubLed]) {
        let Some(led) = self.controller.board().leds.get(self.index) else {
            return;
        };

        // The intensities are read under the lock, so that they cannot undo a newer frame.
        self.controller.change(|levels| {
            let intensities = sub_leds
                .iter()
                .map(|s| at_most(s.intensity(), self.max_intensity));
            levels.set_intensities(self.index, led, intensities);
            levels.set_brightness(self.index, at_most(brightness, led.max_brightness));
        });
    }

    fn flush(&self) -> Result {
        self.controller.flush()
    }
}

/// The LED with this index, and the length of the name that its node gives it.
fn describe(
    dev: &Device,
    controller: &Arc<Controller>,
    tree: &Tree<'_>,
    index: usize,
) -> Result<(Description<Ops>, usize)> {
    let board = controller.board();
    let led = board.leds.get(index).ok_or(EINVAL)?;
    let (name, name_length) = names::choose(dev, tree, index, led)?;
    let levels = controller.levels();
    let light = levels.light(index, led);
    let max_intensity = controller.family().max_intensity(led);

    let mut sub_leds = KVec::new();
    if led.kind != Kind::Single {
        sub_leds = KVec::with_capacity(light.intensities.len(), GFP_KERNEL)?;
        for (channel, &intensity) in board.channels_of(led).iter().zip(light.intensities) {
            let sub_led = SubLed::new(channel.color.ok_or(EINVAL)?, intensity, max_intensity)?;
            sub_leds.push_within_capacity(sub_led)?;
        }
    }

    let description = Description {
        node: tree.node(index).cloned(),
        name,
        brightness: light.brightness,
        max_brightness: led.max_brightness,
        sub_leds,
        ops: Ops {
            controller: controller.clone(),
            index,
            max_intensity,
        },
    };
    Ok((description, name_length))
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
#[pin_data]
pub(crate) struct LedSet {
    leds: Leds<Ops>,
    pub(crate) controller: Arc<Controller>,
    /// For what is written to the chip's files and refused.
    #[pin]
    pub(crate) refusal_log: IrqLock<RateLimit>,
}

impl LedSet {
    /// Registers the LEDs of `controller`.
    pub(crate) fn register(
        dev: &Device<Bound>,
        controller: Arc<Controller>,
        tree: &Tree<'_>,
    ) -> Result<Arc<Self>> {
        let name_length = Cell::new(0);
        let count = controller.board().leds.len();
        let description = |index| {
            let (description, length) = describe(dev, &controller, tree, index)?;
            name_length.set(length);
            Ok(description)
        };

        let leds = Leds::register(dev, count, description, |index, error| {
            let refuse = |why: fmt::Arguments<'_>| tree.log(index, Severity::Error, why);
            match (error == ENOMEM, name_length.get()) {
                (true, length @ names::CROWDED..) => refuse(format_args!(
                    "its name is taken, and at {length} characters has no room for a number: \
                     the limit is {}",
                    led::MAX_NAME
                )),
                (true, _) => return Err(error),
                (false, _) => refuse(format_args!("the LED core refuses it ({error:?})")),
            }
            controller.change(|levels| levels.set_brightness(index, 0));
            Ok(())
        })?;

        if leds.with(|leds| Ok(leds.iter().all(Option::is_none)))? {
            dev_err!(dev, "no usable LED: the LED core has refused all\n");
            return Err(EINVAL);
        }
        let this = pin_init!(Self {
            leds,
            controller,
            refusal_log <- IrqLock::new(RateLimit::default()),
        });
        Arc::pin_init(this, GFP_KERNEL)
    }

    /// Calls `f` for each channel, in the order of a frame.
    pub(crate) fn each_channel(&self, f: &mut dyn FnMut(&Channel, Label<'_>) -> Result) -> Result {
        self.leds.with(|devices| {
            let board = self.controller.board();
            for (led, device) in board.leds.iter().zip(devices) {
                for channel in board.channels_of(led) {
                    let (name, color) = (device.as_ref().map(led::Led::name), channel.color);
                    f(channel, Label { name, color })?;
                }
            }
            Ok(())
        })
    }
}
