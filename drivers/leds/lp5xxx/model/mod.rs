// SPDX-License-Identifier: GPL-2.0

//! What the chips are, and the arithmetic of driving them.
//!
//! Nothing here does I/O or imports `kernel`, so it also builds and is tested on the host.
//!
//! Comments cite TI's datasheets by document number: SLVSEB8 is that of the LP5018 and LP5024,
//! whose features all LP50xx share, and SNVSCE2B that of the LP5868T.

pub(crate) mod bitset;
pub(crate) mod board;
pub(crate) mod boot_state;
pub(crate) mod bug;
pub(crate) mod config;
pub(crate) mod current;
pub(crate) mod curve;
pub(crate) mod detection;
pub(crate) mod family;
pub(crate) mod levels;
pub(crate) mod lp50xx;
pub(crate) mod lp586x;
pub(crate) mod part;
pub(crate) mod shadow;
pub(crate) mod test_image;
pub(crate) mod time;
