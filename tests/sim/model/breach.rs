// SPDX-License-Identifier: GPL-2.0

//! The rules that a host can break.

use core::ffi::CStr;

/// One rule.
#[derive(Clone, Copy)]
pub(crate) enum Breach {
    EarlyAfterPower,
    EarlyAfterEnable,
    Standby,
    NoRegister,
    ReadOnly,
    ReservedBits,
    ReservedCurrent,
    LineCount,
    PageCrossed,
    ShortVsync,
    EarlyVsync,
    WriteDuringVsync,
    ShortEnLow,
}

const TEXTS: [&CStr; 13] = [
    c"access within 500 us of EN or power-up",
    c"access within 100 us of Chip_EN",
    c"write in standby",
    c"no such register",
    c"write to a read-only register",
    c"reserved or read-only bits changed",
    c"reserved maximum-current code",
    c"Max_Line_Num out of range",
    c"I2C burst crosses a page",
    c"VSYNC pulse shorter than 200 us",
    c"VSYNC pulses less than a frame apart",
    c"PWM write while VSYNC is high",
    c"EN low for under 1 ms",
];

/// Breaches not yet collected: the first of each kind, so that a burst reports a rule once.
#[derive(Default)]
pub(crate) struct Breaches {
    pending: u16,
    registers: [Option<usize>; TEXTS.len()],
}

impl Breaches {
    pub(crate) fn record(&mut self, breach: Breach, register: Option<usize>) {
        let bit = 1 << breach as usize;
        if self.pending & bit == 0 {
            self.pending |= bit;
            self.registers[breach as usize] = register;
        }
    }

    pub(crate) fn take(&mut self) -> Option<(&'static CStr, Option<usize>)> {
        let index = self.pending.trailing_zeros() as usize;
        let text = TEXTS.get(index)?;
        self.pending &= !(1 << index);
        Some((text, self.registers[index]))
    }
}
