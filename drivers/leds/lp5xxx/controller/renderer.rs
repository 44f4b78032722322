// SPDX-License-Identifier: GPL-2.0

//! From what the LEDs have been given to the register shadow.

use crate::{
    chip::Chip,
    model::{
        board::{Board, Led},
        boot_state::BootState,
        family::Family,
        levels::{Controls, Levels},
    },
};
use kernel::prelude::*;

/// Picks the LEDs that may be lit.
pub(super) type Filter = fn(&Led) -> bool;

pub(super) struct Renderer {
    /// While any LED still shows exactly what a bootloader left.
    boot_state: Option<KBox<BootState>>,
    /// What the shadow was last rendered with, or `None` if all of it is to be rendered anew.
    controls: Option<Controls>,
    /// `None` picks all.
    filter: Option<Filter>,
}

impl Renderer {
    pub(super) fn new() -> Self {
        Self {
            boot_state: None,
            controls: None,
            filter: None,
        }
    }

    pub(super) fn set_boot_state(&mut self, boot_state: Option<KBox<BootState>>) {
        self.boot_state = boot_state;
        self.invalidate();
    }

    /// Has the next [`Self::render`] cover every LED.
    pub(super) fn invalidate(&mut self) {
        self.controls = None;
    }

    /// From now on, renders the LEDs that `filter` does not pick as dark.
    pub(super) fn set_filter(&mut self, filter: Option<Filter>) {
        self.filter = filter;
        self.invalidate();
    }

    /// Puts what has changed in `levels` into the chip's shadow.
    pub(super) fn render(
        &mut self,
        family: &dyn Family,
        board: Board<'_>,
        levels: &mut Levels,
        chip: &mut Chip,
    ) {
        if let Some(boot_state) = &mut self.boot_state {
            if !levels.changed.is_empty() {
                chip.restart_if_inherited();
            }
            if boot_state.release(family, board, levels) || self.controls.is_none() {
                chip.begin_glitch_free_update();
                self.controls = None;
            }
        }
        self.boot_state.take_if(|boot_state| boot_state.is_empty());

        let renders_all = self.controls != Some(levels.controls);
        if renders_all {
            levels.changed = (0..board.leds.len()).collect();
        }
        if let Some(filter) = self.filter {
            for (index, _) in board
                .leds
                .iter()
                .enumerate()
                .filter(|(_, led)| !filter(led))
            {
                levels.set_brightness(index, 0);
            }
        }

        family.render_leds(board, levels, &mut chip.shadow);
        if renders_all {
            family.render_controls(levels.controls, &mut chip.shadow);
            self.controls = Some(levels.controls);
        }
        // Last, since a kept LED decides a register that it shares with a dark one.
        if let Some(boot_state) = &self.boot_state {
            boot_state.render(family, board, levels, &mut chip.shadow);
        }
    }
}
