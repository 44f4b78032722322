// SPDX-License-Identifier: GPL-2.0

//! Applies a chip's budget to every change of its shadow.

use super::{
    family::Family,
    image::{Image, REGISTERS},
    shadow::Shadow,
};

/// What a chip that has a budget has been asked to show, before it is dimmed.
#[derive(Clone)]
pub(crate) struct Undimmed {
    /// A register is dirty here until it has been passed on to the chip's shadow.
    requested: Shadow,
    /// Room to dim a copy of `requested` in.
    dimmed: Image,
}

impl Undimmed {
    /// `shadow` is that of the configured, dark chip.
    pub(crate) fn new(shadow: &Shadow) -> Self {
        let mut requested = shadow.clone();
        requested.mark_sent(0..REGISTERS);
        Self {
            requested,
            dimmed: Image::ZERO,
        }
    }

    pub(crate) fn requested(&self) -> &Image {
        &self.requested
    }

    /// Lets `draw` change the requested image, and makes `shadow` that image within the budget.
    pub(crate) fn draw(
        &mut self,
        family: &dyn Family,
        shadow: &mut Shadow,
        draw: impl FnOnce(&mut Shadow),
    ) {
        draw(&mut self.requested);
        if self.requested.dirty().is_empty() {
            return;
        }
        self.dimmed.clone_from(&self.requested);
        if let Some(meter) = family.meter() {
            meter.dim(&mut self.dimmed);
        }
        // A register can be dirty without a new value, when it has to be sent again.
        shadow.take_dirty_from(&mut self.requested);
        shadow.set_all(&self.dimmed);
    }
}
