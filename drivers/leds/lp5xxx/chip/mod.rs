// SPDX-License-Identifier: GPL-2.0

//! What the chips are, and the arithmetic of driving them.
//!
//! Nothing here does I/O or imports `kernel`, so it also builds and is tested on the host.

pub(crate) mod bitset;
pub(crate) mod board;
pub(crate) mod config;
pub(crate) mod current;
pub(crate) mod curve;
pub(crate) mod family;
pub(crate) mod faults;
pub(crate) mod kept;
pub(crate) mod levels;
pub(crate) mod limit;
pub(crate) mod lp50xx;
pub(crate) mod lp586x;
pub(crate) mod part;
pub(crate) mod plan;
pub(crate) mod shadow;
