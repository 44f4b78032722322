// SPDX-License-Identifier: GPL-2.0

//! The types that describe any chip and its board, and the traits that a family implements.
//!
//! Nothing here does I/O or needs the kernel, so it also builds and is tested on the host.

pub(crate) mod bitset;
pub(crate) mod board;
pub(crate) mod bug;
pub(crate) mod detection;
pub(crate) mod family;
pub(crate) mod handover;
pub(crate) mod image;
pub(crate) mod levels;
pub(crate) mod meter;
pub(crate) mod protocol;
pub(crate) mod route;
pub(crate) mod shadow;
pub(crate) mod time;
pub(crate) mod undimmed;
