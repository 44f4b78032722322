// SPDX-License-Identifier: GPL-2.0

//! The parts. Each is one row here and one in the module root's ID tables.

use super::{
    config::Config,
    lp50xx::{Lp50xx, MAP_LP5012, MAP_LP5024, MAP_LP5036},
    lp586x::{Lp586x, MAX_MICROAMP, MAX_MICROAMP_LP5861T, MAX_MICROAMP_T},
};

pub(crate) struct Part {
    pub(crate) name: &'static str,
    /// The part as it runs when the device tree has no setting.
    pub(crate) config: Config,
}

macro_rules! parts {
    ($($name:ident: $family:ident($($argument:expr),*),)*) => {
        $(pub(crate) const $name: Part = Part {
            name: stringify!($name),
            config: Config::$family($family::new($($argument),*)),
        };)*
        const ALL: &[&Part] = &[$(&$name),*];
    };
}

impl Part {
    /// The part that a bus calls `name`.
    pub(crate) fn by_name(name: &[u8]) -> Option<&'static Self> {
        let mut parts = ALL.iter().copied();
        parts.find(|part| part.name.as_bytes().eq_ignore_ascii_case(name))
    }
}

parts! {
    // Modules, register map.
    LP5009: Lp50xx(3, MAP_LP5012),
    LP5012: Lp50xx(4, MAP_LP5012),
    LP5018: Lp50xx(6, MAP_LP5024),
    LP5024: Lp50xx(8, MAP_LP5024),
    LP5030: Lp50xx(10, MAP_LP5036),
    LP5036: Lp50xx(12, MAP_LP5036),
    // Lines, maximum currents.
    LP5860: Lp586x(11, MAX_MICROAMP),
    LP5861: Lp586x(1, MAX_MICROAMP),
    LP5862: Lp586x(2, MAX_MICROAMP),
    LP5864: Lp586x(4, MAX_MICROAMP),
    LP5866: Lp586x(6, MAX_MICROAMP),
    LP5868: Lp586x(8, MAX_MICROAMP),
    LP5860T: Lp586x(11, MAX_MICROAMP_T),
    LP5861T: Lp586x(1, MAX_MICROAMP_LP5861T),
    LP5866T: Lp586x(6, MAX_MICROAMP_T),
    LP5868T: Lp586x(8, MAX_MICROAMP_T),
}
