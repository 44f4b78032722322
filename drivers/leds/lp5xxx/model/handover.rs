// SPDX-License-Identifier: GPL-2.0

//! `default-state = "keep"`: LEDs that go on showing what a bootloader left, until they are first
//! written.

use super::{
    board::{brightest, Board, Kind, Led, OutputSet},
    family::Family,
    image::Image,
    levels::Levels,
    shadow::Shadow,
};

/// How a family takes over a running chip. `boot_regs` is always what the bootloader left in it.
pub(crate) trait Handover: Family {
    /// The brightness and the intensity at which a channel, with the controls at their defaults,
    /// comes closest to what it shows in `boot_regs`. The intensity is 0 if the channel is dark.
    fn read_back(&self, board: Board<'_>, led: &Led, output: u8, boot_regs: &Image) -> (u8, u8);

    /// Whether the LED gives no more light in `boot_regs` than it would at its `max-brightness`.
    fn is_within_limit(&self, board: Board<'_>, led: &Led, boot_regs: &Image) -> bool;

    /// Whether the same levels give `output` the same light under the settings of both images.
    fn looks_alike(&self, output: u8, images: [&Image; 2]) -> bool;

    /// Whether keeping the exact light of the first LED needs a value in a shared register that
    /// would dim the second LED.
    fn are_coupled(&self, board: Board<'_>, leds: [&Led; 2], boot_regs: &Image) -> bool;

    /// Makes the `kept` LEDs show exactly what they show in `boot_regs`, as dimmed by the controls in
    /// `levels`. The LEDs' own levels cannot always express that light.
    fn keep(
        &self,
        board: Board<'_>,
        kept: &OutputSet,
        boot_regs: &Image,
        levels: &Levels,
        shadow: &mut Shadow,
    );

    /// Whether a running chip can go from `boot_regs` to `wanted` without a blackout.
    fn can_hand_over(&self, _boot_regs: &Image, _wanted: &Image) -> bool {
        true
    }

    /// Whether a chip whose registers hold the settings of `wanted` may still be running with other
    /// settings, because the bootloader has not restarted it since it wrote them.
    fn may_need_restart(&self, _wanted: &Image) -> bool {
        false
    }
}

/// Why an LED that asks to keep its light gets only the nearest levels that it may have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NotKept {
    AboveLimit,
    OtherSettings,
}

/// What a bootloader has left in a running chip, and the LEDs that still show exactly that.
pub(crate) struct BootState {
    boot_regs: Image,
    kept: OutputSet,
}

impl BootState {
    pub(crate) fn new(boot_regs: &Image) -> Self {
        Self {
            boot_regs: boot_regs.clone(),
            kept: OutputSet::EMPTY,
        }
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
        family: &dyn Handover,
        board: Board<'_>,
        wanted: &Image,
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
                // A zone gets, for each colour, the highest intensity of any of its pixels.
                let colors = usize::from(led.color_count).max(1);
                let intensities = (0..colors).map(|color| {
                    let pixels = shown.clone().skip(color).step_by(colors);
                    let highest = pixels.map(|(_, intensity)| intensity).max();
                    highest.unwrap_or(0).min(max_intensity)
                });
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

    /// Stops keeping the LEDs that have changed in `levels`, and those that would dim a lit LED
    /// that is not kept. Returns whether there were any.
    pub(crate) fn release(
        &mut self,
        family: &dyn Handover,
        board: Board<'_>,
        levels: &Levels,
    ) -> bool {
        let before = self.kept;
        self.kept.remove_set(&levels.changed);

        // A released LED counts as one of the lit LEDs that are not kept, and another kept LED may
        // dim it. So repeat until no more LEDs are released.
        loop {
            let kept = self.kept;
            let in_the_way = board.select(&kept).filter(|(_, led)| {
                let mut others = self.others_lit(board, levels);
                others.any(|other| family.are_coupled(board, [led, other], &self.boot_regs))
            });
            let in_the_way: OutputSet = in_the_way.map(|(index, _)| index).collect();
            if in_the_way.is_empty() {
                break;
            }
            self.kept.remove_set(&in_the_way);
        }
        self.kept != before
    }

    /// Puts the kept LEDs that `levels` has lit into `shadow`, over what was rendered for them.
    pub(crate) fn render(
        &self,
        family: &dyn Handover,
        board: Board<'_>,
        levels: &Levels,
        shadow: &mut Shadow,
    ) {
        let kept = board.select(&self.kept);
        let lit = kept.filter(|&(index, led)| levels.light(index, led).is_lit());
        let lit = lit.map(|(index, _)| index).collect();
        family.keep(board, &lit, &self.boot_regs, levels, shadow);
    }
}
