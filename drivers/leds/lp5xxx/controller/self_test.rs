// SPDX-License-Identifier: GPL-2.0

//! Has a chip test its dots, and its VSYNC pin.

use super::detector::{clear_flags, read_flags};
use crate::{
    chip::{copy_image, Chip},
    model::{
        board::{Board, OutputSet},
        detection::{Detection, Fault, Findings, Pattern, VsyncVerdict},
        image::Image,
        meter::Meter,
        shadow::Shadow,
    },
    time::sleep_us,
};
use kernel::prelude::*;

/// The most groups of dots that a self-test lights one after another, to stay within a budget.
const MAX_ROUNDS: usize = 32;

/// Lets a flushed chip test what it shows for `wait_us`.
///
/// A dot counts as tested only if it is lit both in the shadow and in the registers that are read
/// back. On SPI, that keeps a lost write, or a read of all ones, from passing a dot.
pub(super) fn run_detection(
    detection: &dyn Detection,
    chip: &mut Chip,
    wait_us: u32,
) -> Result<Findings> {
    sleep_us(wait_us);
    let found = chip.read_all()?;
    // This comes last, because it also shows that the chip has not reset itself meanwhile.
    let faulty = read_flags(detection, chip)?;

    let in_shadow = detection.tested_dots(chip.shadow());
    let in_chip = detection.tested_dots(&found);
    let tested = in_shadow
        .iter()
        .filter(|&dot| in_chip.contains(dot))
        .collect();
    Ok(Findings::new(faulty, tested))
}

#[inline(never)] // Keeps the shadow off the caller's stack.
fn new_shadow(image: &Image) -> Result<KBox<Shadow>> {
    let mut shadow = KBox::new(Shadow::new(), GFP_KERNEL)?;
    shadow.set_all(image);
    Ok(shadow)
}

/// A self-test of a flushed chip. Dropping it gives the shadow back its values, for the next flush.
pub(super) struct SelfTest<'a> {
    detection: &'a dyn Detection,
    /// Present if the chip has a budget.
    meter: Option<&'a dyn Meter>,
    board: Board<'a>,
    chip: &'a mut Chip,
    saved: KBox<Image>,
}

impl<'a> SelfTest<'a> {
    pub(super) fn new(
        detection: &'a dyn Detection,
        meter: Option<&'a dyn Meter>,
        board: Board<'a>,
        chip: &'a mut Chip,
    ) -> Result<Self> {
        let saved = copy_image(chip.requested())?;
        Ok(Self {
            detection,
            meter,
            board,
            chip,
            saved,
        })
    }

    /// Leaves the chip with its own picture, but in a blackout until the next flush.
    pub(super) fn run(mut self, has_vsync: bool) -> Result<(Findings, VsyncVerdict)> {
        // After a failure the chip may hold any mix of patterns, and may have flagged spare dots as
        // open. Only a fresh start is sure to undo that without a flash.
        self.run_patterns(has_vsync)
            .inspect_err(|_| self.chip.mark_unknown())
    }

    fn run_patterns(&mut self, has_vsync: bool) -> Result<(Findings, VsyncVerdict)> {
        let findings = self.test_dots()?;
        let vsync = if has_vsync {
            self.test_vsync()?
        } else {
            VsyncVerdict::Ok
        };

        // A chip that goes back to waiting for VSYNC shows its last picture until the next pulse. If
        // VSYNC is dead, that would be the test pattern, so darken the chip first.
        self.load(Pattern::Dark)?;
        self.restore_shadow();
        self.set_blackout(true);
        self.chip.flush()?;
        Ok((findings, vsync))
    }

