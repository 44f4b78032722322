// SPDX-License-Identifier: GPL-2.0

//! A chip of either family.

use super::{board::Board, family::Family, lp50xx::Lp50xx, lp586x::Lp586x, shadow::Shadow};

/// A part with the settings that its board asks for.
#[derive(Clone, Copy)]
pub(crate) enum Config {
    Lp50xx(Lp50xx),
    Lp586x(Lp586x),
}

impl Config {
    pub(crate) fn family(&self) -> &dyn Family {
        match self {
            Self::Lp50xx(chip) => chip,
            Self::Lp586x(chip) => chip,
        }
    }

    /// The chip, if it has what only matrix drivers have: VSYNC and fault detection.
    pub(crate) fn matrix(&self) -> Option<&Lp586x> {
        match self {
            Self::Lp50xx(_) => None,
            Self::Lp586x(chip) => Some(chip),
        }
    }

    /// Fills `shadow` with the image of a configured, dark chip.
    pub(crate) fn configure(&self, board: Board<'_>, shadow: &mut Shadow) {
        let family = self.family();
        for register in family.protocol().writable.into_iter().flatten() {
            shadow.set(register, family.default_value(register));
        }
        family.configure(board, shadow);
    }
}
