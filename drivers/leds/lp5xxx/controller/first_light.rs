// SPDX-License-Identifier: GPL-2.0

//! Brings a chip up at probe, with its LEDs' default states or with what a bootloader has left.

use super::{detector::clear_latches, renderer::Renderer};
use crate::{
    abstractions::device::probe_error,
    chip::Chip,
    fwnode::{Severity, Tree},
    model::{
        boot_state::{BootState, NotKept},
        levels::Levels,
    },
    time::sleep_us,
};
use kernel::{device::Device, prelude::*};

/// A chip whose supply is still rising, or a USB adapter that has just been plugged in, may miss
/// the first messages.
const TRIES: usize = 4;
const PAUSE_US: u32 = 10_000;

pub(super) struct FirstLight<'a> {
    pub(super) dev: &'a Device,
    pub(super) tree: &'a Tree<'a>,
    pub(super) chip: &'a mut Chip,
    pub(super) renderer: &'a mut Renderer,
    /// The LEDs' default states, to which the kept ones are added.
    pub(super) levels: &'a mut Levels,
    pub(super) detects_faults: bool,
}

impl FirstLight<'_> {
    pub(super) fn run(&mut self) -> Result {
        let board = self.tree.board();
        if board
            .leds
            .iter()
            .any(|led| led.default_brightness.is_none())
        {
            self.power(Chip::power_on)?;
            let mut boot_state = new_boot_state()?;
            if self.with_retries(|this| this.chip.read_if_running(boot_state.boot_regs_mut()))? {
                return self.take_over(boot_state);
            }
        }
        self.power(Chip::power_on_wiped)?;
        self.show()
    }

    fn take_over(&mut self, mut boot_state: KBox<BootState>) -> Result {
        let tree = self.tree;
        let family = tree.config.family();
        let board = tree.board();
        boot_state.read_back(
            family,
            board,
            &self.chip.shadow,
            self.levels,
            |index, reason| {
                let reason = match reason {
                    NotKept::AboveLimit => "it is above max-brightness",
                    NotKept::OtherSettings => "the bootloader's settings differ from the tree's",
                };
                tree.log(
                    index,
                    Severity::Warning,
                    fmt!("its light is not kept as it is: {}", reason),
                );
            },
        );

        // Settings that may not be in force are good enough only for what the bootloader has lit.
        let needs_restart = family.needs_restart(&self.chip.shadow)
            && boot_state.is_any_other_lit(board, self.levels);
        if !needs_restart {
            self.chip.take_over(boot_state.boot_regs())?;
        }
        self.renderer.set_boot_state(Some(boot_state));
        self.show()?;

        // The bootloader may have lit dots that have no LED.
        if self.detects_faults {
            self.with_retries(|this| clear_latches(this.chip))?;
        }
        Ok(())
    }

    fn show(&mut self) -> Result {
        let family = self.tree.config.family();
        self.renderer.render(
            family,
            self.tree.board(),
            &mut self.levels.clone(),
            self.chip,
        );
        self.with_retries(|this| this.chip.flush())?;
        self.with_retries(|this| this.chip.warn_of_lost_settings())
    }

    fn power(&mut self, switch_on: fn(&mut Chip) -> Result) -> Result {
        switch_on(self.chip)
            .map_err(|error| probe_error(self.dev, error, fmt!("cannot power the chip")))
    }

    fn with_retries<T>(&mut self, mut f: impl FnMut(&mut Self) -> Result<T>) -> Result<T> {
        for _ in 1..TRIES {
            match f(self) {
                Ok(value) => return Ok(value),
                Err(error) => dev_dbg!(self.dev, "no answer yet ({:?})\n", error),
            }
            self.chip.mark_failed();
            sleep_us(PAUSE_US);
        }
        f(self).map_err(|error| probe_error(self.dev, error, fmt!("no chip answers")))
    }
}

#[inline(never)] // Keeps the copy off the caller's stack.
fn new_boot_state() -> Result<KBox<BootState>> {
    Ok(KBox::new(BootState::new(), GFP_KERNEL)?)
}
