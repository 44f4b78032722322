// SPDX-License-Identifier: GPL-2.0

//! A chip's LED class devices.

mod calibration;
mod frame;
pub(crate) mod layout;
mod names;

pub(crate) use frame::{Bytes, FrameWrite};

use crate::{
    abstractions::{
        led::{self, Description, LedOps, Leds, SubLed},
        lock::IrqLock,
    },
    controller::Controller,
    fwnode::Severity,
    label::Label,
    model::{
        board::{at_most, Channel, Kind, Led},
        levels::Levels,
    },
    ratelimit::RateLimit,
    tree::Tree,
};
use core::{cell::Cell, fmt};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    static_lock_class,
    sync::Arc,
};
use layout::Layout;

/// The driver's side of one LED class device.
pub(crate) struct Ops {
    controller: Arc<Controller>,
    index: usize,
    max_intensity: u8,
}

impl Ops {
    /// What the LED core holds, which on some kernels may be above the limit.
    fn intensities<'a>(&'a self, sub_leds: &'a [SubLed]) -> impl Iterator<Item = u8> + 'a {
        sub_leds
            .iter()
            .map(|sub_led| at_most(sub_led.intensity(), self.max_intensity))
    }
}

impl LedOps for Ops {
    fn brightness_set(&self, brightness: u32, sub_leds: &[SubLed]) {
        let led = self.controller.board().leds.get(self.index);
        debug_assert!(led.is_some());
        let Some(led) = led else {
            return;
        };

        // The intensities are read under the lock, so that they cannot undo a newer frame.
        self.controller.change_led(self.index, |levels| {
            let intensities = self.intensities(sub_leds);
            let brightness = at_most(brightness, led.max_brightness);
            let has_new_color = levels.set_intensities(self.index, led, intensities);
            let has_new_brightness = levels.set_brightness(self.index, brightness);
            has_new_color || has_new_brightness
        });
    }

    fn brightness_set_blocking(&self, brightness: u32, sub_leds: &[SubLed]) -> Result {
        // Take the turn before the change. Otherwise the work item could send the change, and meet an
        // error that this caller never hears of.
        let turn = self.controller.take_turn();
        self.brightness_set(brightness, sub_leds);
        turn?.flush_unless_asleep()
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
    let levels = controller.with_levels(Levels::clone);
    let light = levels.light(index, led);
    let max_intensity = controller.family().max_intensity(led);

    let mut sub_leds = KVec::new();
    if led.kind != Kind::Single {
        sub_leds = KVec::with_capacity(led.color_count.into(), GFP_KERNEL)?;
        for (channel, &intensity) in board.colors_of(led).iter().zip(light.intensities) {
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

/// A chip with its registered LEDs.
#[pin_data]
pub(crate) struct LedSet {
    devices: Leds<Ops>,
    pub(crate) controller: Arc<Controller>,
    #[pin]
    pub(crate) frame_layout: Layout,
    #[pin]
    pub(crate) panel_layout: Layout,
    /// Limits the messages about values that the chip's files have refused.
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

        let devices = Leds::register(dev, count, description, |index, error| {
            let refuse = |reason: fmt::Arguments<'_>| tree.log(index, Severity::Error, reason);
            let length = name_length.get();
            if error != ENOMEM {
                refuse(format_args!("the LED core refuses it ({error:?})"));
            } else if length >= names::MIN_CROWDED_LENGTH {
                // `led_classdev_next_name()` gives `ENOMEM` when there is no room for the number.
                refuse(format_args!(
                    "its name is taken, and at {length} characters has no room for a number: \
                     the limit is {}",
                    led::MAX_NAME
                ));
            } else {
                return Err(error);
            }
            controller.change_led(index, |levels| levels.set_brightness(index, 0));
            Ok(())
        })?;

        if devices.with(|devices| Ok(devices.iter().all(Option::is_none)))? {
            dev_err!(dev, "no usable LED: the LED core has refused all\n");
            return Err(EINVAL);
        }
        devices.with(|devices| {
            controller.name_leds(
                &mut devices
                    .iter()
                    .map(|device| device.as_ref().map(led::Led::name)),
            )
        })?;
        let this = pin_init!(Self {
            devices,
            controller,
            frame_layout <- Layout::new(false),
            panel_layout <- Layout::new(true),
            refusal_log <- IrqLock::new(RateLimit::default(), c"refusal log", static_lock_class!()),
        });
        Arc::pin_init(this, GFP_KERNEL)
    }

    /// Calls `f` for each channel, in the order of a frame.
    pub(crate) fn each_channel(
        &self,
        mut f: impl FnMut(&Led, &Channel, Label<'_>) -> Result,
    ) -> Result {
        self.devices.with(|devices| {
            let board = self.controller.board();
            for (led, device) in board.leds.iter().zip(devices) {
                let name = device.as_ref().map(led::Led::name);
                for (nth, channel) in board.channels_of(led).iter().enumerate() {
                    f(led, channel, Label::new(name, led, nth, channel))?;
                }
            }
            Ok(())
        })
    }
}
