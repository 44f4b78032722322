// SPDX-License-Identifier: GPL-2.0

//! Collects the open and shorted dots that an LP586x has latched, and announces them.

use super::{Controller, State};
use crate::{
    chip::{
        faults::{Fault, Findings, CLEAR_KEYS, MAX_TABLE},
        lp586x::{Lp586x, FAULT_STATE, LOD_CLEAR},
    },
    hardware::Chip,
};
use kernel::{prelude::*, str::CString};

/// The sysfs file that `poll()` wakes on.
pub(crate) const SUMMARY_FILE: &CStr = c"faults";

pub(super) fn clear_latches(chip: &mut Chip) -> Result {
    chip.command(LOD_CLEAR, &CLEAR_KEYS)
}

/// Adds what the chip has latched to `findings`.
pub(super) fn read_latches(matrix: &Lp586x, chip: &mut Chip, findings: &mut Findings) -> Result {
    let fault_state = chip.read_byte(FAULT_STATE)?;
    for &fault in &[Fault::Open, Fault::Short] {
        if fault.flagged_in(fault_state) {
            let registers = fault.table(matrix);
            let mut table = [0; MAX_TABLE];
            let table = table
                .get_mut(..registers.end - registers.start)
                .ok_or(EINVAL)?;
            chip.read(registers.start, table)?;
            findings.add_faults(matrix, fault, table);
        }
    }
    Ok(())
}

impl Controller {
    /// Stores `findings`, and tells user space if the faults in them are new.
    pub(super) fn publish(&self, state: &mut State, findings: Findings) {
        if findings.same_faults(&core::mem::replace(&mut state.findings, findings)) {
            return;
        }
        let [open, short] = findings.counts();
        let variable = |key: &str, count: usize| CString::try_from_fmt(fmt!("{}={}", key, count));
        let notify = || {
            let (open, short) = (
                variable("LP5XXX_OPEN", open)?,
                variable("LP5XXX_SHORT", short)?,
            );
            self.notifier.changed(SUMMARY_FILE, &open, &short)
        };
        if let Err(error) = notify() {
            dev_warn!(
                self.dev,
                "cannot announce a change of faults ({:?})\n",
                error
            );
        }
    }

    /// Takes note of what a running chip has latched, if it detects faults.
    pub(super) fn collect_faults(&self, state: &mut State) -> Result {
        if let Some(matrix) = self.detector() {
            let mut findings = state.findings;
            read_latches(matrix, &mut state.chip, &mut findings)?;
            self.publish(state, findings);
        }
        Ok(())
    }
}
