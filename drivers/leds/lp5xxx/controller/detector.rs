// SPDX-License-Identifier: GPL-2.0

//! Reads and clears a chip's fault flags.
//!
//! SPI has no acknowledge, so a chip that drops out reads as all ones or all zeros. For that reason,
//! no fault is reported from one read alone.

use super::Controller;
use crate::{
    chip::Chip,
    model::{
        board::{OutputSet, MAX_OUTPUTS},
        bug::OrBug,
        detection::{Detection, Fault, FaultyDots, Findings},
    },
};
use kernel::prelude::*;

/// The chip may set a flag between two reads, so two reads may differ now and then.
const MAX_READS: usize = 4;

pub(super) fn clear_flags(detection: &dyn Detection, chip: &mut Chip) -> Result {
    let (first, values) = detection.clear_command();
    chip.write_unseen(first, values)
}

/// Adds the faults that a running chip has flagged to the controller's report, if it has one.
pub(super) fn collect_faults(controller: &Controller, chip: &mut Chip) -> Result {
    if let Some((detection, faults)) = controller.detection() {
        let found = Findings::new(read_flags(detection, chip)?, OutputSet::EMPTY);
        faults.update(controller.board(), |report| report.findings.add(&found));
    }
    Ok(())
}

/// What a running chip has flagged, once two reads in a row agree and the chip still answers.
pub(super) fn read_flags(detection: &dyn Detection, chip: &mut Chip) -> Result<FaultyDots> {
    let mut faulty = read_once(detection, chip)?;
    for _ in 1..MAX_READS {
        let again = read_once(detection, chip)?;
        if again == faulty {
            return chip.is_present()?.then_some(faulty).ok_or(ENODEV);
        }
        faulty = again;
    }
    Err(EIO)
}

fn read_once(detection: &dyn Detection, chip: &mut Chip) -> Result<FaultyDots> {
    let mut faulty = FaultyDots::NONE;
    let summary = chip.read_byte(detection.summary_register())?;
    for fault in [Fault::Open, Fault::Short] {
        let flags = detection.flags(fault);
        if summary & flags.summary_mask != 0 {
            let mut table = [0; MAX_OUTPUTS];
            let table = table.get_mut(..flags.table.len()).or_bug();
            chip.read(flags.table.start, table)?;
            faulty.add(fault, &detection.flagged_dots(table));
        }
    }
    Ok(faulty)
}
