// SPDX-License-Identifier: GPL-2.0

//! Collects the open and shorted dots that an LP586x has latched, and announces them.

use super::{Controller, Io};
use crate::{
    chip::{
        faults::{Fault, Findings, CLEAR_KEYS, MAX_TABLE},
        lp586x::{Lp586x, FAULT_STATE, LOD_CLEAR},
    },
    link::Link,
};
use kernel::{prelude::*, str::CString};

/// The sysfs file that `poll()` wakes on.
pub(crate) const SUMMARY_FILE: &CStr = c"faults";

pub(super) fn clear_latches(link: &mut Link) -> Result {
    link.command(LOD_CLEAR, &CLEAR_KEYS)
}

/// Adds what the chip has latched to `findings`.
pub(super) fn read_latches(chip: &Lp586x, link: &mut Link, findings: &mut Findings) -> Result {
    let fault_state = link.read_byte(FAULT_STATE)?;
    for fault in [Fault::Open, Fault::Short] {
        if fault.flagged_in(fault_state) {
            let registers = fault.table(chip);
            let mut table = [0; MAX_TABLE];
            let table = table.get_mut(..registers.len()).ok_or(EINVAL)?;
            link.read(registers.start, table)?;
            findings.add_faults(chip, fault, table);
        }
    }
    Ok(())
}

impl Controller {
    /// Stores `findings`, and tells user space if the faults in them are new.
    pub(super) fn publish(&self, io: &mut Io, findings: Findings) {
        if findings.same_faults(&core::mem::replace(&mut io.findings, findings)) {
            return;
        }
        let [open, short] = findings.counts();
        let notify = || {
            let open = CString::try_from_fmt(fmt!("LP5XXX_OPEN={}", open))?;
            let short = CString::try_from_fmt(fmt!("LP5XXX_SHORT={}", short))?;
            self.notifier.changed(SUMMARY_FILE, [&open, &short])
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
    pub(super) fn collect_faults(&self, io: &mut Io) -> Result {
        if let Some(chip) = self.detector() {
            let mut findings = io.findings;
            read_latches(chip, &mut io.link, &mut findings)?;
            self.publish(io, findings);
        }
        Ok(())
    }
}
