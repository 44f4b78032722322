// SPDX-License-Identifier: GPL-2.0

//! Reads an LP586x's open and short detection.
//!
//! SPI has no acknowledge, so a chip that drops out reads as all ones or all zeros. Nothing here
//! therefore rests on one read alone.

use crate::{
    chip::Chip,
    model::{
        bug::OrBug,
        detection::{Fault, FaultyDots, CLEAR_KEYS, MAX_TABLE},
        lp586x::{Lp586x, FAULT_STATE, LOD_CLEAR},
    },
};
use kernel::prelude::*;

/// A fault may latch between two reads, so they may differ now and then.
const MAX_READS: usize = 4;

pub(super) fn clear_latches(chip: &mut Chip) -> Result {
    chip.link.command(LOD_CLEAR, &CLEAR_KEYS)
}

/// What a running chip has latched, once two reads in a row agree and the chip still answers.
pub(super) fn read_latches(matrix: &Lp586x, chip: &mut Chip) -> Result<FaultyDots> {
    let mut faulty = read_once(matrix, chip)?;
    for _ in 1..MAX_READS {
        let again = read_once(matrix, chip)?;
        if again == faulty {
            return chip.is_present()?.then_some(faulty).ok_or(ENODEV);
        }
        faulty = again;
    }
    Err(EIO)
}

fn read_once(matrix: &Lp586x, chip: &mut Chip) -> Result<FaultyDots> {
    let mut faulty = FaultyDots::NONE;
    let fault_state = chip.link.read_byte(FAULT_STATE)?;
    for fault in [Fault::Open, Fault::Short] {
        if fault.flagged_in(fault_state) {
            let registers = fault.table(matrix);
            let mut table = [0; MAX_TABLE];
            let table = table.get_mut(..registers.len()).or_bug();
            chip.link.read(registers.start, table)?;
            faulty.add_table(matrix, fault, table);
        }
    }
    Ok(faulty)
}
