// SPDX-License-Identifier: GPL-2.0

//! The driver's sequencer, writing to a chip that is watched byte by byte.

use crate::{
    datasheet::Silicon,
    families::{Config, Part},
    model::{family::Family, image::Image, shadow::Shadow},
    plan::Wire,
    sequencer::{BurstTarget, Sequencer},
};
use proptest::prelude::*;
use std::ops::Range;

/// A chip that checks its light after each byte and each pulse.
pub struct Watched {
    pub silicon: Silicon,
    wire: Wire,
    /// The most light that each output may give.
    pub limits: Vec<f64>,
    /// The most light that all outputs may give together.
    pub budget: f64,
    /// The least light that each output has given during the last flush.
    pub lowest: Vec<f64>,
    pub bytes: usize,
    /// The bus fails after this many more bytes. A pulse counts as a byte.
    pub fails_after: Option<usize>,
}

impl Watched {
    /// Makes one change, unless the bus fails first.
    fn change(&mut self, change: impl FnOnce(&mut Silicon) -> bool) -> Result<(), ()> {
        if let Some(left) = &mut self.fails_after {
            *left = left.checked_sub(1).ok_or(())?;
        }
        if change(&mut self.silicon) {
            let light = self.silicon.light();
            for (output, (light, limit)) in light.iter().zip(&self.limits).enumerate() {
                assert!(
                    *light <= limit + 1e-6,
                    "output {output} gives {light}, above {limit}"
                );
            }
            for (lowest, light) in self.lowest.iter_mut().zip(&light) {
                *lowest = lowest.min(*light);
            }
            let total: f64 = light.iter().sum();
            assert!(
                total <= self.budget + 1e-3,
                "{total} uA are above {}",
                self.budget
            );
        }
        Ok(())
    }
}

impl BurstTarget for Watched {
    type Error = ();

    fn wire(&self) -> Wire {
        self.wire
    }

    fn write(&mut self, burst: Range<usize>, step: &Image, _: &Image) -> Result<(), ()> {
        self.bytes += burst.len();
        for register in burst {
            self.change(|silicon| silicon.registers.set(register, step.get(register)))?;
        }
        Ok(())
    }
}

pub struct Rig<'a> {
    part: &'a Part,
    pub family: &'a dyn Family,
    pub sequencer: Sequencer,
    pub chip: Watched,
}

impl<'a> Rig<'a> {
    /// A chip that shows `image`, and is to be taken to `shadow`.
    pub fn new(
        part: &'a Part,
        config: &'a Config,
        image: &Image,
        shadow: &mut Shadow,
        max_burst: usize,
    ) -> Self {
        let family = config.family();
        let mut sequencer = Sequencer::new();
        sequencer.adopt(&family.protocol(), image, true, shadow);
        let silicon = Silicon::new(part, image);
        let chip = Watched {
            limits: silicon.light(),
            silicon,
            wire: Wire::i2c(max_burst),
            fails_after: None,
            budget: f64::MAX,
            lowest: vec![],
            bytes: 0,
        };
        Self {
            part,
            family,
            sequencer,
            chip,
        }
    }

    /// Flushes as `Chip::send` does, and returns the number of steps. After a failure, the ends of
    /// that flush still count as ends of the next.
    pub fn flush(&mut self, shadow: &mut Shadow) -> Result<usize, ()> {
        let end = Silicon::new(self.part, shadow).light();
        for (limit, end) in self.chip.limits.iter_mut().zip(&end) {
            *limit = limit.max(*end);
        }
        self.chip.lowest = self.chip.silicon.light();
        let protocol = self.family.protocol();
        for steps in 1..=6 {
            self.sequencer
                .write_step(self.family, &protocol, shadow, &mut self.chip)?;
            self.chip.change(|silicon| {
                silicon.pulse();
                true
            })?;
            self.sequencer.mark_shown();
            if shadow.dirty().is_empty() {
                assert!(
                    self.chip.silicon.registers == **shadow,
                    "the chip differs from the shadow"
                );
                assert!(self.sequencer.shown() == Some(self.sequencer.in_chip()));
                self.chip.limits = end;
                return Ok(steps);
            }
        }
        panic!("the flush does not end");
    }
}

pub fn max_burst() -> impl Strategy<Value = usize> {
    prop_oneof![3 => Just(254_usize), 1 => 1..33_usize]
}

/// At times, the number of bytes after which the bus fails.
pub fn failure() -> impl Strategy<Value = Option<usize>> {
    prop::option::weighted(0.25, prop_oneof![0..8_usize, 0..300_usize])
}
