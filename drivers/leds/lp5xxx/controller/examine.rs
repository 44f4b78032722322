// SPDX-License-Identifier: GPL-2.0

//! Looks into a chip on request, and has an LP586x test its dots. For debugfs.

use super::{
    faults::{clear_latches, read_latches},
    Controller, Io,
};
use crate::{
    chip::{
        faults::{self, Findings, CURTAIN, DETECTION_US, SELF_TEST_US, TEST_SETTINGS},
        lp586x::Lp586x,
        shadow::Shadow,
    },
    link::Link,
    time::sleep_us,
};
use kernel::prelude::*;

/// Lets the chip test what it shows for `wait_us`, and adds the outcome to `findings`.
///
/// What counts as tested goes by what the chip holds, which is read into `image`. A write that was
/// lost on SPI, or a reset, then passes nothing.
fn examine(
    (chip, link): (&Lp586x, &mut Link),
    wait_us: i64,
    image: &mut Shadow,
    findings: &mut Findings,
) -> Result {
    link.show_now()?;
    sleep_us(wait_us);
    read_latches(chip, link, findings)?;
    link.read_all(image)?;

    let resets = link.resets;
    link.doubt();
    link.sync_awake()?;
    if link.resets != resets {
        return Err(EIO);
    }
    findings.add_tested(chip, image);
    Ok(())
}

#[inline(never)] // Keeps the copy off the caller's stack.
fn new_image() -> Result<KBox<Shadow>> {
    Ok(KBox::new(Shadow::EMPTY, GFP_KERNEL)?)
}

impl Controller {
    /// What the chip holds.
    pub(crate) fn registers(&self) -> Result<KBox<Shadow>> {
        let mut image = new_image()?;
        self.inspect(&mut self.io.lock(), |io| io.link.read_all(&mut image))?;
        Ok(image)
    }

    /// The numbers of errors, of retries, and of resets that the chip did itself.
    pub(crate) fn stats(&self) -> [u32; 3] {
        let io = self.io.lock();
        [io.errors, io.retries, io.link.resets]
    }

    /// What is known once the chip has tested the dots that are lit now.
    pub(crate) fn findings(&self) -> Result<Findings> {
        let (chip, mut image) = (self.detector().ok_or(ENODEV)?, new_image()?);
        self.inspect(&mut self.io.lock(), |io| {
            let mut findings = io.findings;
            examine(
                (chip, &mut io.link),
                DETECTION_US,
                &mut image,
                &mut findings,
            )?;
            self.publish(io, findings);
            Ok(findings)
        })
    }

    pub(crate) fn clear_faults(&self) -> Result {
        self.inspect(&mut self.forget_passes(), |io| {
            clear_latches(&mut io.link)?;
            self.publish(io, Findings::NONE);
            Ok(())
        })
    }

    /// Takes the lock, and forgets all that has passed, whatever comes of the access that follows.
    fn forget_passes(&self) -> kernel::sync::MutexGuard<'_, Io> {
        let mut io = self.io.lock();
        io.self_tested = false;
        io.findings.forget_tested();
        io
    }

    /// What is known, and whether that goes back to a self-test.
    pub(crate) fn self_test_result(&self) -> (Findings, bool) {
        let io = self.io.lock();
        (io.findings, io.self_tested)
    }

    /// Tests every declared dot afresh, and then shows again what the LEDs have been given.
    pub(crate) fn self_test(&self) -> Result {
        let mut io = self.forget_passes();
        let (chip, mut image) = (self.detector().ok_or(ENODEV)?, new_image()?);
        self.inspect(&mut io, |io| {
            let shadow = &io.link.shadow;
            let level = shadow.field(CURTAIN);
            let saved = TEST_SETTINGS.map(|(field, _)| (field, shadow.field(field)));
            let mut findings = Findings::NONE;
            let tested = self.test(chip, &mut io.link, &mut image, &mut findings);

            // After an error the shadow is restored all the same, for the retry to send.
            for (field, value) in saved {
                io.link.shadow.set_field(field, value);
            }
            faults::clear_pwms(chip, &mut io.link.shadow);
            self.render_all(io, |_| true);
            let restored = tested
                .and_then(|()| io.link.sync())
                .and_then(|()| io.link.show_now());
            io.link.shadow.set_field(CURTAIN, level);
            restored.and_then(|()| io.link.sync())?;

            io.self_tested = true;
            self.publish(io, findings);
            Ok(())
        })
    }

    /// Shows the test picture and examines it. Leaves the chip dark, with the test's settings.
    fn test(
        &self,
        chip: &Lp586x,
        link: &mut Link,
        image: &mut Shadow,
        findings: &mut Findings,
    ) -> Result {
        let draw = |link: &mut Link, level| {
            link.shadow.set_field(CURTAIN, level);
            link.send_unlatched()
        };
        draw(link, 0)?;
        for (field, value) in TEST_SETTINGS {
            link.shadow.set_field(field, value);
        }
        faults::render_test(chip, self.board(), &mut link.shadow);
        link.send_unlatched()?;
        draw(link, u8::MAX)?;

        clear_latches(link)?;
        examine((chip, link), SELF_TEST_US, image, findings)?;

        // A chip that goes back to VSYNC shows its last picture until the next pulse.
        faults::clear_pwms(chip, &mut link.shadow);
        draw(link, 0)
    }
}
