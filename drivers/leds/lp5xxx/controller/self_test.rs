// SPDX-License-Identifier: GPL-2.0

//! Has an LP586x test its dots, and its VSYNC pin.

use super::detector::{clear_latches, read_latches};
use crate::{
    chip::Chip,
    model::{
        board::{Board, OutputSet},
        detection::{tested_dots, Fault, Findings, VsyncVerdict, DETECTION_US, SELF_TEST_US},
        lp586x::{Lp586x, Mode},
        shadow::Shadow,
        test_image::{self, GLOBAL_BRIGHTNESS},
    },
    time::sleep_us,
};
use kernel::prelude::*;

#[inline(never)] // Keeps the copy off the caller's stack.
pub(super) fn copy_image(image: &Shadow) -> Result<KBox<Shadow>> {
    Ok(KBox::new(image.clone(), GFP_KERNEL)?)
}

/// Lets a flushed chip test what it shows for `wait_us`.
///
/// A dot counts as tested only if both the shadow and the chip's registers have it lit. So a write
/// that was lost on SPI passes nothing, and nor does a read of all ones.
pub(super) fn run_detection(matrix: &Lp586x, chip: &mut Chip, wait_us: u32) -> Result<Findings> {
    let mut hw_regs = copy_image(&chip.shadow)?;
    sleep_us(wait_us);
    chip.link.read_all(&mut hw_regs)?;
    // Last, since it also shows that the chip has not reset itself meanwhile.
    let faulty = read_latches(matrix, chip)?;

    let in_shadow = tested_dots(matrix, &chip.shadow);
    let in_chip = tested_dots(matrix, &hw_regs);
    let tested = in_shadow
        .iter()
        .filter(|&dot| in_chip.contains(dot))
        .collect();
    Ok(Findings::new(faulty, tested))
}

/// A self-test of a flushed chip. Dropping it gives the shadow back its values, for the next flush.
pub(super) struct SelfTest<'a> {
    matrix: &'a Lp586x,
    board: Board<'a>,
    chip: &'a mut Chip,
    saved: KBox<Shadow>,
}

impl<'a> SelfTest<'a> {
    pub(super) fn new(matrix: &'a Lp586x, board: Board<'a>, chip: &'a mut Chip) -> Result<Self> {
        let saved = copy_image(&chip.shadow)?;
        Ok(Self {
            matrix,
            board,
            chip,
            saved,
        })
    }

    /// Leaves the chip with its own picture, but dark until the next flush.
    pub(super) fn run(mut self) -> Result<(Findings, VsyncVerdict)> {
        // After a failure the chip may hold any mix of images, and have spare dots latched as
        // open. Only a fresh start is sure to undo that without a flash.
        self.run_steps().inspect_err(|_| self.chip.mark_unknown())
    }

    fn run_steps(&mut self) -> Result<(Findings, VsyncVerdict)> {
        self.show(|this| {
            test_image::override_settings(&mut this.chip.shadow);
            test_image::light_declared_dots(this.matrix, this.board, &mut this.chip.shadow);
        })?;
        let findings = run_detection(self.matrix, self.chip, SELF_TEST_US)?;

        let vsync = if self.matrix.mode == Mode::Instant8 {
            VsyncVerdict::Ok
        } else {
            self.test_vsync()?
        };

        // A chip that goes back to Mode 2 or 3 shows its last picture until the next pulse.
        self.set_global_brightness(0)?;
        test_image::clear_pwms(self.matrix, &mut self.chip.shadow);
        self.chip.send_unlatched()?;
        self.restore_shadow();
        self.chip.shadow.set_field(GLOBAL_BRIGHTNESS, 0);
        self.chip.flush()?;
        Ok((findings, vsync))
    }

    /// The chip cannot say what it displays, but a lit dot with no LED reads open. So a spare dot
    /// that does so in Mode 1, and not after a pulse in the board's mode, shows that none arrives.
    fn test_vsync(&mut self) -> Result<VsyncVerdict> {
        let spare = test_image::spare_dots(self.matrix, self.board);
        if spare.is_empty() {
            return Ok(VsyncVerdict::Untested);
        }
        self.show(|this| test_image::light_spare_dots(this.matrix, &spare, &mut this.chip.shadow))?;
        let witnesses = self.open_among(&spare)?;

        let verdict = if witnesses.is_empty() {
            VsyncVerdict::Untested
        } else {
            self.show(|this| test_image::clear_pwms(this.matrix, &mut this.chip.shadow))?;
            test_image::wait_for_vsync(self.matrix, &mut self.chip.shadow);
            self.chip.send_unlatched()?;
            test_image::light_after_vsync(self.matrix, &witnesses, &mut self.chip.shadow);
            self.chip.flush()?;
            if self.open_among(&witnesses)?.is_empty() {
                VsyncVerdict::Dead
            } else {
                VsyncVerdict::Ok
            }
        };

        self.show(|this| {
            test_image::clear_pwms(this.matrix, &mut this.chip.shadow);
            test_image::override_settings(&mut this.chip.shadow);
        })?;
        Ok(verdict)
    }

    fn open_among(&mut self, dots: &OutputSet) -> Result<OutputSet> {
        sleep_us(DETECTION_US);
        let faulty = read_latches(self.matrix, self.chip)?;
        let open = faulty.with(Fault::Open).iter();
        Ok(open.filter(|&dot| dots.contains(dot)).collect())
    }

    /// Shows the Mode 1 image that `draw` makes, by way of darkness, and clears the latches.
    fn show(&mut self, draw: impl FnOnce(&mut Self)) -> Result {
        self.set_global_brightness(0)?;
        draw(self);
        self.chip.send_unlatched()?;
        self.set_global_brightness(u8::MAX)?;
        clear_latches(self.chip)
    }

    fn set_global_brightness(&mut self, level: u8) -> Result {
        self.chip.shadow.set_field(GLOBAL_BRIGHTNESS, level);
        self.chip.send_unlatched()
    }

    fn restore_shadow(&mut self) {
        self.chip.shadow.copy_values(&self.saved);
    }
}

impl Drop for SelfTest<'_> {
    fn drop(&mut self) {
        self.restore_shadow();
    }
}
