// SPDX-License-Identifier: GPL-2.0

//! Tests of the parts of the driver that import nothing from `kernel`.

#![cfg(test)]

// Some of what these offer is only used by the rest of the driver.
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

mod currents;
mod interleavings;
mod limits;
mod planner;
mod registers;
mod scheduling;
mod support;
mod trees;
mod world;
