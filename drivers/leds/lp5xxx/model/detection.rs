// SPDX-License-Identifier: GPL-2.0

//! Open and short detection: what a family provides for it, and what has been found.
//!
//! A chip tests its dots while they are lit. It sets a *flag* for each fault, which stays set until
//! the driver clears it.

use super::{
    board::{Board, OutputSet},
    image::Image,
    shadow::Shadow,
};
use core::ops::Range;

#[derive(Clone, Copy)]
pub(crate) enum Fault {
    Open,
    Short,
}

/// Where a chip reports one kind of fault.
pub(crate) struct Flags {
    /// The bit of [`Detection::summary_register`] that is set if any dot has the fault.
    pub(crate) summary_mask: u8,
    /// The registers that have a flag for each dot.
    pub(crate) table: Range<usize>,
}

/// What a chip holds during its self-test. Each pattern is drawn over the one before it.
#[derive(Clone, Copy)]
pub(crate) enum Pattern<'a> {
    /// No dot is lit. The chip shows each write at once, without VSYNC.
    Dark,
    /// These dots of the board are lit well enough to be tested, without VSYNC.
    Declared(Board<'a>, &'a OutputSet),
    /// Only these dots, which have no LED, are lit, without VSYNC.
    Spare(&'a OutputSet),
    /// The chip is back in the board's mode, and these spare dots light at the next VSYNC pulse.
    AfterVsync(&'a OutputSet),
    /// The chip has this image again, which it had before the test.
    Restored(&'a Image),
}

/// How a family finds faulty dots.
pub(crate) trait Detection {
    fn summary_register(&self) -> usize;

    fn flags(&self, fault: Fault) -> Flags;

    /// The dots whose flags are set in `table`, the contents of [`Flags::table`].
    fn flagged_dots(&self, table: &[u8]) -> OutputSet;

    /// The first register and the values of the write that clears all flags.
    fn clear_command(&self) -> (usize, &'static [u8]);

    /// The dots that a chip is sure to have tested while it held `image`.
    fn tested_dots(&self, image: &Image) -> OutputSet;

    /// How long a picture must stand for its dots to count as tested.
    fn detection_us(&self) -> u32;

    /// How long the self-test lights the dots.
    fn self_test_us(&self) -> u32;

    /// The dots that can be lit but have no LED on `board`. Such a dot reads as open when it is lit.
    fn spare_dots(&self, board: Board<'_>) -> OutputSet;

    /// Puts `pattern` into `shadow`. Only `Restored` changes the field that makes the blackout.
    fn draw(&self, pattern: Pattern<'_>, shadow: &mut Shadow);

    /// The scan line and the sink of a dot.
    fn position(&self, dot: usize) -> (usize, usize);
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
    /// The pulses arrive, or the board has no VSYNC line.
    Ok,
    Dead,
    /// The test needs a spare dot, and the board has none.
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

    pub(crate) fn add(&mut self, fault: Fault, dots: &OutputSet) {
        match fault {
            Fault::Open => self.open.insert_set(dots),
            Fault::Short => self.short.insert_set(dots),
        }
    }
}

/// What is known of each dot since faults were last cleared. It outlasts the chip's own flags,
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
