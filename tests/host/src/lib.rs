// SPDX-License-Identifier: GPL-2.0

//! Tests of the parts of the driver that import nothing from `kernel`.

#![cfg(test)]

// Some of what these offer is only used by the rest of the driver.
#[allow(dead_code)]
#[path = "../../../drivers/leds/lp5xxx/chip/mod.rs"]
mod chip;
#[allow(dead_code, unused_imports)]
#[path = "../../../drivers/leds/lp5xxx/firmware/mod.rs"]
mod firmware;

mod currents;
mod limits;
mod planner;
mod registers;
mod support;
mod trees;
