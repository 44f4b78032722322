// SPDX-License-Identifier: GPL-2.0

//! Looks into a chip on root's request, for debugfs. Each operation uses up a turn.

use super::{
    detector::clear_flags,
    error_log::Stats,
    faults::Report,
    self_test::{run_detection, SelfTest},
    Turn,
};
use crate::{
    chip::{copy_image, Chip},
    model::{
        detection::{Findings, VsyncVerdict},
        family::budget_meter,
        image::Image,
    },
};
use kernel::prelude::*;

impl Turn<'_> {
    /// Wakes the chip, brings it up to date, and runs `operation` on it.
    fn diagnose<T>(&mut self, operation: impl FnOnce(&mut Chip) -> Result<T>) -> Result<T> {
        self.controller.autosuspend.mark_busy();
        self.render();
        self.with_awake_chip(operation)
    }

    pub(crate) fn stats(self) -> Stats {
        self.hardware().error_log.stats()
    }

    /// What the chip should hold. This does not use the bus.
    pub(crate) fn wanted_registers(mut self) -> Result<KBox<Image>> {
        self.render();
        copy_image(self.hardware().chip.shadow())
    }

    /// What the chip holds, read over the bus.
    pub(crate) fn read_registers(mut self) -> Result<KBox<Image>> {
        self.diagnose(Chip::read_all)
    }

    /// Reads the chip, and calls `report` with each register that differs from the shadow, its
    /// wanted value, and the value that was found.
    pub(crate) fn compare_registers(
        mut self,
        mut report: impl FnMut(usize, u8, u8) -> Result,
    ) -> Result {
        let found = self.diagnose(Chip::read_all)?;
        let chip = &self.hardware().chip;
        for register in chip.protocol().writable.iter().cloned().flatten() {
            if chip.differs(register, found.get(register)) {
                report(register, chip.shadow().get(register), found.get(register))?;
            }
        }
        Ok(())
    }

    /// What is known once the chip has tested the dots that are lit now.
    pub(crate) fn detect(mut self) -> Result<Findings> {
        let (detection, faults) = self.controller.detection().ok_or(ENODEV)?;
        let board = self.controller.board();
        let wait_us = detection.detection_us();
        let found = self.diagnose(|chip| run_detection(detection, chip, wait_us))?;
        faults.update(board, |report| report.findings.add(&found));
        Ok(faults.report().findings)
    }

    pub(crate) fn clear_faults(mut self) -> Result {
        let (detection, faults) = self.controller.detection().ok_or(ENODEV)?;
        let board = self.controller.board();
        faults.update(board, clear_passes);
        self.diagnose(|chip| clear_flags(detection, chip))?;
        faults.update(board, |report| report.findings = Findings::NONE);
        Ok(())
    }

    /// Tests every declared dot afresh, and then shows again what the LEDs have been given.
    pub(crate) fn self_test(mut self) -> Result {
        let controller = self.controller;
        let (detection, faults) = controller.detection().ok_or(ENODEV)?;
        let board = controller.board();
        faults.update(board, clear_passes);
        let (findings, vsync) = self.diagnose(|chip| {
            let test = SelfTest::new(detection, budget_meter(controller.family()), board, chip)?;
            let verdicts = test.run(controller.vsync().is_some())?;
            chip.flush().map(|()| verdicts)
        })?;

        if vsync == VsyncVerdict::Dead {
            dev_warn!(
                controller.dev,
                "self-test: VSYNC does not reach the chip, so its LEDs do not change\n"
            );
        }
        let self_test = Some(vsync);
        faults.update(board, |report| {
            *report = Report {
                findings,
                self_test,
            }
        });
        Ok(())
    }
}

/// Clears the old verdicts. That is done before the chip is accessed, so that a bus error cannot
/// leave `result=pass` behind.
fn clear_passes(report: &mut Report) {
    report.self_test = None;
    report.findings.clear_tested();
}
