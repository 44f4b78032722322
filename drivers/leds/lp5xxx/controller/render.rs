// SPDX-License-Identifier: GPL-2.0

//! From what the LEDs have been given to the register shadow.

use super::{Controller, State};
use crate::chip::{board::Led, levels::Levels};

/// Which LEDs to render.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Changes,
    /// All, of which only the brightness has changed.
    Dimmer,
    All,
}

impl Controller {
    /// Changes levels, and has that sent as soon as the bus is free. Never sleeps.
    pub(crate) fn change(&self, f: impl FnOnce(&mut Levels)) {
        let is_first_change = self.levels.with(|levels| {
            let is_seen_to = levels.is_watched || !levels.changed.is_empty();
            f(levels);
            !is_seen_to && !levels.changed.is_empty()
        });
        if is_first_change {
            self.flush_work.queue(0);
        }
    }

    /// Changes levels for a [`Self::flush`] that is to follow. Never sleeps.
    pub(crate) fn change_quietly(&self, f: impl FnOnce(&mut Levels)) {
        self.levels.with(f);
    }

    /// Runs `f`, whose changes reach the chip all together. It must not wait for anything slow.
    pub(crate) fn as_one<R>(&self, f: impl FnOnce() -> R) -> R {
        let _gathering = self.gathering.lock();
        f()
    }

    pub(crate) fn levels(&self) -> Levels {
        self.levels.with(|levels| *levels)
    }

    /// Puts the LEDs that have changed into the shadow.
    pub(super) fn render_changes(&self, state: &mut State) {
        self.render(state, Scope::Changes, |_| true);
    }

    /// Puts every LED into the shadow anew, and those that `shows` does not pick as dark.
    pub(super) fn render_all(&self, state: &mut State, shows: fn(&Led) -> bool) {
        self.render(state, Scope::All, shows);
    }

    /// Scales every LED. It goes in one burst, so that all change together.
    pub(super) fn dim(&self, state: &mut State, dimmer: u8) {
        self.levels.with(|levels| levels.dimmer = dimmer);
        self.render(state, Scope::Dimmer, |_| true);
        state.chip.shadow.bridge(self.family().protocol().dimmed);
    }

    fn render(&self, state: &mut State, mut scope: Scope, shows: fn(&Led) -> bool) {
        let (family, board) = (self.family(), self.board());
        let mut levels = self.as_one(|| self.levels.with(Levels::take_changes));
        if let Some(kept) = &mut state.kept {
            if kept.release(family, board, &levels) || scope == Scope::All {
                scope = Scope::All;
                state.chip.ease();
            }
        }

        let shadow = &mut *state.chip.shadow;
        if scope != Scope::Changes {
            for (index, led) in board.leds.iter().enumerate() {
                levels.changed.insert(index);
                if !shows(led) {
                    levels.set_brightness(index, 0);
                }
            }
        }
        family.render(board, &levels, shadow);

        // Last, since a kept LED has the say over a register that it shares.
        if let Some(kept) = &state.kept {
            let leds = kept.leds.iter().filter_map(|index| board.leds.get(index));
            for led in leds.filter(|led| shows(led)) {
                family.keep(board, led, &kept.found, levels.dimmer, shadow);
            }
            if kept.leds.is_empty() {
                state.kept = None;
            }
        }
    }
}
