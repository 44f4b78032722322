// SPDX-License-Identifier: GPL-2.0

//! The text of a chip's files.

use super::Chip;
use crate::decimal::Decimal;
use crate::family::Register;
use core::fmt::{self, Write};

const POWER_SAVE_NS: u64 = 30_000_000;

impl Chip {
    fn state(&self) -> &'static str {
        let idle = self.die.now > self.last_message.max(self.last_change) + POWER_SAVE_NS;
        if !self.powered {
            "off"
        } else if !self.family.enabled(&self.die) {
            "standby"
        } else if idle && self.family.saves_power(&self.die) {
            "power-save"
        } else {
            "normal"
        }
    }

    pub(crate) fn show_light(&self, out: &mut dyn Write) -> fmt::Result {
        let lines = self.family.scan_lines(&self.die);
        for index in 0..self.die.light.outputs().len() {
            let o = self.family.protected(&self.die, index);
            let (average, max) = (o.average_ua(lines), o.max_ua());
            writeln!(
                out,
                "{index} {} {} {} {average} {max}",
                o.level, o.duty, o.peak_ua
            )?;
        }
        Ok(())
    }

    pub(crate) fn show_lit(&self, out: &mut dyn Write) -> fmt::Result {
        self.die.light.show_lit(out)?;
        writeln!(out)
    }

    pub(crate) fn show_extremes(&self, out: &mut dyn Write) -> fmt::Result {
        self.extremes.show(out)
    }

    pub(crate) fn show_frames(&self, out: &mut dyn Write) -> fmt::Result {
        self.frames.show(out)
    }

    pub(crate) fn show_state(&self, out: &mut dyn Write) -> fmt::Result {
        writeln!(out, "part {}\nstate {}", self.name, self.state())?;
        for (key, value) in [
            ("changes", self.counters.changes),
            ("last_change_ns", self.last_change),
            ("messages", self.counters.messages),
            ("vsyncs", self.counters.vsyncs),
            ("resets", self.counters.resets),
            ("shutdowns", self.counters.shutdowns),
        ] {
            writeln!(out, "{key} {}", Decimal(value))?;
        }
        let (total_ua, max_total_ua) = self.extremes.totals_ua();
        writeln!(out, "total_ua {total_ua}\nmax_total_ua {max_total_ua}")?;
        self.family.show_settings(&self.die, out)
    }

    pub(crate) fn show_registers(&self, out: &mut dyn Write) -> fmt::Result {
        for (reg, value) in self.die.regs.iter().enumerate() {
            if let Some(Register::Stored { .. } | Register::Status) = self.family.register(reg) {
                writeln!(out, "{reg:#05x} {value:#04x}")?;
            }
        }
        Ok(())
    }

    pub(crate) fn show_summary(&self, out: &mut dyn Write) -> fmt::Result {
        write!(out, "{} lit=[", self.state())?;
        self.die.light.show_lit(out)?;
        write!(out, "]")
    }
}
