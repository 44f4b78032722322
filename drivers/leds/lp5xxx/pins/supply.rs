// SPDX-License-Identifier: GPL-2.0

//! A regulator that is switched on and off in place.

use kernel::{
    prelude::*,
    regulator::{Disabled, Enabled, Regulator},
};

/// Dropping one that is on switches it off.
#[derive(Default)]
pub(super) enum Supply {
    #[default]
    Absent,
    Off(Regulator<Disabled>),
    On(Regulator<Enabled>),
}

impl Supply {
    pub(super) fn enable(&mut self) -> Result {
        match core::mem::take(self) {
            Self::Off(regulator) => match regulator.try_into_enabled() {
                Ok(regulator) => *self = Self::On(regulator),
                Err(failure) => {
                    *self = Self::Off(failure.regulator);
                    return Err(failure.error);
                }
            },
            unchanged => *self = unchanged,
        }
        Ok(())
    }

    pub(super) fn disable(&mut self) -> Result {
        match core::mem::take(self) {
            Self::On(regulator) => match regulator.try_into_disabled() {
                Ok(regulator) => *self = Self::Off(regulator),
                Err(failure) => {
                    *self = Self::On(failure.regulator);
                    return Err(failure.error);
                }
            },
            unchanged => *self = unchanged,
        }
        Ok(())
    }
}
