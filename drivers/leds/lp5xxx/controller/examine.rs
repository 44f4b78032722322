// SPDX-License-Identifier: GPL-2.0

//! Has an LP586x test its dots on request, as they are lit or in a self-test. For debugfs.

use super::{
    faults::{clear_latches, read_latches},
    Controller,
};
use crate::{
    chip::{
        faults::{self, Findings, DETECTION_US, TEST_SETTINGS},
        lp586x::Lp586x,
    },
    link::Link,
    power::sleep_us,
};
use kernel::prelude::*;

/// Waits until the chip has tested what it shows, and adds the outcome to `findings`.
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
