// SPDX-License-Identifier: GPL-2.0

//! Orders the writes of a flush, so that no output flashes on the way.
//!
//! # The rule
//!
//! The light of an output is the product of several [`Factor`]s, and the chip applies each byte as
//! it arrives. If one factor rose before another has fallen, the output could be brighter for a
//! moment than it is both before and after the flush. So for each output, every factor that falls
//! is shown before any factor rises.
//!
//! # Steps
//!
//! A flush is made of *steps*. A step is written in the order of the registers, and with VSYNC it
//! ends with a pulse. That order obeys the rule by itself, unless a factor rises while a factor of
//! the same output in a later register falls. Such a rise is left to a second step. Most flushes
//! therefore have one step.
//!
//! A flush that changes a [`Route::selector`] first takes up to three steps to switch it. That
//! happens only around a bootloader's light, or after other software has written to the chip.
//!
//! # The budget
//!
//! Two images that both fit the budget of the chip may exceed it on the way from one to the other,
//! because some outputs rise before others have fallen. When that could happen, and only then, a
//! step first writes all falls of all outputs. Then it writes the PWMs that rise, and leaves any
//! other rise until after the pulse. On the way, each factor has either its old or its new value,
//! so nothing is dimmed beyond that.
//!
//! There is no I/O here, so `tests/host` checks the rule for arbitrary register values.
//!
//! [`Factor`]: crate::model::route::Factor
//! [`Route::selector`]: crate::model::route::Route::selector

use crate::{
    bus::plan::{plan, Wire},
    model::{
        family::{budget_meter, Family},
        image::{Image, RegisterSet, REGISTERS},
        protocol::Protocol,
        shadow::Shadow,
    },
};
use core::ops::Range;

/// Where the bursts of a step go.
pub(crate) trait BurstTarget {
    type Error;

    fn wire(&self) -> Wire;

    /// Writes the values that `step` has for `burst`. `in_chip` is what the chip holds until then.
    fn write(
        &mut self,
        burst: Range<usize>,
        step: &Image,
        in_chip: &Image,
    ) -> Result<(), Self::Error>;
}

/// Takes a chip from what it holds to what its shadow says.
///
/// # Invariant
///
/// Each register in which `in_chip` differs from the shadow is dirty in the shadow.
#[derive(Clone)]
pub(crate) struct Sequencer {
    /// What the chip holds. After a failed write, a factor may have its old or its new value in the
    /// chip. This image then has whichever of the two gives less light.
    in_chip: Image,
    /// The chip holds and shows exactly `in_chip`. That is not so in the middle of a step, nor after
    /// a step that has failed.
    is_exact: bool,
    /// What the chip will hold after the step that is being written.
    step: Image,
}

impl Sequencer {
    pub(crate) fn new() -> Self {
        Self {
            in_chip: Image::ZERO,
            is_exact: false,
            step: Image::ZERO,
        }
    }

    pub(crate) fn in_chip(&self) -> &Image {
        &self.in_chip
    }

    /// What the chip shows, if that is known.
    pub(crate) fn shown(&self) -> Option<&Image> {
        self.is_exact.then_some(&self.in_chip)
    }

    /// Notes that the step that was last written is showing: it has had its pulse, or needs none.
    pub(crate) fn mark_shown(&mut self) {
        self.is_exact = true;
    }

    /// Takes `found`, which was read from the chip, as what the chip holds, and marks the registers
    /// dirty that differ from it. If several chips have answered the read, `found` is only the AND
    /// of what they hold. Then `is_exact` must be false, and all registers become dirty.
    pub(crate) fn adopt(
        &mut self,
        protocol: &Protocol,
        found: &Image,
        is_exact: bool,
        shadow: &mut Shadow,
    ) {
        self.in_chip.clone_from(found);
        self.is_exact = is_exact;
        shadow.mark_sent(0..REGISTERS);
        for register in protocol.writable.iter().cloned().flatten() {
            if !is_exact || found.get(register) != shadow.get(register) {
                shadow.mark_dirty(register..register + 1);
            }
        }
    }

