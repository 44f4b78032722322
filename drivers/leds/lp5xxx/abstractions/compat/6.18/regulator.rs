// SPDX-License-Identifier: GPL-2.0

//! Regulators.

use crate::{device::Device, prelude::*, str::to_old};
use kernel::regulator::{self as old, RegulatorState};

pub use kernel::regulator::{Disabled, Enabled};

/// A regulator, or without `CONFIG_REGULATOR` nothing. C then gives NULL for one, and 6.18 would
/// put that in a `NonNull`.
pub struct Regulator<State: RegulatorState>(Option<old::Regulator<State>>);

/// A failure to switch a regulator.
pub struct Error<State: RegulatorState> {
    /// Why.
    pub error: kernel::error::Error,
    /// The regulator, as it was.
    pub regulator: Regulator<State>,
}

impl<From: RegulatorState> Regulator<From> {
    fn switch<To: RegulatorState>(
        self,
        switch: impl FnOnce(old::Regulator<From>) -> Result<old::Regulator<To>, old::Error<From>>,
    ) -> Result<Regulator<To>, Error<From>> {
        match self.0.map(switch).transpose() {
            Ok(regulator) => Ok(Regulator(regulator)),
            Err(old::Error { error, regulator }) => Err(Error {
                error,
                regulator: Self(Some(regulator)),
            }),
        }
    }
}

impl Regulator<Disabled> {
    /// Gets the supply `name` of `dev`.
    pub fn get(dev: &Device, name: &CStr) -> Result<Self> {
        let get = || old::Regulator::<Disabled>::get(dev, to_old(name));
        cfg!(CONFIG_REGULATOR).then(get).transpose().map(Self)
    }

    /// Switches it on.
    pub fn try_into_enabled(self) -> Result<Regulator<Enabled>, Error<Disabled>> {
        self.switch(old::Regulator::try_into_enabled)
    }
}

impl Regulator<Enabled> {
    /// Switches it off.
    pub fn try_into_disabled(self) -> Result<Regulator<Disabled>, Error<Enabled>> {
        self.switch(old::Regulator::try_into_disabled)
    }
}
