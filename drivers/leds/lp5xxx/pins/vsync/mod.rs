// SPDX-License-Identifier: GPL-2.0

//! The VSYNC pin, on a line that several chips may share.
//!
//! [`line`] decides when to pulse the line. This file puts that under a mutex, and gives it the GPIO
//! and a wait queue. A chip's writes go through [`Hold`].

mod hold;
mod line;

pub(crate) use hold::Hold;

use super::gpio::Function;
use crate::{
    abstractions::{
        clock::sleep_range_us,
        event::Event,
        gpio::{LineId, Output},
    },
    bus::BusProgress,
    model::{protocol::VsyncTiming, time::Instant},
    registry::{Registry, Shared},
    time,
};
use kernel::{
    device::Device,
    prelude::*,
    sync::{new_mutex, Arc, Mutex, MutexGuard},
};
use line::{Line, Member, Progress};

pub(super) const VSYNC: Function = Function {
    name: c"vsync",
    properties: [c"vsync-gpios", c"vsync-gpio"],
};

impl Progress for Arc<BusProgress> {
    fn waiting_since(&self) -> Option<Instant> {
        BusProgress::waiting_since(self)
    }

    fn has_become_late(&self) {
        dev_dbg!(self.device(), "late: VSYNC no longer waits for this chip\n");
    }
}

struct LineState {
    line: Line<KVec<Option<Member<Arc<BusProgress>>>>>,
    pin: Output,
    /// False until the pin has been driven, and after it has failed to fall.
    is_low: bool,
}

impl LineState {
    fn lower(&mut self) -> Result {
        if !self.is_low {
            self.pin.drive(false)?;
            self.is_low = true;
        }
        Ok(())
    }

    fn pulse(&mut self, high_us: u32) -> Result {
        self.lower()?;
        let raised = self.pin.set(true);
        let rise = time::now();
        sleep_range_us(high_us, 0);
        let lowered = self.pin.set(false);
        self.is_low = lowered.is_ok();

        let result = raised.and(lowered);
        self.line.pulsed(rise, result.is_ok());
        result
    }
}

#[pin_data]
struct SharedLine {
    /// Locked throughout a pulse, so that no message begins during one (SNVSCE2B 8.2.3.1).
    #[pin]
    state: Mutex<LineState>,
    /// Notified when a member stops holding the line, and after a pulse.
    #[pin]
    changed: Event,
}

static LINES: Registry<LineId, SharedLine> = Registry::new();

/// A VSYNC line that a chip has requested, but is not yet a member of.
pub(crate) struct VsyncPin {
    shared: Shared<LineId, SharedLine>,
    id: Option<LineId>,
}

impl VsyncPin {
    /// Fails with `ENOENT` if the device has no such line, and with `EBUSY` if an enabled node has
    /// another use for it, which the pulses would disturb.
    pub(super) fn get(dev: &Device) -> Result<Self> {
        let id = VSYNC.line_id(dev);
        if id.is_some_and(|id| VSYNC.enabled_node_has_other_use(id)) {
            return Err(EBUSY);
        }

        let shared = LINES.get(id, || {
            let state = LineState {
                line: Line::new(KVec::new()),
                pin: VSYNC.request(dev)?,
                is_low: false,
            };
            let shared = pin_init!(SharedLine {
                state <- new_mutex!(state, "vsync line"),
                changed <- Event::new(),
            });
            Arc::pin_init(shared, GFP_KERNEL)
        })?;
        VSYNC.share(dev, &mut shared.state.lock().pin)?;
        Ok(Self { shared, id })
    }

    pub(crate) fn join(self, timing: VsyncTiming, bus: Arc<BusProgress>) -> Result<Vsync> {
        let member = Some(Member::new(timing, bus));
        let index = {
            let slots = &mut self.shared.state.lock().line.slots;
            if let Some((index, slot)) = slots
                .iter_mut()
                .enumerate()
                .find(|(_, slot)| slot.is_none())
            {
                *slot = member;
                index
            } else {
                slots.push(member, GFP_KERNEL)?;
                slots.len() - 1
            }
        };
        Ok(Vsync { pin: self, index })
    }
}

/// One chip as a member of its VSYNC line.
pub(crate) struct Vsync {
    pin: VsyncPin,
    index: usize,
}

impl Vsync {
    fn lock(&self) -> MutexGuard<'_, LineState> {
        self.pin.shared.state.lock()
    }

    fn changed(&self) -> &Event {
        &self.pin.shared.changed
    }

    pub(crate) fn line_id(&self) -> Option<LineId> {
        self.pin.id
    }

    /// Makes the line a low output, whatever other software has made of it.
    pub(crate) fn drive_low(&self) -> Result {
        let mut state = self.lock();
        state.is_low = false;
        state.lower()
    }

    /// See [`Line::late_at`].
    pub(crate) fn late_at(&self) -> Option<Instant> {
        self.lock().line.late_at(self.index, time::now())
    }

    /// See [`Line::report_failure`].
    pub(crate) fn report_failure(&self) {
        self.lock().line.report_failure(self.index, time::now());
    }
}

impl Drop for Vsync {
    #[inline(never)] // Otherwise it is copied to wherever an `Arc<Vsync>` is dropped.
    fn drop(&mut self) {
        let mut state = self.lock();
        let member = state.line.slots.get_mut(self.index).and_then(Option::take);
        drop(state);
        // Dropping the member's `BusProgress` may take the lock of the registries. Doing that after
        // the unlock keeps that lock from nesting inside the line's.
        drop(member);
        self.changed().notify();
    }
}
