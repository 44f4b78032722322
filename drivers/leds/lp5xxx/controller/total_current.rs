// SPDX-License-Identifier: GPL-2.0

//! Lets anybody ask what a chip draws, without waiting for the chip or delaying it.

use crate::{
    abstractions::lock::IrqLock,
    chip::{copy_image, Chip},
    model::{image::Image, meter::Meter},
};
use kernel::{prelude::*, static_lock_class};

/// A copy of the registers that the chip holds. Copying them after each access is cheap. Adding up the
/// currents is not, so the reader does that.
#[pin_data]
pub(super) struct TotalCurrent {
    #[pin]
    in_chip: IrqLock<Image>,
}

impl TotalCurrent {
    #[inline(never)] // Keeps the image off the caller's stack.
    pub(super) fn new() -> Result<Pin<KBox<Self>>> {
        let this = pin_init!(Self {
            in_chip <- IrqLock::new(Image::ZERO, c"total current", static_lock_class!()),
        });
        KBox::pin_init(this, GFP_KERNEL)
    }

    pub(super) fn update(&self, chip: &Chip) {
        let image = chip.in_chip().unwrap_or(&Image::ZERO);
        self.in_chip.with(|in_chip| in_chip.clone_from(image));
    }

    pub(super) fn microamp(&self, meter: &dyn Meter) -> Result<u32> {
        let mut image = copy_image(&Image::ZERO)?;
        self.in_chip
            .with(|in_chip| Image::clone_from(&mut image, in_chip));
        Ok(meter.total_microamp(&image))
    }
}
