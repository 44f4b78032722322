// SPDX-License-Identifier: GPL-2.0

//! Turns the levels that the LEDs have been given into register values in the shadow.

use crate::{
    chip::Chip,
    model::{
        board::{Board, Led},
        family::Family,
        handover::BootState,
        levels::{Controls, Levels},
    },
};
use kernel::prelude::*;

/// Picks the LEDs that may be lit.
pub(super) type Filter = fn(&Led) -> bool;

pub(super) struct Renderer {
    /// Present while any LED still shows exactly what a bootloader left.
    boot_state: Option<KBox<BootState>>,
    /// What the shadow was last rendered with, or `None` if all of it is to be rendered anew.
    controls: Option<Controls>,
    /// `None` lets every LED light.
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

    pub(super) fn set_boot_state(&mut self, boot_state: KBox<BootState>) {
        self.boot_state = Some(boot_state);
        self.invalidate();
    }

    /// Has the next [`Self::render`] cover every LED.
    fn invalidate(&mut self) {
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
        if !levels.changed.is_empty() {
            chip.restart_if_inherited();
        }
        let handover = family.handover();
        if let Some((boot_state, handover)) = self.boot_state.as_mut().zip(handover) {
            if boot_state.release(handover, board, levels) {
                self.controls = None;
            }
        }
        self.boot_state.take_if(|boot_state| boot_state.is_empty());

        let renders_all = self.controls != Some(levels.controls) || levels.has_new_calibration;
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

        self.controls = Some(levels.controls);
        chip.draw(|shadow| {
            family.render_leds(board, levels, shadow);
            if renders_all {
                family.render_controls(board, levels, shadow);
            }
            if levels.has_new_calibration {
                family.render_calibration(board, levels, shadow);
            }
            // This comes last, because a kept LED decides a register that it shares with a dark LED.
            if let Some((boot_state, handover)) = self.boot_state.as_ref().zip(handover) {
                boot_state.render(handover, board, levels, shadow);
            }
        });
    }
}
