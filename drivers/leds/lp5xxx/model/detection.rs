// SPDX-License-Identifier: GPL-2.0

//! LP586x open and short detection: when the chip tests a dot, and what it has found
//! (SNVSCE2B 7.3.7).

use super::{
    board::OutputSet,
    bug::OrBug,
    lp586x::{self, Lp586x, DOT_LOD, DOT_LSD},
    shadow::Shadow,
};
use core::ops::Range;

/// The chip tests a dot from a PWM of 25. Whether that is before or after the levels and the curve
/// is unconfirmed, so a dot counts as tested from twice that after them.
const TESTED_DUTY: u8 = 50;

/// Shorts are found reliably only above this current.
const TEST_MICROAMP: u32 = 500;

/// How long a picture must stand for its dots to count as tested. The chip needs four whole
/// sub-periods, which is 0.8 ms at most.
pub(crate) const DETECTION_US: u32 = 16_000;

/// How long the self-test lights the dots: as long as firmware does that has met real chips.
pub(crate) const SELF_TEST_US: u32 = 60_000;

/// What LOD_clear and LSD_clear take.
pub(crate) const CLEAR_KEYS: [u8; 2] = [0x0f; 2];

/// The length of the longest fault table.
pub(crate) const MAX_TABLE: usize = 33;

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

/// Whether VSYNC reaches the chip.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum VsyncVerdict {
    /// It does, or the board has no such line.
    Ok,
    Dead,
    /// The board has no spare dot to show it with.
    Untested,
}

/// The dots that are open, and those that are shorted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct FaultyDots {
    open: OutputSet,
    short: OutputSet,
}

impl FaultyDots {
    pub(crate) const NONE: Self = Self {
        open: OutputSet::EMPTY,
        short: OutputSet::EMPTY,
    };

    pub(crate) fn with(&self, fault: Fault) -> &OutputSet {
        match fault {
            Fault::Open => &self.open,
            Fault::Short => &self.short,
        }
    }

    /// Adds the faults in `table`, the contents of [`Fault::table`].
    pub(crate) fn add_table(&mut self, chip: &Lp586x, fault: Fault, table: &[u8]) {
        let dots = match fault {
            Fault::Open => &mut self.open,
            Fault::Short => &mut self.short,
        };
        for dot in 0..chip.dots() {
            let bit = lp586x::dot_field(0, 1, dot);
            if bit.extract(table.get(bit.register()).copied().or_bug()) != 0 {
                dots.insert(dot);
            }
        }
    }
}

/// The dots that a chip is sure to have tested while it held `image`.
pub(crate) fn tested_dots(chip: &Lp586x, image: &Shadow) -> OutputSet {
    let is_tested = |&dot: &usize| {
        lp586x::duty(image, dot) >= TESTED_DUTY && chip.microamp(image, dot) > TEST_MICROAMP
    };
    (0..chip.dots()).filter(is_tested).collect()
}

/// What is known of each dot since faults were last cleared. It outlasts the chip's own latches,
/// which a reset or a suspend wipes.
#[derive(Clone, Copy)]
pub(crate) struct Findings {
    faulty: FaultyDots,
    tested: OutputSet,
}

impl Findings {
    pub(crate) const NONE: Self = Self {
        faulty: FaultyDots::NONE,
        tested: OutputSet::EMPTY,
    };

    pub(crate) fn new(faulty: FaultyDots, tested: OutputSet) -> Self {
        Self { faulty, tested }
    }

    pub(crate) fn faulty(&self) -> &FaultyDots {
        &self.faulty
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.faulty.open.insert_set(&other.faulty.open);
        self.faulty.short.insert_set(&other.faulty.short);
        self.tested.insert_set(&other.tested);
    }

    pub(crate) fn clear_tested(&mut self) {
        self.tested = OutputSet::EMPTY;
    }

    pub(crate) fn verdict(&self, dot: usize) -> Verdict {
        if self.faulty.open.contains(dot) {
            Verdict::Open
        } else if self.faulty.short.contains(dot) {
            Verdict::Short
        } else if self.tested.contains(dot) {
            Verdict::Ok
        } else {
            Verdict::Untested
        }
    }
}
