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

/// Each member, paired with the offset of its first byte in the panel's frame.
fn with_offsets(members: &[Arc<LedSet>]) -> impl Iterator<Item = (usize, &LedSet)> {
    members.iter().scan(0, |next, member| {
        let start = *next;
        *next += member.frame_size();
        Some((start, &**member))
    })
}

/// Makes one pass over `writes`, and shows what it has staged with one pulse.
///
/// The outer error means that the pass was not made. The inner error is that of the first chip that
/// has failed.
fn show(writes: &mut [FrameWrite<'_>]) -> Result<Result> {
    let mut turns = KVec::with_capacity(writes.len(), GFP_KERNEL)?;
    let mut prepared = KVec::with_capacity(writes.len(), GFP_KERNEL)?;
    let mut delegated = KVec::with_capacity(writes.len(), GFP_KERNEL)?;

    // Every writer takes the turns in this order, so two writers cannot wait for each other.
    for write in &*writes {
        match write.controller().take_turn_unless_late() {
            Err(error) if error == EINTR => return Err(error),
            turn => turns.push_within_capacity(turn)?,
        }
    }
    // A chip that is late, or may not be accessed, is sent its part when it can be reached again.
    for write in writes {
        write.stage()?;
    }

    // Every chip holds the line before any is written, so the last to finish pulses it for all.
    let mut result = Ok(());
    for turn in turns {
        match turn.and_then(Turn::prepare) {
            Ok(frame) => prepared.push_within_capacity(frame)?,
            Err(error) => result = result.and(Err(error)),
        }
    }
    for frame in prepared {
        delegated.push_within_capacity(frame.delegate())?;
    }
    for frame in delegated {
        result = result.and(frame.wait());
    }
    Ok(result)
}

impl Drop for Panel {
    fn drop(&mut self) {
        self.leave();
    }
}
