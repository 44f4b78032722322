// SPDX-License-Identifier: GPL-2.0

//! Brings a chip up at probe, with its LEDs' default states or with what a bootloader has left.

use super::{detector::clear_flags, Controller, Hardware, Turn};
use crate::{
    abstractions::device::probe_error,
    bus::Reads,
    chip::Chip,
    fwnode::Severity,
    model::{
        handover::{BootState, Handover, NotKept},
        image::Image,
        levels::Levels,
    },
    time::sleep_us,
    tree::Tree,
};
use kernel::prelude::*;

/// A chip whose supply is still rising, or a USB adapter that has just been plugged in, may miss
/// the first messages.
const TRIES: usize = 4;
const PAUSE_US: u32 = 10_000;

impl Turn<'_> {
    /// Brings up the chip, before its LEDs are registered.
    #[inline(never)] // Keeps its temporaries off the stack for the rest of probe.
    pub(crate) fn light_up(self, tree: &Tree<'_>) -> Result {
        let controller = self.controller;
        let mut levels = controller.with_levels(Levels::clone);
        FirstLight {
            controller,
            tree,
            hardware: &mut self.hardware(),
            levels: &mut levels,
        }
        .run()?;
        self.stage(|current| *current = levels);
        // There is nothing left to send, but this tells runtime PM and the standby timer.
        self.flush()
    }

    pub(crate) fn probe_done(self) {
        self.hardware().chip.probe_done();
    }
}

struct FirstLight<'a> {
    controller: &'a Controller,
    tree: &'a Tree<'a>,
    hardware: &'a mut Hardware,
    /// The LEDs' default states. Those of the kept LEDs are read from the chip.
    levels: &'a mut Levels,
}

impl FirstLight<'_> {
    fn run(&mut self) -> Result {
        let mut leds = self.controller.board().leds.iter();
        let asks_to_keep = leds.any(|led| led.default_brightness.is_none());
        if let Some(handover) = self.controller.family().handover().filter(|_| asks_to_keep) {
            self.power(Chip::power_on)?;
            if let Some(boot_regs) = self.with_retries(Chip::read_if_running)? {
                return self.take_over(handover, &boot_regs);
            }
        }
        self.power(Chip::power_on_wiped)?;
        self.show()
    }

    fn take_over(&mut self, handover: &dyn Handover, boot_regs: &Image) -> Result {
        let board = self.controller.board();
        let Hardware { chip, renderer, .. } = &mut *self.hardware;
        let mut boot_state = new_boot_state(boot_regs)?;
        boot_state.read_back(
            handover,
            board,
            chip.shadow(),
            self.levels,
            |index, reason| {
                let reason = match reason {
                    NotKept::AboveLimit => "it is above max-brightness",
                    NotKept::OtherSettings => "the bootloader's settings differ from the tree's",
                };
                self.tree.log(
                    index,
                    Severity::Warning,
                    fmt!("its light is not kept as it is: {}", reason),
                );
            },
        );

        // The chip may not have applied the current range that the bootloader wrote. The kept LEDs
        // can go on as they are, but if any other LED is to light, the chip must be started afresh.
        let needs_fresh_start = handover.may_need_restart(chip.shadow())
            && boot_state.is_any_other_lit(board, self.levels);
        if !needs_fresh_start {
            chip.take_over(handover, boot_regs);
        }
        renderer.set_boot_state(boot_state);
        self.show()?;

        // The bootloader may have lit dots that have no LED, which the chip then flagged as open.
        if let Some((detection, _)) = self.controller.detection() {
            self.with_retries(|chip| clear_flags(detection, chip))?;
        }
        Ok(())
    }

    fn show(&mut self) -> Result {
        let controller = self.controller;
        let Hardware { chip, renderer, .. } = &mut *self.hardware;
        let mut levels = self.levels.clone();
        renderer.render(controller.family(), controller.board(), &mut levels, chip);
        self.with_retries(Chip::flush)?;
        if controller.reads == Reads::OneChip {
            self.warn_of_lost_settings()?;
        }
        Ok(())
    }

    /// Warns of what a chip that has just started does not take, though it answers.
    fn warn_of_lost_settings(&mut self) -> Result {
        if !self.with_retries(Chip::is_enabled)? {
            dev_warn!(
                self.controller.dev,
                "the chip does not keep Chip_EN, so its LEDs may stay dark\n"
            );
        }
        if let Some(signature) = self.hardware.chip.protocol().signature {
            let byte = self.with_retries(|chip| chip.read_byte(signature.register()))?;
            self.tree.check_signature(byte);
        }
        Ok(())
    }

    fn power(&mut self, switch_on: fn(&mut Chip) -> Result) -> Result {
        let dev = &self.controller.dev;
        switch_on(&mut self.hardware.chip)
            .map_err(|error| probe_error(dev, error, fmt!("cannot power the chip")))
    }

    fn with_retries<T>(&mut self, operation: impl Fn(&mut Chip) -> Result<T>) -> Result<T> {
        let dev = &self.controller.dev;
        let chip = &mut self.hardware.chip;
        for _ in 1..TRIES {
            match chip.attempt(&operation) {
                Ok(value) => return Ok(value),
                Err(error) => dev_dbg!(dev, "no answer yet ({:?})\n", error),
            }
            sleep_us(PAUSE_US);
        }
        chip.attempt(operation)
            .map_err(|error| probe_error(dev, error, fmt!("no chip answers")))
    }
}

#[inline(never)] // Keeps the copy off the caller's stack.
fn new_boot_state(boot_regs: &Image) -> Result<KBox<BootState>> {
    Ok(KBox::new(BootState::new(boot_regs), GFP_KERNEL)?)
}
