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

/// A line that is left as it was found until it is first set, and an output from then on.
///
/// # Invariants
///
/// `desc` came from `gpiod_get_optional()` and has not been put.
pub(crate) struct Output {
    desc: NonNull<bindings::gpio_desc>,
    is_output: bool,
}

// SAFETY: gpiolib does not tie a descriptor to a thread.
unsafe impl Send for Output {}

impl Output {
    /// Requests the line in the property `<name>-gpios`, if there is one.
    pub(crate) fn get_optional(dev: &Device, name: &CStr) -> Result<Option<Self>> {
        // SAFETY: The device is valid and `name` is a C string, which gpiolib copies.
        let desc = unsafe { bindings::lp5xxx_gpio_get(device::as_raw(dev), name.as_char_ptr()) };

        // INVARIANT: What is neither an error nor NULL is a requested descriptor.
        Ok(NonNull::new(from_err_ptr(desc)?).map(|desc| Self {
            desc,
            is_output: false,
        }))
    }

    /// Sets the logical level. May sleep.
    pub(crate) fn set(&mut self, active: bool) -> Result {
        // SAFETY: The descriptor is requested, by the invariant. It keeps its `gpio_device` alive,
        // and gpiolib refuses the call if the chip behind that has gone.
        to_result(unsafe {
            match self.is_output {
                true => bindings::lp5xxx_gpio_set(self.desc.as_ptr(), active),
                false => bindings::lp5xxx_gpio_output(self.desc.as_ptr(), active),
            }
        })?;
        self.is_output = true;
        Ok(())
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // SAFETY: The descriptor is requested, by the invariant, and is not used again.
        unsafe { bindings::lp5xxx_gpio_put(self.desc.as_ptr()) };
    }
}
