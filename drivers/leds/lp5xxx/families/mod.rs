// SPDX-License-Identifier: GPL-2.0

//! The families of chips, and their parts.
//!
//! A family is a folder here, with a type that implements [`Family`] for its registers and
//! [`Binding`] for its device-tree nodes. The rest of the driver knows it only through those two
//! traits. Nothing here does I/O or needs the kernel, so it is also tested on the host.

pub(crate) mod curve;
pub(crate) mod lp50xx;
pub(crate) mod lp586x;

use crate::{fwnode::Binding, model::family::Family};
use core::ffi::CStr;
use lp50xx::{Lp50xx, MAP_LP5012, MAP_LP5018_DGS, MAP_LP5024, MAP_LP5036};
use lp586x::{Lp586x, MAX_MICROAMP, MAX_MICROAMP_LP5861T, MAX_MICROAMP_T};

/// One of TI's products.
pub(crate) struct Part {
    pub(crate) name: &'static str,
    pub(crate) compatible: &'static CStr,
    /// The part as it runs when the device tree has no setting.
    pub(crate) config: Config,
}

impl Part {
    /// The part that a bus calls `name`.
    pub(crate) fn by_name(name: &[u8]) -> Option<&'static Self> {
        let mut parts = Self::ALL.iter().copied();
        parts.find(|part| part.name.as_bytes().eq_ignore_ascii_case(name))
    }
}

/// Defines a constant for each part, [`Part::ALL`], and [`Config`] with a variant for each family.
/// The arguments of a part are those of its family's `new()`.
macro_rules! parts {
    ($($family:ident { $($name:ident, $compatible:literal: ($($argument:expr),*),)* })*) => {
        $($(pub(crate) const $name: Part = Part {
            name: stringify!($name),
            compatible: $compatible,
            config: Config::$family($family::new($($argument),*)),
        };)*)*

        impl Part {
            pub(crate) const ALL: &'static [&'static Self] = &[$($(&$name,)*)*];
        }

        /// A part with the settings that its board asks for.
        #[derive(Clone, Copy)]
        pub(crate) enum Config {
            $($family($family),)*
        }

        impl Config {
            pub(crate) fn family(&self) -> &dyn Family {
                match self {
                    $(Self::$family(chip) => chip,)*
                }
            }

            pub(crate) fn binding(&self) -> &dyn Binding {
                match self {
                    $(Self::$family(chip) => chip,)*
                }
            }

            pub(crate) fn binding_mut(&mut self) -> &mut dyn Binding {
                match self {
                    $(Self::$family(chip) => chip,)*
                }
            }
        }
    };
}

// Each part also has an entry in the ID tables of `lp5xxx.rs`.
parts! {
    // Modules, register map.
    Lp50xx {
        LP5009, c"ti,lp5009": (3, MAP_LP5012),
        LP5012, c"ti,lp5012": (4, MAP_LP5012),
        LP5018, c"ti,lp5018": (6, MAP_LP5024),
        LP5018DGS, c"ti,lp5018dgs": (8, MAP_LP5018_DGS),
        LP5024, c"ti,lp5024": (8, MAP_LP5024),
        LP5030, c"ti,lp5030": (10, MAP_LP5036),
        LP5036, c"ti,lp5036": (12, MAP_LP5036),
    }
    // Lines, maximum currents.
    Lp586x {
        LP5860, c"ti,lp5860": (11, MAX_MICROAMP),
        LP5861, c"ti,lp5861": (1, MAX_MICROAMP),
        LP5862, c"ti,lp5862": (2, MAX_MICROAMP),
        LP5864, c"ti,lp5864": (4, MAX_MICROAMP),
        LP5866, c"ti,lp5866": (6, MAX_MICROAMP),
        LP5868, c"ti,lp5868": (8, MAX_MICROAMP),
        LP5860T, c"ti,lp5860t": (11, MAX_MICROAMP_T),
        LP5861T, c"ti,lp5861t": (1, MAX_MICROAMP_LP5861T),
        LP5866T, c"ti,lp5866t": (6, MAX_MICROAMP_T),
        LP5868T, c"ti,lp5868t": (8, MAX_MICROAMP_T),
    }
}
