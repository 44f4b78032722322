// SPDX-License-Identifier: GPL-2.0

//! Looks into a chip on root's request. For debugfs.

use super::{
    detector::clear_latches,
    engine::Engine,
    faults::Report,
    health::Stats,
    self_test::{copy_image, run_detection, SelfTest},
};
use crate::model::{
    detection::{Findings, VsyncVerdict, DETECTION_US},
    shadow::Shadow,
};
use kernel::prelude::*;

/// Holds the chip's turn for one debugfs operation.
pub(crate) struct Diagnostics<'a>(pub(super) Engine<'a>);

impl Diagnostics<'_> {
    pub(crate) fn stats(self) -> Stats {
        self.0.hardware.health.stats()
    }

    /// What the chip holds, read over the bus.
    pub(crate) fn read_registers(mut self) -> Result<KBox<Shadow>> {
        let mut image = copy_image(&self.0.hardware.chip.shadow)?;
        self.0.autosuspend.mark_busy();
        self.0
            .with_verified_chip(|chip| chip.link.read_all(&mut image))?;
        Ok(image)
    }

    /// What is known once the chip has tested the dots that are lit now.
    pub(crate) fn detect(mut self) -> Result<Findings> {
        let (matrix, faults) = self.0.config.matrix().zip(self.0.faults).ok_or(ENODEV)?;
        self.0.autosuspend.mark_busy();
        let found = self
            .0
            .with_verified_chip(|chip| run_detection(matrix, chip, DETECTION_US))?;
        faults.update(|report| report.findings.add(&found));
        Ok(faults.report().findings)
    }

    pub(crate) fn clear_faults(mut self) -> Result {
        let faults = self.0.faults.ok_or(ENODEV)?;
        faults.update(clear_passes);
        self.0.autosuspend.mark_busy();
        self.0.with_verified_chip(clear_latches)?;
        faults.update(|report| report.findings = Findings::NONE);
        Ok(())
    }

    /// Tests every declared dot afresh, and then shows again what the LEDs have been given.
    pub(crate) fn self_test(mut self) -> Result {
        let (matrix, faults) = self.0.config.matrix().zip(self.0.faults).ok_or(ENODEV)?;
        let board = self.0.board;
        faults.update(clear_passes);
        self.0.autosuspend.mark_busy();
        let (findings, vsync) = self.0.with_verified_chip(|chip| {
            let verdicts = SelfTest::new(matrix, board, chip)?.run()?;
            chip.flush().map(|()| verdicts)
        })?;

        if vsync == VsyncVerdict::Dead {
            dev_warn!(
                self.0.dev,
                "self-test: VSYNC does not reach the chip, so its LEDs do not change\n"
            );
        }
        let self_test = Some(vsync);
        faults.update(|report| {
            *report = Report {
                findings,
                self_test,
            }
        });
        Ok(())
    }
}

/// Comes before the access, so that no pass outlives one that fails.
fn clear_passes(report: &mut Report) {
    report.self_test = None;
    report.findings.clear_tested();
}
