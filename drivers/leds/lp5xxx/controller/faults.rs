// SPDX-License-Identifier: GPL-2.0

//! Reads, clears and provokes the open and short detection of an LP586x.

use super::{Controller, Io};
#[cfg(CONFIG_DEBUG_FS)]
use crate::{
    chip::faults::{self, DETECTION_US, TEST_SETTINGS},
    power::sleep_us,
};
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
fn read_latches(chip: &Lp586x, link: &mut Link, findings: &mut Findings) -> Result {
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

/// Waits until the chip has tested what it shows, and adds the outcome to `findings`.
#[cfg(CONFIG_DEBUG_FS)]
fn examine(chip: &Lp586x, link: &mut Link, findings: &mut Findings) -> Result {
    sleep_us(DETECTION_US);
    read_latches(chip, link, findings)?;
    // A chip that was reset meanwhile has no faults to tell of, but has passed nothing either.
    let resets = link.resets;
    link.doubt();
    link.wake()?;
    if link.resets != resets {
        return Err(EIO);
    }
    findings.add_tested(chip, &link.shadow);
    Ok(())
}

impl Controller {
    /// Stores `findings`, and tells user space if the faults in them are new.
    fn publish(&self, io: &mut Io, findings: Findings) {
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

/// What only debugfs offers.
#[cfg(CONFIG_DEBUG_FS)]
impl Controller {
    /// What is known once the chip has tested the dots that are lit now.
    pub(crate) fn findings(&self) -> Result<Findings> {
        let chip = self.detector().ok_or(ENODEV)?;
        self.inspect(&mut self.io.lock(), |io| {
            let mut findings = io.findings;
            examine(chip, &mut io.link, &mut findings)?;
            self.publish(io, findings);
            Ok(findings)
        })
    }

    pub(crate) fn clear_faults(&self) -> Result {
        self.inspect(&mut self.io.lock(), |io| {
            clear_latches(&mut io.link)?;
            io.self_tested = false;
            self.publish(io, Findings::NONE);
            Ok(())
        })
    }

    /// Tests every declared dot afresh, and then shows again what the LEDs have been given.
    pub(crate) fn self_test(&self) -> Result {
        let chip = self.detector().ok_or(ENODEV)?;
        self.inspect(&mut self.io.lock(), |io| {
            let link = &mut io.link;
            let saved = TEST_SETTINGS.map(|(field, _)| (field, link.shadow.field(field)));
            for (field, value) in TEST_SETTINGS {
                link.shadow.set_field(field, value);
            }
            faults::render_test(chip, self.board(), &mut link.shadow);

            // A chip that is dimmed as a whole would flash if its levels rose before its PWMs fell.
            let mut findings = Findings::NONE;
            let result = link
                .sync_light_first()
                .and_then(|()| clear_latches(link))
                .and_then(|()| examine(chip, link, &mut findings));

            for (field, value) in saved {
                link.shadow.set_field(field, value);
            }
            self.render_all(link);
            result?;

            io.self_tested = true;
            self.publish(io, findings);
            io.link.sync()
        })
    }
}