    /// Tests every declared dot. A budget would dim them below the threshold of detection, so then
    /// they are lit in several rounds, each of which fits the budget.
    fn test_dots(&mut self) -> Result<Findings> {
        let channels = self.board.channels.iter();
        let mut untested: OutputSet = channels.map(|channel| channel.output.into()).collect();

        let mut findings = Findings::NONE;
        for round in 1..=MAX_ROUNDS {
            if untested.is_empty() {
                break;
            }
            let dots = match self.meter {
                Some(meter) if round < MAX_ROUNDS => self.dots_that_fit(meter, &untested)?,
                _ => untested,
            };
            untested.remove_set(&dots);
            self.show(Pattern::Declared(self.board, &dots))?;
            let wait_us = self.detection.self_test_us();
            findings.add(&run_detection(self.detection, self.chip, wait_us)?);
        }
        Ok(findings)
    }

    /// As many of the first `dots` as the budget allows to be tested at once, and at least one.
    fn dots_that_fit(&self, meter: &dyn Meter, dots: &OutputSet) -> Result<OutputSet> {
        let mut pattern = new_shadow(&self.saved)?;
        let (field, dark) = self.chip.protocol().blackout;
        pattern.set_field(field, !dark);

        let mut chosen = OutputSet::EMPTY;
        for dot in dots.iter() {
            let mut tried = chosen;
            tried.insert(dot);
            self.detection
                .draw(Pattern::Declared(self.board, &tried), &mut pattern);
            if !chosen.is_empty() && !meter.fits(&[&pattern]) {
                break;
            }
            chosen = tried;
        }
        Ok(chosen)
    }

    /// The chip cannot report what it displays, but a lit dot that has no LED reads as open. So the
    /// test first lights the spare dots without VSYNC, and notes which of them read as open. It
    /// then lights those in a mode that needs VSYNC. If none reads as open this time, the pulses do
    /// not reach the chip.
    fn test_vsync(&mut self) -> Result<VsyncVerdict> {
        let spare = self.detection.spare_dots(self.board);
        if spare.is_empty() {
            return Ok(VsyncVerdict::Untested);
        }
        self.show(Pattern::Spare(&spare))?;
        let witnesses = self.open_among(&spare)?;
        self.show(Pattern::Dark)?;
        if witnesses.is_empty() {
            return Ok(VsyncVerdict::Untested);
        }

        self.draw(Pattern::AfterVsync(&witnesses));
        self.chip.flush()?;
        let is_dead = self.open_among(&witnesses)?.is_empty();
        self.show(Pattern::Dark)?;
        Ok(if is_dead {
            VsyncVerdict::Dead
        } else {
            VsyncVerdict::Ok
        })
    }

    fn open_among(&mut self, dots: &OutputSet) -> Result<OutputSet> {
        sleep_us(self.detection.detection_us());
        let faulty = read_flags(self.detection, self.chip)?;
        let open = faulty.with(Fault::Open).iter();
        Ok(open.filter(|&dot| dots.contains(dot)).collect())
    }

    /// Shows a pattern that needs no VSYNC, and clears the fault flags.
    fn show(&mut self, pattern: Pattern<'_>) -> Result {
        self.load(pattern)?;
        self.set_blackout(false);
        self.chip.send_without_pulse()?;
        clear_flags(self.detection, self.chip)
    }

    /// Sends a pattern that needs no VSYNC, in a blackout. The blackout hides the change of mode,
    /// which gives the PWM registers another meaning.
    fn load(&mut self, pattern: Pattern<'_>) -> Result {
        self.set_blackout(true);
        self.chip.send_without_pulse()?;
        self.draw(pattern);
        self.chip.send_without_pulse()
    }

    fn set_blackout(&mut self, is_on: bool) {
        let (field, dark) = self.chip.protocol().blackout;
        let value = if is_on { dark } else { !dark };
        self.chip.draw(|shadow| shadow.set_field(field, value));
    }

    fn draw(&mut self, pattern: Pattern<'_>) {
        self.chip
            .draw(|shadow| self.detection.draw(pattern, shadow));
    }

    fn restore_shadow(&mut self) {
        let pattern = Pattern::Restored(&self.saved);
        self.chip
            .draw(|shadow| self.detection.draw(pattern, shadow));
    }
}

impl Drop for SelfTest<'_> {
    fn drop(&mut self) {
        self.restore_shadow();
    }
}
