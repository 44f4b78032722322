// SPDX-License-Identifier: GPL-2.0

//! The LEDs that go on showing what a bootloader left, until they are first written.

use super::{
    board::{brightest, Board, Kind, Led, OutputSet},
    family::Family,
    levels::Levels,
    shadow::Shadow,
};

/// Why an LED that asks to keep its light gets only the nearest levels that it may have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NotKept {
    AboveLimit,
    OtherSettings,
}

/// What a bootloader has left in a running chip, and the LEDs that still show exactly that.
pub(crate) struct BootState {
    boot_regs: Shadow,
    kept: OutputSet,
}

impl BootState {
    pub(crate) fn new() -> Self {
        Self {
            boot_regs: Shadow::new(),
            kept: OutputSet::EMPTY,
        }
    }

    pub(crate) fn boot_regs(&self) -> &Shadow {
        &self.boot_regs
    }

    /// To read the chip into, before [`Self::read_back`].
    pub(crate) fn boot_regs_mut(&mut self) -> &mut Shadow {
        &mut self.boot_regs
    }

    /// Whether no LED is kept any longer.
    pub(crate) fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// Gives each LED that asks to be kept the levels that come closest to its light.
    ///
    /// `wanted` has the tree's settings. `warn` is told the index of each LED that cannot be kept.
    pub(crate) fn read_back(
        &mut self,
        family: &dyn Family,
        board: Board<'_>,
        wanted: &Shadow,
        levels: &mut Levels,
        mut warn: impl FnMut(usize, NotKept),
    ) {
        let boot_regs = &self.boot_regs;
        let leds = board.leds.iter().enumerate();
        for (index, led) in leds.filter(|(_, led)| led.default_brightness.is_none()) {
            let mut outputs = board.channels_of(led).iter().map(|channel| channel.output);
            let shown = outputs
                .clone()
                .map(|output| family.read_back(board, led, output, boot_regs));

            // A dark LED has no colour to keep, and so keeps its default one.
            let Some((brightness, intensity)) = brightest(shown.clone()) else {
                continue;
            };
            if led.kind == Kind::Single {
                levels.set_brightness(index, intensity.min(led.max_brightness));
            } else {
                let max_intensity = family.max_intensity(led);
                let intensities = shown.map(|(_, intensity)| intensity.min(max_intensity));
                levels.set_brightness(index, brightness.min(led.max_brightness));
                levels.set_intensities(index, led, intensities);
            }

            if brightness == 0 {
                continue;
            } else if !family.is_within_limit(board, led, boot_regs) {
                warn(index, NotKept::AboveLimit);
            } else if !outputs.all(|output| family.looks_alike(output, [boot_regs, wanted])) {
                warn(index, NotKept::OtherSettings);
            } else {
                self.kept.insert(index);
            }
        }
        levels.changed = OutputSet::EMPTY;
        levels.inexact = self.kept;
    }

    /// The LEDs that give light and are not kept.
    fn others_lit<'a>(
        &'a self,
        board: Board<'a>,
        levels: &'a Levels,
    ) -> impl Iterator<Item = &'a Led> {
        let leds = board.leds.iter().enumerate();
        leds.filter(|&(index, led)| !self.kept.contains(index) && levels.light(index, led).is_lit())
            .map(|(_, led)| led)
    }

    pub(crate) fn is_any_other_lit(&self, board: Board<'_>, levels: &Levels) -> bool {
        self.others_lit(board, levels).next().is_some()
    }

    /// Lets go of the LEDs that have changed in `levels`, and of those that would dim an LED that
    /// is not kept. Returns whether there were any.
    pub(crate) fn release(
        &mut self,
        family: &dyn Family,
        board: Board<'_>,
        levels: &Levels,
    ) -> bool {
        let before = self.kept;
        self.kept.remove_set(&levels.changed);

        // Being coupled is transitive, so letting go of one LED puts no further one in the way.
        let kept = self.kept;
        let in_the_way = board.select(&kept).filter(|(_, led)| {
            let mut others = self.others_lit(board, levels);
            others.any(|other| family.are_coupled(board, [led, other], &self.boot_regs))
        });
        let in_the_way = in_the_way.map(|(index, _)| index).collect();
        self.kept.remove_set(&in_the_way);
        self.kept != before
    }

    /// Puts the kept LEDs that `levels` has lit into `shadow`, over what was rendered for them.
    pub(crate) fn render(
        &self,
        family: &dyn Family,
        board: Board<'_>,
        levels: &Levels,
        shadow: &mut Shadow,
    ) {
        let kept = board.select(&self.kept);
        let lit = kept.filter(|&(index, led)| levels.light(index, led).is_lit());
        let lit = lit.map(|(index, _)| index).collect();
        family.keep(board, &lit, &self.boot_regs, levels.controls, shadow);
    }
}
