// SPDX-License-Identifier: GPL-2.0

//! The chips on one VSYNC line, as one display.

use crate::{
    abstractions::{gpio::LineId, rwlock::RwLock},
    controller::Turn,
    leds::{layout, Bytes, FrameWrite, LedSet},
    registry::{Registry, Shared},
};
use kernel::{prelude::*, static_lock_class, sync::Arc};

/// In the order of their device names. Only binding and unbinding lock it for writing.
type Members = RwLock<KVec<Arc<LedSet>>>;

static PANELS: Registry<LineId, Members> = Registry::new();

fn name(member: &LedSet) -> &[u8] {
    member.controller.dev.name().to_bytes()
}

/// One chip's place in its panel.
pub(crate) struct Panel {
    members: Shared<LineId, Members>,
    own: Arc<LedSet>,
}

impl Panel {
    /// Adds a chip to the panel of its VSYNC line, if it has one.
    pub(crate) fn join(own: &Arc<LedSet>) -> Result<Option<Self>> {
        let Some(vsync) = own.controller.vsync() else {
            return Ok(None);
        };
        let members = PANELS.get(vsync.line_id(), || {
            Arc::pin_init(
                RwLock::new(KVec::new(), c"panel", static_lock_class!()),
                GFP_KERNEL,
            )
        })?;
        members.write(|members| -> Result {
            let place = members.partition_point(|member| name(member) < name(own));
            members.reserve(1, GFP_KERNEL)?;
            Ok(members.insert_within_capacity(place, own.clone())?)
        })?;
        Ok(Some(Self {
            members,
            own: own.clone(),
        }))
    }

    /// Takes the chip out, once any frame that is on its way has been shown.
    pub(crate) fn leave(&self) {
        self.members
            .write(|members| members.retain(|member| !Arc::ptr_eq(member, &self.own)));
    }

    pub(crate) fn read_frame(&self, offset: usize, buffer: &mut [u8]) -> Result<usize> {
        self.members.read(|members| {
            let mut length = 0;
            for (start, member) in with_offsets(members) {
                let (_, room) = buffer.split_at_mut_checked(length).ok_or(EINVAL)?;
                length += member.read_frame(offset.saturating_sub(start), room)?;
            }
            Ok(length)
        })
    }

    pub(crate) fn read_layout(&self, mut offset: usize, buffer: &mut [u8]) -> Result<usize> {
        self.members.read(|members| {
            let mut length = 0;
            for (start, member) in with_offsets(members) {
                let (_, room) = buffer.split_at_mut_checked(length).ok_or(EINVAL)?;
                member.panel_layout.with_text(member, start, |text| {
                    length += layout::copy_from(text, offset, room);
                    offset = offset.saturating_sub(text.len());
                })?;
            }
            Ok(length)
        })
    }

    /// Sets the channels from `offset` on, and returns when one pulse has shown them.
    ///
    /// If a chip fails, the others show their part all the same, and its error is returned.
    pub(crate) fn write_frame(&self, offset: usize, bytes: &[u8]) -> Result {
        let frame = Bytes { offset, bytes };
        self.members.read(|members| {
            frame.fits(members.iter().map(|member| member.frame_size()).sum())?;
            let mut writes = KVec::with_capacity(members.len(), GFP_KERNEL)?;
            for (start, member) in with_offsets(members) {
                if let Some(part) = frame.part(start, member.frame_size()) {
                    writes.push_within_capacity(FrameWrite::new(member, part))?;
                }
            }

            let mut result = Ok(());
            loop {
                result = result.and(show(&mut writes)?);
                writes.retain(|write| !write.is_done());
                if writes.is_empty() {
                    return result;
                }
                FrameWrite::wait_for_busy_leds()?;
            }
        })
    }
}

/// Each member, after the offset of its first byte in the panel's frame.
fn with_offsets(members: &[Arc<LedSet>]) -> impl Iterator<Item = (usize, &LedSet)> {
    members.iter().scan(0, |next, member| {
        let start = *next;
        *next += member.frame_size();
        Some((start, &**member))
    })
}

/// Makes one pass over `writes`, and shows what it has staged with one pulse.
///
/// The outer error means that the pass was not made. The inner one is the first of any chip.
fn show(writes: &mut [FrameWrite<'_>]) -> Result<Result> {
    // Every writer takes the turns in this order, so two cannot wait for each other.
    let mut turns: KVec<Result<Turn<'_>>> = KVec::with_capacity(writes.len(), GFP_KERNEL)?;
    let mut frames = KVec::with_capacity(writes.len(), GFP_KERNEL)?;
    for write in &*writes {
        match write.leds.controller.take_turn_unless_late() {
            Err(error) if error == EINTR => return Err(error),
            turn => turns.push_within_capacity(turn)?,
        }
    }

    // A chip that is late, or may not be accessed, gets its part when it can be reached again.
    let mut result = Ok(());
    let mut ready = KVec::with_capacity(writes.len(), GFP_KERNEL)?;
    for (write, turn) in writes.iter_mut().zip(turns) {
        let controller = &write.leds.controller;
        write.stage()?;
        match turn.and_then(|turn| controller.prepare(turn)) {
            Ok(turn) => ready.push_within_capacity((controller, turn))?,
            Err(error) => {
                controller.request_flush();
                result = result.and(Err(error));
            }
        }
    }

    // All hold the line before any is written, so the last to finish pulses it for all. Nothing may
    // fail from here to the last `delegate`, since only the work item ends a reservation.
    for vsync in ready
        .iter()
        .filter_map(|(controller, _)| controller.vsync())
    {
        vsync.reserve();
    }
    for (controller, turn) in ready {
        let pushed = frames.push_within_capacity((controller, controller.delegate(turn)));
        debug_assert!(pushed.is_ok());
    }
    for (controller, frame) in frames {
        result = result.and(controller.wait_for_frame(frame));
    }
    Ok(result)
}

impl Drop for Panel {
    fn drop(&mut self) {
        self.leave();
    }
}
