// SPDX-License-Identifier: GPL-2.0

//! Keeps the light that a bootloader has left on an LP50xx.

use super::{outputs_of, Lp50xx, LED_GLOBAL_OFF, LOG_SCALE_EN};
use crate::{
    families::curve,
    model::{
        board::{at_most, brightest, product, scale, Board, Channel, Dimmer, Kind, Led, OutputSet},
        handover::Handover,
        image::Image,
        levels::{Control, Levels},
        shadow::Shadow,
    },
};

/// The duty, in 65025ths, that `brightness` gives at full colour under the curve of `image`.
fn brightness_duty(image: &Image, brightness: u8) -> u32 {
    if image.field(LOG_SCALE_EN) == 0 {
        u32::from(brightness) * 255
    } else {
        curve::exponential_duty(brightness)
    }
}

impl Lp50xx {
    /// The duty of `output` in a chip that holds `image`, in 255ths of [`brightness_duty`].
    fn duty(&self, image: &Image, output: usize) -> u32 {
        let (brightness, color) = self.shown(image, output);
        brightness_duty(image, brightness) * u32::from(color)
    }

    /// [`Handover::read_back`] for a multicolour LED that has its modules to itself. The bootloader
    /// may have given each module another brightness, but the LED has only one. It gets the highest,
    /// and the colours in the other modules are lowered to make up for that.
    fn read_back_color(
        &self,
        board: Board<'_>,
        led: &Led,
        output: usize,
        image: &Image,
    ) -> (u8, u8) {
        let channels = board.channels_of(led).iter();
        let shown = channels.map(|channel| self.shown(image, channel.output.into()));
        let lit = shown.filter(|&(_, color)| color != 0);
        let highest = lit.map(|(brightness, _)| brightness).max().unwrap_or(0);

        let (_, color) = self.shown(image, output);
        let scaled = self
            .duty(image, output)
            .checked_div(brightness_duty(image, highest));
        (
            highest,
            scaled.map_or(color, |color| at_most(color, u8::MAX)),
        )
    }
}

impl Handover for Lp50xx {
    fn read_back(&self, board: Board<'_>, led: &Led, output: u8, boot_regs: &Image) -> (u8, u8) {
        if boot_regs.field(LED_GLOBAL_OFF) != 0 {
            return (0, 0);
        }
        let duty = self.duty(boot_regs, output.into());
        let level = at_most((duty / (255 * 255)).max(duty.min(1)), u8::MAX);
        match (led.kind, led.dimmer) {
            (Kind::Bank(_), _) => {
                let shown = outputs_of(led, output).map(|output| self.shown(boot_regs, output));
                brightest(shown).unwrap_or((0, 0))
            }
            // Colour registers are linear, so the LED's level is its duty.
            (Kind::Single, Dimmer::Outputs) => (led.max_brightness, level),
            (Kind::Multicolor, Dimmer::Outputs) => {
                let intensity = scale(level, u8::MAX, led.max_brightness);
                (led.max_brightness, at_most(intensity, u8::MAX))
            }
            // The colour register will be at full, so the brightness must give all of the duty.
            (Kind::Single, _) => {
                let fits = |&level: &u8| brightness_duty(boot_regs, level) * 255 <= duty;
                let level = (1..=u8::MAX).rfind(fits).unwrap_or(level.min(1));
                (led.max_brightness, level)
            }
            (Kind::Multicolor, _) => self.read_back_color(board, led, output.into(), boot_regs),
        }
    }

    fn is_within_limit(&self, board: Board<'_>, led: &Led, boot_regs: &Image) -> bool {
        let limit = if led.dimmer != Dimmer::Outputs {
            brightness_duty(boot_regs, led.max_brightness) * 255
        } else {
            brightness_duty(boot_regs, u8::MAX) * u32::from(led.max_brightness)
        };
        let channels = board.channels_of(led).iter();
        let mut outputs = channels.flat_map(|channel| outputs_of(led, channel.output));
        outputs.all(|output| self.duty(boot_regs, output) <= limit)
    }

    fn keep(
        &self,
        board: Board<'_>,
        kept: &OutputSet,
        boot_regs: &Image,
        levels: &Levels,
        shadow: &mut Shadow,
    ) {
        let global_brightness = levels.controls.get(Control::GlobalBrightness);
        for (_, led) in board.select(kept) {
            let channels = board.channels_of(led).iter();
            for output in channels.flat_map(|channel| outputs_of(led, channel.output)) {
                // The bank's registers may belong to another LED now.
                let banked = matches!(led.kind, Kind::Bank(_)) && self.is_banked(boot_regs, output);
                let (brightness_register, color_register) = self.registers(output, banked);
                let (brightness, color) = self.shown(boot_regs, output);
                shadow.set_field(self.bank_enable(output), banked);
                shadow.set(brightness_register, product(brightness, global_brightness));
                shadow.set(color_register, color);
            }
        }
    }

    fn are_coupled(&self, board: Board<'_>, [first, second]: [&Led; 2], boot_regs: &Image) -> bool {
        let modules = self.modules_of(board, second);
        let dims_second = |channel: &Channel| {
            let output = channel.output.into();
            let (brightness, _) = self.shown(boot_regs, output);
            modules & (1 << self.module_of(output)) != 0 && brightness != u8::MAX
        };
        // A bank has all outputs of its modules, so it shares none.
        !matches!(first.kind, Kind::Bank(_)) && board.channels_of(first).iter().any(dims_second)
    }

    fn looks_alike(&self, _: u8, [first, second]: [&Image; 2]) -> bool {
        first.field(LOG_SCALE_EN) == second.field(LOG_SCALE_EN)
    }
}
