// SPDX-License-Identifier: GPL-2.0

//! One chip's part in the frame of a panel.
//!
//! A panel takes each member from a [`Turn`] to a [`PreparedFrame`] to a [`DelegatedFrame`]. It waits
//! for no member that its VSYNC line counts as late: see `pins::vsync::line`.

use super::{
    scheduler::{Generation, Scheduler},
    Controller, Turn,
};
use crate::{
    abstractions::event::Signals,
    pins::{Hold, Vsync},
    time::Wait,
};
use kernel::prelude::*;

impl Controller {
    /// Ends a wait once this chip is late, with the chip's last error.
    fn give_up_if_late(&self) -> Wait<()> {
        match self.vsync().and_then(Vsync::late_at) {
            Some(deadline) => Wait::Until(deadline),
            None => {
                let denial = self
                    .dispatcher
                    .with_scheduler(|scheduler| scheduler.denial());
                Wait::Done(Err(denial.map_or(ETIMEDOUT, Error::from)))
            }
        }
    }

    /// As [`Self::take_turn`], but fails if the chip is late or becomes late.
    pub(crate) fn take_turn_unless_late(&self) -> Result<Turn<'_>> {
        if let Wait::Done(Err(error)) = self.give_up_if_late() {
            return Err(error);
        }
        Turn::take(self, Signals::Fatal, || self.give_up_if_late())
    }
}

impl<'a> Turn<'a> {
    /// Renders the changes and holds the VSYNC line, if the chip may be accessed.
    pub(crate) fn prepare(mut self) -> Result<PreparedFrame<'a>> {
        self.render();
        self.with_scheduler(Scheduler::request_access)?;
        let hold = self.hardware().chip.hold();
        Ok(PreparedFrame { hold, turn: self })
    }
}

/// A frame that is in the shadow of a chip that holds its line.
#[must_use]
pub(crate) struct PreparedFrame<'a> {
    /// Before `turn`, so that it is dropped first: the next owner of the turn takes its own hold.
    hold: Hold,
    turn: Turn<'a>,
}

impl<'a> PreparedFrame<'a> {
    /// Has the chip's work item send the frame, so that chips on different buses are written side
    /// by side.
    pub(crate) fn delegate(self) -> DelegatedFrame<'a> {
        DelegatedFrame {
            controller: self.turn.controller,
            generation: self.turn.delegate(self.hold),
        }
    }
}

/// A frame that the chip's work item is sending.
pub(crate) struct DelegatedFrame<'a> {
    controller: &'a Controller,
    generation: Generation,
}

impl DelegatedFrame<'_> {
    /// Returns when a pulse has latched the frame, or the chip has failed or become late.
    pub(crate) fn wait(self) -> Result {
        self.controller.dispatcher.wait(
            Signals::Fatal,
            |scheduler| scheduler.frame_result(self.generation),
            || self.controller.give_up_if_late(),
        )
    }
}