    /// Writes the next step towards `shadow`. The flush is complete when nothing is dirty any more.
    /// What fails to arrive, even in part, stays dirty.
    pub(crate) fn write_step<T: BurstTarget>(
        &mut self,
        family: &dyn Family,
        protocol: &Protocol,
        shadow: &mut Shadow,
        target: &mut T,
    ) -> Result<(), T::Error> {
        let meter = budget_meter(family).filter(|_| !shadow.dirty().is_empty());
        let tight_budget =
            meter.filter(|meter| !self.is_exact || !meter.fits(&[&self.in_chip, shadow]));
        if self.is_exact && tight_budget.is_none() && is_in_one_layer(protocol, shadow.dirty()) {
            return self.write_in_one_step(family, protocol, shadow, target);
        }

        let mut holds_in_chip = self.is_exact;
        if let Some(meter) = tight_budget.filter(|meter| !meter.fits(&[&self.in_chip])) {
            // Other software has left the chip above its budget, so that is mended first.
            self.step.clone_from(&self.in_chip);
            meter.dim_with_one_write(&mut self.step);
            self.mark_step_dirty(protocol, shadow);
        } else if !self.plan_switch(family, shadow) {
            if tight_budget.is_some() {
                self.step.clone_from(&self.in_chip);
                lower_factors(family, &mut self.step, shadow);
                self.write_planned_step(family, protocol, shadow, target, holds_in_chip)?;
                holds_in_chip = true;
            }
            self.plan_falls_before_rises(family, shadow);
        }
        self.write_planned_step(family, protocol, shadow, target, holds_in_chip)
    }

    /// Marks each register dirty that the planned step changes. The step may take a register away
    /// from its value in the shadow, and the invariant requires such a register to be dirty.
    fn mark_step_dirty(&self, protocol: &Protocol, shadow: &mut Shadow) {
        for register in protocol.writable.iter().cloned().flatten() {
            if self.step.get(register) != self.in_chip.get(register) {
                shadow.mark_dirty(register..register + 1);
            }
        }
    }

    /// Writes all that is dirty to a chip that is in its blackout, and leaves it in the blackout.
    pub(crate) fn write_in_blackout<T: BurstTarget>(
        &mut self,
        family: &dyn Family,
        protocol: &Protocol,
        shadow: &mut Shadow,
        target: &mut T,
    ) -> Result<(), T::Error> {
        let (field, dark) = protocol.blackout;
        self.step.clone_from(shadow);
        self.step.set_field(field, dark);
        self.write_planned_step(family, protocol, shadow, target, false)
    }

    /// Plans a step that writes all of `wanted`, except that a factor does not rise yet if a later
    /// factor of the same output falls.
    fn plan_falls_before_rises(&mut self, family: &dyn Family, wanted: &Image) {
        self.step.clone_from(wanted);
        family.each_route(wanted, &mut |route| {
            let mut something_under_falls = false;
            for factor in route.factors.iter().rev() {
                let change = factor.change(&self.in_chip, wanted);
                if change.is_gt() && something_under_falls {
                    factor.copy(&mut self.step, &self.in_chip);
                }
                // Unless `is_exact`, assume that every factor falls. After a failed write, or while
                // falls have been written but not yet latched, the chip may be showing a higher
                // value than `in_chip` has.
                something_under_falls |= change.is_lt() || !self.is_exact;
            }
        });
    }

    /// If any selector differs from `wanted`, plans a step towards switching it, and returns true.
    ///
    /// A selector can be switched once no factor of the new route is above its wanted value,
    /// because the output is then no brighter than it will be at the end. If possible, the steps
    /// get there without changing a factor that is in use, so that a kept LED does not dim for a
    /// moment.
    fn plan_switch(&mut self, family: &dyn Family, wanted: &Image) -> bool {
        let mut must_switch = false;
        family.each_route(wanted, &mut |route| {
            must_switch |= self.in_chip.field(route.selector) != wanted.field(route.selector);
        });
        if !must_switch {
            return false;
        }

        self.step.clone_from(&self.in_chip);
        if self.is_exact {
            self.plan_unused_factors(family, wanted);
            if self.step == self.in_chip {
                self.plan_ready_selectors(family, wanted);
            }
        }
        if self.step == self.in_chip {
            lower_factors(family, &mut self.step, wanted);
        }
        true
    }

    /// Gives their wanted values to the factors that no output uses yet.
    fn plan_unused_factors(&mut self, family: &dyn Family, wanted: &Image) {
        let mut in_use = RegisterSet::EMPTY;
        family.each_route(&self.in_chip, &mut |route| {
            for factor in route.factors {
                in_use.insert(factor.registers().start);
            }
        });
        family.each_route(wanted, &mut |route| {
            for factor in route.factors {
                if !in_use.contains(factor.registers().start) {
                    factor.copy(&mut self.step, wanted);
                }
            }
        });
    }

