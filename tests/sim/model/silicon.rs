// SPDX-License-Identifier: GPL-2.0

//! The points on which real chips may differ from the models' first guess.

/// One other answer. The values match `enum sim_trait`.
#[derive(Clone, Copy)]
pub(crate) enum Trait {
    TMinLines,
    StandbyReset,
    PageCarry,
    Config3Is57,
    SramNoise,
    NoBroadcastRead,
    ThresholdAfter,
    Scale256,
    SlowEnable,
    SlowVsync,
    SlowDetect,
    OpenNeedsCurrent,
    SinkFloor,
    LowVcc,
    SplitSram,
    SlowShutdown,
    RangeAtEnable,
}

/// A set of traits, one bit each.
#[derive(Clone, Copy, Default)]
pub(crate) struct Silicon(pub(crate) u32);

impl Silicon {
    pub(crate) fn has(self, which: Trait) -> bool {
        (self.0 >> which as u32) & 1 != 0
    }
}
