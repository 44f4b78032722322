// SPDX-License-Identifier: GPL-2.0

//! The VSYNC pin, on a line that several chips may share.
//!
//! [`line`] decides when to pulse it. This puts that under a mutex, and gives it the clock, the
//! GPIO and a wait queue.

mod line;

use super::gpio::Function;
use crate::{
    abstractions::{
        clock::sleep_range_us,
        event::{Event, Signals},
        gpio::{LineId, Output},
    },
    bus::Monitor,
    model::{
        bug::OrBug,
        lp586x::VSYNC_HIGH_US,
        time::{Delta, Instant},
    },
    registry::{Registry, Shared},
    time::{self, Wait},
};
use kernel::{
    device::Device,
    prelude::*,
    sync::{new_mutex, Arc, Mutex},
};
use line::{Line, Member, Progress, Step};

pub(super) const VSYNC: Function = Function {
    name: c"vsync",
    properties: [c"vsync-gpios", c"vsync-gpio"],
};

impl Progress for Arc<Monitor> {
    fn waiting_since(&self) -> Option<Instant> {
        Monitor::waiting_since(self)
    }
}

struct Wire {
    line: Line<KVec<Option<Member<Arc<Monitor>>>>>,
    pin: Output,
    /// False until the pin has been driven, and after it has failed to fall.
    is_low: bool,
}

impl Wire {
    fn lower(&mut self) -> Result {
        if !self.is_low {
            self.pin.drive(false)?;
            self.is_low = true;
        }
        Ok(())
    }

    fn pulse(&mut self) -> Result {
        self.lower()?;
        let raised = self.pin.set(true);
        let rise = time::now();
        sleep_range_us(VSYNC_HIGH_US, 0);
        let lowered = self.pin.set(false);
        self.is_low = lowered.is_ok();

        let result = raised.and(lowered);
        self.line.pulsed(rise, result.is_ok());
        result
    }
}

#[pin_data]
struct SharedWire {
    /// Held throughout a pulse, so that no message begins during one (SNVSCE2B 8.2.3.1).
    #[pin]
    wire: Mutex<Wire>,
    /// Notified when a member lets go of the line, and after a pulse.
    #[pin]
    changed: Event,
}

static WIRES: Registry<LineId, SharedWire> = Registry::new();

/// A VSYNC line that a chip has requested, but is not yet a member of.
pub(crate) struct VsyncPin {
    shared: Shared<LineId, SharedWire>,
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

        let shared = WIRES.get(id, || {
            let wire = Wire {
                line: Line::new(KVec::new()),
                pin: VSYNC.request(dev)?,
                is_low: false,
            };
            let shared = pin_init!(SharedWire {
                wire <- new_mutex!(wire, "vsync line"),
                changed <- Event::new(),
            });
            Arc::pin_init(shared, GFP_KERNEL)
        })?;
        VSYNC.share(dev, &mut shared.wire.lock().pin)?;
        Ok(Self { shared, id })
    }

    /// `frame_time` is the least time that the chip needs between two pulses.
    pub(crate) fn join(self, frame_time: Delta, monitor: Arc<Monitor>) -> Result<Vsync> {
        let member = Some(Member::new(frame_time, monitor));
        let index = {
            let slots = &mut self.shared.wire.lock().line.slots;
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

/// One chip as a member of its VSYNC line. All but [`Self::late_at`] is for the owner of the
/// chip's turn. See [`Member`] for what the methods mean.
pub(crate) struct Vsync {
    pin: VsyncPin,
    index: usize,
}

impl Vsync {
    pub(crate) fn line_id(&self) -> Option<LineId> {
        self.pin.id
    }

    fn with_member<R: Default>(&self, f: impl FnOnce(&mut Member<Arc<Monitor>>) -> R) -> R {
        let mut wire = self.pin.shared.wire.lock();
        wire.line.member(self.index).map(f).or_bug()
    }

    /// Makes the line a low output, whatever other software has made of it.
    pub(crate) fn drive_low(&self) -> Result {
        let mut wire = self.pin.shared.wire.lock();
        wire.is_low = false;
        wire.lower()
    }

    pub(crate) fn reserve(&self) {
        self.with_member(|member| member.reserve(time::now()));
    }

    /// Returns when the line is low. It stays so until [`Self::latch`], unless the chip is late.
    pub(crate) fn begin_write(&self) -> Result {
        let mut wire = self.pin.shared.wire.lock();
        wire.lower()?;
        let member = wire.line.member(self.index);
        member
            .map(|member| member.begin_write(time::now()))
            .or_bug();
        Ok(())
    }

    pub(crate) fn late_at(&self) -> Option<Instant> {
        self.with_member(|member| member.late_at(time::now()))
    }

    pub(crate) fn readmit(&self) {
        self.with_member(Member::readmit);
    }

    pub(crate) fn fail(&self) {
        self.with_member(|member| member.fail(time::now()));
        self.pin.shared.changed.notify();
    }

    pub(crate) fn withdraw(&self) {
        self.with_member(Member::withdraw);
        self.pin.shared.changed.notify();
    }

    /// Ends the write, and returns when a pulse has latched it. Fails with `EINTR` if the task is
    /// killed first.
    pub(crate) fn latch(&self) -> Result {
        let shared = &self.pin.shared;
        self.with_member(Member::end_write);
        let result = time::wait(&shared.changed, Signals::Fatal, || {
            let mut wire = shared.wire.lock();
            match wire.line.next_step(self.index, time::now()) {
                Step::Latched => Wait::Done(Ok(())),
                Step::Wait(deadline) => Wait::Until(deadline),
                Step::Pulse => Wait::Done(wire.pulse()),
            }
        });
        // Either the pulse has latched the other waiters' frames too, or one of them must pulse.
        shared.changed.notify();
        result
    }
}

impl Drop for Vsync {
    fn drop(&mut self) {
        let mut wire = self.pin.shared.wire.lock();
        let member = wire.line.slots.get_mut(self.index).and_then(Option::take);
        drop(wire);
        // Dropping its `Monitor` may take the registry's lock, which need not nest in the line's.
        drop(member);
        self.pin.shared.changed.notify();
    }
}
