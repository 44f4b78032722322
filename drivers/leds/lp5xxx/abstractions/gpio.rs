// SPDX-License-Identifier: GPL-2.0

//! GPIO outputs.
//!
//! C header: [`include/linux/gpio/consumer.h`](srctree/include/linux/gpio/consumer.h)

use super::{bindings, device};
use core::ptr::NonNull;
use kernel::{
    device::Device,
    error::{from_err_ptr, to_result},
    prelude::*,
};

/// Tells whether two devices name the same line, with the same polarity.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct LineId(u32, [u32; 3], bool);

/// The properties that gpiolib reads for one line: `<name>-gpios` and the older `<name>-gpio`.
pub(crate) type Properties = [&'static CStr; 2];

impl LineId {
    /// The line that the device names. Only a device tree tells.
    pub(crate) fn of(dev: &Device, properties: Properties) -> Option<Self> {
        let mut line = bindings::lp5xxx_line::default();
        let mut identify = |property: &&CStr| {
            // SAFETY: The device is valid, `property` is a C string and `line` may be written.
            unsafe {
                bindings::lp5xxx_gpio_identify(
                    device::as_raw(dev),
                    property.as_char_ptr(),
                    &mut line,
                )
            }
        };
        let found = properties.iter().any(&mut identify);
        found.then_some(Self(line.controller, line.cells, line.active_low))
    }

    /// Whether any node but the device's own names this line, be it bound or not.
    pub(crate) fn is_named_elsewhere(self, dev: &Device, properties: Properties) -> bool {
        let line = bindings::lp5xxx_line {
            controller: self.0,
            cells: self.1,
            active_low: self.2,
        };
        // SAFETY: The device is valid, `property` is a C string and `line` is only read.
        properties.iter().any(|property| unsafe {
            bindings::lp5xxx_gpio_named_elsewhere(
                device::as_raw(dev),
                property.as_char_ptr(),
                &line,
            )
        })
    }
}

/// A line that is left as it was found until it is first driven.
///
/// # Invariants
///
/// `desc` came from `gpiod_get_optional()` and has not been put.
pub(crate) struct Output {
    desc: NonNull<bindings::gpio_desc>,
}

// SAFETY: gpiolib does not tie a descriptor to a thread.
unsafe impl Send for Output {}

impl Output {
    /// Requests the line in the property `<name>-gpios`, if there is one.
    pub(crate) fn get_optional(dev: &Device, name: &CStr) -> Result<Option<Self>> {
        // SAFETY: The device is valid and `name` is a C string, which gpiolib copies.
        let desc = unsafe { bindings::lp5xxx_gpio_get(device::as_raw(dev), name.as_char_ptr()) };

        // INVARIANT: What is neither an error nor NULL is a requested descriptor.
        Ok(NonNull::new(from_err_ptr(desc)?).map(|desc| Self { desc }))
    }

    /// Has `dev` unbound before the line's controller, on a kernel whose gpiolib needs that.
    ///
    /// Each device that uses the line calls this as it probes.
    pub(crate) fn link_consumer(&self, dev: &Device) -> Result {
        // SAFETY: The device is valid, and the descriptor is requested, by the invariant.
        to_result(unsafe { bindings::lp5xxx_gpio_link(self.desc.as_ptr(), device::as_raw(dev)) })
    }

    /// Makes the line an output at this logical level, whatever it was. May sleep.
    pub(crate) fn drive(&mut self, active: bool) -> Result {
        // SAFETY: The descriptor is requested, by the invariant. It keeps its `gpio_device` alive,
        // and gpiolib refuses the call if the chip behind that has gone. Where it does not wait for
        // a call that is under way as the chip goes, `link_consumer` has ended the calls by then.
        to_result(unsafe { bindings::lp5xxx_gpio_output(self.desc.as_ptr(), active) })
    }

    /// Sets the logical level of a line that has been driven. May sleep.
    pub(crate) fn set(&mut self, active: bool) -> Result {
        // SAFETY: As in `drive`.
        to_result(unsafe { bindings::lp5xxx_gpio_set(self.desc.as_ptr(), active) })
    }

    /// Whether the line reads as active. May sleep.
    pub(crate) fn is_active(&self) -> bool {
        // SAFETY: As in `drive`.
        unsafe { bindings::lp5xxx_gpio_level(self.desc.as_ptr()) > 0 }
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // SAFETY: The descriptor is requested, by the invariant, and is not used again.
        unsafe { bindings::lp5xxx_gpio_put(self.desc.as_ptr()) };
    }
}
