// SPDX-License-Identifier: GPL-2.0

//! LP586x open and short detection: when the chip tests a dot, and what it has found.

use super::{
    board::{Board, OutputSet},
    lp586x::{
        self, Lp586x, Mode, DATA_REF_MODE, DIMMING_GROUPS, DOT_LOD, DOT_LSD, GLOBAL_BRI, PWM_BRI,
        PWM_SCALE_MODE,
    },
    shadow::{Field, Shadow},
};
use core::ops::Range;

/// The chip tests a dot from a PWM of 25. Whether that is before or after the levels and the curve
/// is unconfirmed, so a dot counts as tested from twice that after them.
const TESTED_DUTY: u8 = 50;

/// The PWM of the self-test: five times the chip's threshold, at half of the board's full load.
const TEST_PWM: u8 = 128;

/// Shorts are found reliably only above this current.
const TEST_MICROAMP: u32 = 500;

/// How long a picture must stand for its dots to count as tested. The chip needs four whole
/// sub-periods, which is 0.8 ms at most.
pub(crate) const DETECTION_US: i64 = 16_000;

/// How long the self-test lights the dots: as long as firmware does that has met real chips.
pub(crate) const SELF_TEST_US: i64 = 60_000;

/// What LOD_clear and LSD_clear take.
pub(crate) const CLEAR_KEYS: [u8; 2] = [0x0f; 2];

/// The length of the longest fault table.
pub(crate) const MAX_TABLE: usize = 33;

/// The settings that the self-test overrides, and their values during it.
///
/// It runs in Mode 1, since nothing would show that a VSYNC had not reached the chip.
pub(crate) const TEST_SETTINGS: [(Field, u8); 2 + DIMMING_GROUPS as usize] = [
    (DATA_REF_MODE, Mode::Instant8 as u8),
    (PWM_SCALE_MODE, 0),
    (Field::byte(GLOBAL_BRI + 1), u8::MAX),
    (Field::byte(GLOBAL_BRI + 2), u8::MAX),
    (Field::byte(GLOBAL_BRI + 3), u8::MAX),
];

/// The level that hides the way into the self-test and out of it.
pub(crate) const CURTAIN: Field = Field::byte(GLOBAL_BRI);

#[derive(Clone, Copy)]
pub(crate) enum Fault {
    Open,
    Short,
}

impl Fault {
    /// The registers that have a bit for each dot.
    pub(crate) fn table(self, chip: &Lp586x) -> Range<usize> {
        match self {
            Self::Open => chip.table(DOT_LOD, 1),
            Self::Short => chip.table(DOT_LSD, 1),
        }
    }

    /// Whether Fault_state says that any dot has this fault.
    pub(crate) fn flagged_in(self, fault_state: u8) -> bool {
        match self {
            Self::Open => fault_state & (1 << 1) != 0,
            Self::Short => fault_state & (1 << 0) != 0,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    Ok,
    Open,
    Short,
    Untested,
}

/// What is known of each dot since faults were last cleared. It outlasts the chip's own latches,
/// which a reset or a suspend wipes.
#[derive(Clone, Copy)]
pub(crate) struct Findings {
    open: OutputSet,
    short: OutputSet,
    tested: OutputSet,
}

impl Findings {
    pub(crate) const NONE: Self = Self {
        open: OutputSet::EMPTY,
        short: OutputSet::EMPTY,
        tested: OutputSet::EMPTY,
    };

    pub(crate) fn dots(&self, fault: Fault) -> &OutputSet {
        match fault {
            Fault::Open => &self.open,
            Fault::Short => &self.short,
        }
    }

    /// The numbers of open and of shorted dots.
    pub(crate) fn counts(&self) -> [usize; 2] {
        [self.open.count(), self.short.count()]
    }

    pub(crate) fn same_faults(&self, other: &Self) -> bool {
        self.open == other.open && self.short == other.short
    }

    /// Adds the faults in `table`, the contents of [`Fault::table`].
    pub(crate) fn add_faults(&mut self, chip: &Lp586x, fault: Fault, table: &[u8]) {
        let dots = match fault {
            Fault::Open => &mut self.open,
            Fault::Short => &mut self.short,
        };
        for dot in 0..chip.dots() {
            let bit = lp586x::dot_field(0, 1, dot);
            if bit.extract(*table.get(bit.register()).unwrap_or(&0)) != 0 {
                dots.set(dot, true);
            }
        }
    }

    /// Notes the dots that a chip is sure to have tested while it held `image`.
    pub(crate) fn add_tested(&mut self, chip: &Lp586x, image: &Shadow) {
        for dot in 0..chip.dots() {
            if lp586x::duty(image, dot) >= TESTED_DUTY && chip.microamp(image, dot) > TEST_MICROAMP
            {
                self.tested.set(dot, true);
            }
        }
    }

    pub(crate) fn forget_tested(&mut self) {
        self.tested = OutputSet::EMPTY;
    }

    pub(crate) fn verdict(&self, dot: usize) -> Verdict {
        if self.open.contains(dot) {
            Verdict::Open
        } else if self.short.contains(dot) {
            Verdict::Short
        } else if self.tested.contains(dot) {
            Verdict::Ok
        } else {
            Verdict::Untested
        }
    }
}

/// Sets every PWM to 0, in whichever mode.
pub(crate) fn clear_pwms(chip: &Lp586x, shadow: &mut Shadow) {
    chip.pwm_table()
        .for_each(|register| shadow.set(register, 0));
}

/// Lights each declared dot well enough to be tested, but never above its `max-brightness`.
pub(crate) fn render_test(chip: &Lp586x, board: Board<'_>, shadow: &mut Shadow) {
    clear_pwms(chip, shadow);
    for led in board.leds {
        let pwm = TEST_PWM.min(led.max_brightness);
        for channel in board.channels_of(led) {
            shadow.set(PWM_BRI + usize::from(channel.output), pwm);
        }
    }
}
