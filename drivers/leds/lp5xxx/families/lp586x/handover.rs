// SPDX-License-Identifier: GPL-2.0

//! Keeps the light that a bootloader has left on an LP586x.

use super::{
    brightness_registers,
    current::{COLOR_GROUPS, RESET_MAXIMUM},
    registers::*,
    switched_pwm, Lp586x, Mode,
};
use crate::model::{
    board::{at_most, product, scale, Board, Led, OutputSet},
    family::Family,
    handover::Handover,
    image::{Field, Image},
    levels::Levels,
    shadow::Shadow,
};

impl Handover for Lp586x {
    fn read_back(&self, _: Board<'_>, led: &Led, output: u8, boot_regs: &Image) -> (u8, u8) {
        let pwm = u32::from(self.pwm_product(boot_regs, output.into()));
        let level = scale(pwm, 1_u8, 257_u16).max(pwm.min(1));
        (led.max_brightness, at_most(level, u8::MAX))
    }

    fn is_within_limit(&self, board: Board<'_>, led: &Led, boot_regs: &Image) -> bool {
        // The chip applies its curve to the whole product, so the curve bends both sides alike.
        let limit = u16::from(led.max_brightness) * 257;
        let mut channels = board.channels_of(led).iter();
        channels.all(|channel| self.pwm_product(boot_regs, channel.output.into()) <= limit)
    }

    fn keep(
        &self,
        board: Board<'_>,
        kept: &OutputSet,
        boot_regs: &Image,
        levels: &Levels,
        shadow: &mut Shadow,
    ) {
        for (_, led) in board.select(kept) {
            for channel in board.channels_of(led) {
                let dot = channel.output.into();
                self.store_pwm(shadow, dot, switched_pwm(boot_regs, dot));
            }
        }
        let values = brightness_registers(board, levels, kept);
        for (register, value) in (GLOBAL_BRI..).zip(values) {
            shadow.set(register, product(boot_regs.get(register), value));
        }
    }

    fn are_coupled(&self, _: Board<'_>, _: [&Led; 2], boot_regs: &Image) -> bool {
        let levels = boot_regs.values(GLOBAL_BRI..CURRENT_SET);
        levels.iter().any(|&level| level != u8::MAX)
    }

    fn looks_alike(&self, output: u8, [first, second]: [&Image; 2]) -> bool {
        let dot = usize::from(output);
        let lines = |image: &Image| self.scanned_lines(image.get(DEV_INITIAL));
        // The three current registers are compared one by one. Even if their product is the same,
        // the current dips while they change.
        let fields = [
            PWM_SCALE_MODE,
            dot_field(DOT_GRP_SEL, 2, dot),
            MAXIMUM_CURRENT,
            Field::byte(CURRENT_SET + dot % COLOR_GROUPS),
            Field::byte(DC + dot),
        ];
        lines(first) == lines(second)
            && Mode::of(first) == Mode::of(second)
            && fields
                .iter()
                .all(|&field| first.field(field) == second.field(field))
    }

    fn can_hand_over(&self, boot_regs: &Image, wanted: &Image) -> bool {
        let same = |field| boot_regs.field(field) == wanted.field(field);
        let lines = self.scanned_lines(boot_regs.get(DEV_INITIAL));
        let same_lines = !self.scans() || lines == self.scan_lines;
        let same_deghosting =
            self.mode == Mode::Instant8 || !self.scans() || same(DOWN_DEGHOST) && same(UP_DEGHOST);
        // The chip may be using a higher current range than its register states. Raising a CC or a
        // DC could then take a dot above its limit.
        let mut currents = (CURRENT_SET..DOT_GRP_SEL).chain(self.table(DC, 8));
        let may_overshoot = self.may_need_restart(wanted)
            && currents.any(|register| wanted.get(register) > boot_regs.get(register));

        // The total current is worked out from the registers. So the budget cannot be guaranteed if
        // the chip may be using a higher range than its register states, or while dots move to
        // other dimming groups one after another.
        let groups = self.table(DOT_GRP_SEL, 2);
        let may_be_in_higher_range =
            self.may_need_restart(wanted) && wanted.field(MAXIMUM_CURRENT) < RESET_MAXIMUM;
        let may_exceed_budget = self.budget_microamp.is_some()
            && (may_be_in_higher_range
                || boot_regs.values(groups.clone()) != wanted.values(groups));

        Mode::of(boot_regs) == self.mode
            && !may_exceed_budget
            && same_lines
            && same(MAXIMUM_CURRENT)
            && same_deghosting
            && !may_overshoot
    }

    fn may_need_restart(&self, wanted: &Image) -> bool {
        // Without a restart, the chip still runs in the range that it has after a reset.
        self.mode != Mode::Instant8 && wanted.field(MAXIMUM_CURRENT) != RESET_MAXIMUM
    }
}
