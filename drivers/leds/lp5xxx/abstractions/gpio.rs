// SPDX-License-Identifier: GPL-2.0

//! GPIO outputs.
//!
//! C header: [`include/linux/gpio/consumer.h`](srctree/include/linux/gpio/consumer.h)

use super::{bindings, device};
use core::ptr::{self, NonNull};
use kernel::{
    device::{property::FwNode, Device},
    error::{from_err_ptr, to_result},
    prelude::*,
};

/// Tells whether two devices name the same line, with the same polarity.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct LineId {
    /// The phandle of the controller.
    controller: u32,
    cells: [u32; 3],
    active_low: bool,
}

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
        found.then_some(Self {
            controller: line.controller,
            cells: line.cells,
            active_low: line.active_low,
        })
    }

    /// Whether `test` holds for any node and property of the tree that name this line, with either
    /// polarity. The node need not be enabled or bound.
    pub(crate) fn is_named_by<F: Fn(&FwNode, &CStr) -> bool>(self, test: F) -> bool {
        /// # Safety
        ///
        /// `test` must point to an `F`. `node` must be valid and `property` a C string.
        unsafe extern "C" fn call<F: Fn(&FwNode, &CStr) -> bool>(
            test: *const c_void,
            node: *mut bindings::fwnode_handle,
            property: *const c_char,
        ) -> bool {
            // SAFETY: By the caller's promise, and `FwNode` is a transparent wrapper.
            unsafe { (*test.cast::<F>())(&*node.cast(), CStr::from_char_ptr(property)) }
        }

        let line = bindings::lp5xxx_line {
            controller: self.controller,
            cells: self.cells,
            active_low: self.active_low,
        };
        // SAFETY: `line` is only read. The helper calls `call` only before it returns, with `test`
        // and with a node that it holds a reference to.
        unsafe {
            bindings::lp5xxx_gpio_any_user(&line, Some(call::<F>), ptr::from_ref(&test).cast())
        }
    }
}

/// A line that is left as it was found until it is first driven.
///
/// # Invariants
///
/// `desc` came from `gpiod_get_optional()` and has not been put. The device that requested it is
/// linked to the line's controller, as by [`Output::link_consumer`].
///
/// # Examples
///
/// ```
/// fn assert_reset(dev: &Device) -> Result {
///     let mut pin = Output::get_optional(dev, c"reset")?.ok_or(ENOENT)?;
///     pin.drive(true)
/// }
/// ```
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

        let Some(desc) = NonNull::new(from_err_ptr(desc)?) else {
            return Ok(None);
        };

        // INVARIANT: What is neither an error nor NULL is a requested descriptor. No caller gets
        // the value unless the link has been made.
        let output = Self { desc };
        output.link_consumer(dev)?;
        Ok(Some(output))
    }

    /// Has `dev` unbound before the line's controller, on a kernel whose gpiolib needs that.
    ///
    /// The device that requested the line is linked already. Each further device that shares the
    /// line calls this as it probes.
    pub(crate) fn link_consumer(&self, dev: &Device) -> Result {
        // SAFETY: The device is valid, and the descriptor is requested, by the invariant.
        to_result(unsafe { bindings::lp5xxx_gpio_link(self.desc.as_ptr(), device::as_raw(dev)) })
    }

    /// Makes the line an output at this logical level, whatever it was. May sleep.
    pub(crate) fn drive(&mut self, active: bool) -> Result {
        // SAFETY: The descriptor is requested, by the invariant. It keeps its `gpio_device` alive,
        // and gpiolib refuses or ignores the call if the GPIO controller has been removed. An older
        // gpiolib does not wait for a running call before it removes a controller. On such a
        // kernel, the device link of the invariant unbinds the users of the line first.
        to_result(unsafe { bindings::lp5xxx_gpio_output(self.desc.as_ptr(), active) })
    }

    /// Sets the logical level of a line that has been driven. May sleep.
    pub(crate) fn set(&mut self, active: bool) -> Result {
        // SAFETY: As in `drive`.
        to_result(unsafe { bindings::lp5xxx_gpio_set(self.desc.as_ptr(), active) })
    }

    /// Whether the line's controller has been unbound since the line was requested. No use of it
    /// then has an effect, even if the controller has been bound again.
    pub(crate) fn is_orphaned(&self) -> bool {
        // SAFETY: The descriptor is requested, by the invariant, and keeps its `gpio_device` alive.
        unsafe { bindings::lp5xxx_gpio_is_orphaned(self.desc.as_ptr()) }
    }

    /// Whether gpiolib gives each user of the line a descriptor of its own, and counts their votes.
    pub(crate) fn is_proxy(&self) -> bool {
        // SAFETY: The descriptor is requested, by the invariant.
        unsafe { bindings::lp5xxx_gpio_is_proxy(self.desc.as_ptr()) }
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
