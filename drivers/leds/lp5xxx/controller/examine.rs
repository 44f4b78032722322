// SPDX-License-Identifier: GPL-2.0

//! Looks into a chip on request, and has an LP586x test its dots. For debugfs.

use super::{
    faults::{clear_latches, read_latches},
    Controller, State,
};
use crate::{
    chip::{
        faults::{self, Findings, CURTAIN, DETECTION_US, SELF_TEST_US, TEST_SETTINGS},
        lp586x::Lp586x,
        shadow::Shadow,
    },
    hardware::Chip,
    time::sleep_us,
};
use kernel::prelude::*;

/// Lets the chip test what it shows for `wait_us`, and adds the outcome to `findings`.
///
/// What counts as tested goes by what the chip holds, which is read into `image`. A write that was
/// lost on SPI, or a reset, then passes nothing.
fn examine(
    (matrix, chip): (&Lp586x, &mut Chip),
    wait_us: i64,
    image: &mut Shadow,
    findings: &mut Findings,
) -> Result {
    chip.show_now()?;
    sleep_us(wait_us);
    read_latches(matrix, chip, findings)?;
    chip.read_all(image)?;

    let resets = chip.resets;
    chip.doubt();
    chip.sync_awake()?;
    if chip.resets != resets {
        return Err(EIO);
    }
    findings.add_tested(matrix, image);
    Ok(())
}

#[inline(never)] // Keeps the copy off the caller's stack.
fn new_image() -> Result<KBox<Shadow>> {
    Ok(KBox::new(Shadow::new(), GFP_KERNEL)?)
}

impl Controller {
    /// Reads the chip, and calls `f` with each register and its value.
    pub(crate) fn each_register(&self, mut f: impl FnMut(usize, u8) -> Result) -> Result {
        let mut image = new_image()?;
        self.inspect(&mut self.state.lock(), |state| {
            state.chip.read_all(&mut image)
        })?;
        for block in &self.family().protocol().readable {
            block
                .clone()
                .try_for_each(|register| f(register, image.get(register)))?;
        }
        Ok(())
    }

    /// The numbers of errors, of retries, and of resets that the chip did itself.
    pub(crate) fn stats(&self) -> [u32; 3] {
        let state = self.state.lock();
        [state.errors, state.retries, state.chip.resets]
    }

    /// What is known once the chip has tested the dots that are lit now.
    pub(crate) fn findings(&self) -> Result<Findings> {
        let (matrix, mut image) = (self.detector().ok_or(ENODEV)?, new_image()?);
        let state = &mut *self.state.lock();
        self.inspect(state, |state| {
            let mut findings = state.findings;
            examine(
                (matrix, &mut state.chip),
                DETECTION_US,
                &mut image,
                &mut findings,
            )?;
            self.publish(state, findings);
            Ok(())
        })?;
        Ok(state.findings)
    }

    pub(crate) fn clear_faults(&self) -> Result {
        self.inspect(&mut self.forget_passes(), |state| {
            clear_latches(&mut state.chip)?;
            self.publish(state, Findings::NONE);
            Ok(())
        })
    }

    /// Takes the lock, and forgets all that has passed, whatever comes of the access that follows.
    fn forget_passes(&self) -> kernel::sync::MutexGuard<'_, State> {
        let mut state = self.state.lock();
        state.self_tested = false;
        state.findings.forget_tested();
        state
    }

    /// What is known, and whether that goes back to a self-test.
    pub(crate) fn self_test_result(&self) -> (Findings, bool) {
        let state = self.state.lock();
        (state.findings, state.self_tested)
    }

    /// Tests every declared dot afresh, and then shows again what the LEDs have been given.
    pub(crate) fn self_test(&self) -> Result {
        let mut state = self.forget_passes();
        let (matrix, mut image) = (self.detector().ok_or(ENODEV)?, new_image()?);
        self.inspect(&mut state, |state| {
            let shadow = &state.chip.shadow;
            let level = shadow.field(CURTAIN);
            let saved = TEST_SETTINGS.map(|(field, _)| (field, shadow.field(field)));
            let mut findings = Findings::NONE;
            let tested = self.test(matrix, &mut state.chip, &mut image, &mut findings);

            // After an error the shadow is restored all the same, for the retry to send.
            for &(field, value) in &saved {
                state.chip.shadow.set_field(field, value);
            }
            faults::clear_pwms(matrix, &mut state.chip.shadow);
            self.render_all(state, |_| true);
            let restored = tested
                .and_then(|()| state.chip.sync())
                .and_then(|()| state.chip.show_now());
            state.chip.shadow.set_field(CURTAIN, level);
            restored.and_then(|()| state.chip.sync())?;

            state.self_tested = true;
            self.publish(state, findings);
            Ok(())
        })
    }

    /// Shows the test picture and examines it. Leaves the chip dark, with the test's settings.
    fn test(
        &self,
        matrix: &Lp586x,
        chip: &mut Chip,
        image: &mut Shadow,
        findings: &mut Findings,
    ) -> Result {
        let draw = |chip: &mut Chip, level| {
            chip.shadow.set_field(CURTAIN, level);
            chip.send_unlatched()
        };
        draw(chip, 0)?;
        for &(field, value) in &TEST_SETTINGS {
            chip.shadow.set_field(field, value);
        }
        faults::render_test(matrix, self.board(), &mut chip.shadow);
        chip.send_unlatched()?;
        draw(chip, u8::MAX)?;

        clear_latches(chip)?;
        examine((matrix, chip), SELF_TEST_US, image, findings)?;

        // A chip that goes back to VSYNC shows its last picture until the next pulse.
        faults::clear_pwms(matrix, &mut chip.shadow);
        draw(chip, 0)
    }
}
