// SPDX-License-Identifier: GPL-2.0

//! Tests of the parts of the driver that import nothing from `kernel`.

#![cfg(test)]

// Some of what these offer is only used by the rest of the driver.
#[allow(dead_code)]
#[path = "../../../drivers/leds/lp5xxx/families/mod.rs"]
mod families;
#[allow(dead_code, unused_imports)]
#[path = "../../../drivers/leds/lp5xxx/fwnode/mod.rs"]
mod fwnode;
#[path = "../../../drivers/leds/lp5xxx/bus/limit.rs"]
mod limit;
#[path = "../../../drivers/leds/lp5xxx/pins/vsync/line.rs"]
mod line;
#[allow(dead_code)]
#[path = "../../../drivers/leds/lp5xxx/model/mod.rs"]
mod model;
#[path = "../../../drivers/leds/lp5xxx/bus/plan.rs"]
mod plan;
#[path = "../../../drivers/leds/lp5xxx/controller/scheduler/mod.rs"]
mod scheduler;
#[path = "../../../drivers/leds/lp5xxx/chip/sequencer.rs"]
mod sequencer;

/// Where the driver's files look for the planner.
mod bus {
    pub(crate) use crate::plan;
}

mod boards;
mod budget;
mod currents;
mod datasheet;
mod interleavings;
mod limits;
mod no_flash;
mod nodes;
mod planner;
mod registers;
mod rig;
mod scheduling;
mod support;
mod trees;
mod world;
