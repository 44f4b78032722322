// SPDX-License-Identifier: GPL-2.0

//! The parts. Each is one row here and one in each of its buses' ID tables.

use super::{
    config::Config,
    lp50xx::{Lp50xx, MAP_LP5012, MAP_LP5024, MAP_LP5036},
    lp586x::{Lp586x, MAX_MICROAMP, MAX_MICROAMP_LP5861T, MAX_MICROAMP_T},
};
use core::ffi::CStr;

pub(crate) struct Part {
    pub(crate) name: &'static str,
    pub(crate) compatible: &'static CStr,
    /// The part as it runs when the device tree has no setting.
    pub(crate) config: Config,
}

macro_rules! parts {
    ($($name:ident, $compatible:literal: $family:ident($($argument:expr),*),)*) => {
        $(pub(crate) const $name: Part = Part {
            name: stringify!($name),
            compatible: $compatible,
            config: Config::$family($family::new($($argument),*)),
        };)*

        impl Part {
            pub(crate) const ALL: &'static [&'static Self] = &[$(&$name),*];
        }
    };
}

impl Part {
    /// The part that a bus calls `name`.
    pub(crate) fn by_name(name: &[u8]) -> Option<&'static Self> {
        let mut parts = Self::ALL.iter().copied();
        parts.find(|part| part.name.as_bytes().eq_ignore_ascii_case(name))
    }
}

parts! {
    // Modules, register map.
    LP5009, c"ti,lp5009": Lp50xx(3, MAP_LP5012),
    LP5012, c"ti,lp5012": Lp50xx(4, MAP_LP5012),
    LP5018, c"ti,lp5018": Lp50xx(6, MAP_LP5024),
    LP5024, c"ti,lp5024": Lp50xx(8, MAP_LP5024),
    LP5030, c"ti,lp5030": Lp50xx(10, MAP_LP5036),
    LP5036, c"ti,lp5036": Lp50xx(12, MAP_LP5036),
    // Lines, maximum currents.
    LP5860, c"ti,lp5860": Lp586x(11, MAX_MICROAMP),
    LP5861, c"ti,lp5861": Lp586x(1, MAX_MICROAMP),
    LP5862, c"ti,lp5862": Lp586x(2, MAX_MICROAMP),
    LP5864, c"ti,lp5864": Lp586x(4, MAX_MICROAMP),
    LP5866, c"ti,lp5866": Lp586x(6, MAX_MICROAMP),
    LP5868, c"ti,lp5868": Lp586x(8, MAX_MICROAMP),
    LP5860T, c"ti,lp5860t": Lp586x(11, MAX_MICROAMP_T),
    LP5861T, c"ti,lp5861t": Lp586x(1, MAX_MICROAMP_LP5861T),
    LP5866T, c"ti,lp5866t": Lp586x(6, MAX_MICROAMP_T),
    LP5868T, c"ti,lp5868t": Lp586x(8, MAX_MICROAMP_T),
}