    /// Switches each selector whose new routes have no factor that has yet to fall.
    fn plan_ready_selectors(&mut self, family: &dyn Family, wanted: &Image) {
        family.each_route(wanted, &mut |route| {
            self.step
                .set_field(route.selector, wanted.field(route.selector));
        });
        // Several outputs may share a selector, and one that is not ready holds it back for all.
        family.each_route(wanted, &mut |route| {
            let mut factors = route.factors.iter();
            if factors.any(|factor| factor.change(&self.in_chip, wanted).is_lt()) {
                self.step
                    .set_field(route.selector, self.in_chip.field(route.selector));
            }
        });
    }

    /// Writes the dirty registers straight from the shadow, with no planning. This is the usual
    /// case, as for a frame.
    fn write_in_one_step<T: BurstTarget>(
        &mut self,
        family: &dyn Family,
        protocol: &Protocol,
        shadow: &mut Shadow,
        target: &mut T,
    ) -> Result<(), T::Error> {
        self.is_exact = false;
        let dirty = *shadow.dirty();
        each_burst(protocol, target.wire(), &dirty, |burst| {
            write_burst(family, &mut self.in_chip, shadow, burst.clone(), target)?;
            shadow.mark_sent(burst);
            Ok(())
        })
    }

    /// Writes `self.step`. `holds_in_chip` is true if the registers of the chip are known to equal
    /// `self.in_chip`, and false if a failed write has left them in doubt.
    fn write_planned_step<T: BurstTarget>(
        &mut self,
        family: &dyn Family,
        protocol: &Protocol,
        shadow: &mut Shadow,
        target: &mut T,
        holds_in_chip: bool,
    ) -> Result<(), T::Error> {
        // A register whose change is left to a later step need not be written in this one, unless
        // the chip may hold something else than `in_chip`.
        let is_left_for_later = |&register: &usize| {
            let value = self.step.get(register);
            holds_in_chip && value == self.in_chip.get(register) && value != shadow.get(register)
        };
        let dirty = shadow.dirty().iter();
        let to_write = dirty.filter(|register| !is_left_for_later(register));
        let to_write = to_write.collect();

        self.is_exact = false;
        each_burst(protocol, target.wire(), &to_write, |burst| {
            write_burst(family, &mut self.in_chip, &self.step, burst.clone(), target)?;
            for register in burst {
                if self.step.get(register) == shadow.get(register) {
                    shadow.mark_sent(register..register + 1);
                }
            }
            Ok(())
        })
    }
}

/// Whether the `dirty` registers all lie in one block that has at most one factor of each output,
/// so that they can be written in any order.
fn is_in_one_layer(protocol: &Protocol, dirty: &RegisterSet) -> bool {
    let Some(first) = dirty.first_member(0..REGISTERS) else {
        return true;
    };
    let mut layers = core::iter::once(&protocol.picture).chain(&protocol.layers);
    layers
        .find(|layer| layer.contains(&first))
        .is_some_and(|layer| dirty.first_member(layer.end..REGISTERS).is_none())
}

/// Calls `write`, in the order of the registers, with the cheapest bursts that cover `registers`.
fn each_burst<E>(
    protocol: &Protocol,
    wire: Wire,
    registers: &RegisterSet,
    mut write: impl FnMut(Range<usize>) -> Result<(), E>,
) -> Result<(), E> {
    for block in &protocol.writable {
        if let Some(first) = registers.first_member(block.clone()) {
            plan(&wire, registers, first..block.end, &mut write)?;
        }
    }
    Ok(())
}

/// Writes one burst of `step`, and notes in `in_chip` what the chip holds afterwards.
fn write_burst<T: BurstTarget>(
    family: &dyn Family,
    in_chip: &mut Image,
    step: &Image,
    burst: Range<usize>,
    target: &mut T,
) -> Result<(), T::Error> {
    let result = target.write(burst.clone(), step, in_chip);
    match result {
        Ok(()) => in_chip.copy_from(step, burst),
        // Any part of the burst may have arrived.
        Err(_) => lower_factors(family, in_chip, step),
    }
    result
}

/// Lowers each factor of the routes in `limit` that is higher in `image` than in `limit`.
fn lower_factors(family: &dyn Family, image: &mut Image, limit: &Image) {
    family.each_route(limit, &mut |route| {
        for factor in route.factors {
            factor.lower(image, limit);
        }
    });
}
