// SPDX-License-Identifier: GPL-2.0

//! The chips on one VSYNC line, as one display.
//!
//! Lock order: the members, then each one's [`LedSet`].

use crate::{
    abstractions::shared::{PerLine, Registry, Shared},
    leds::{Bytes, LedSet, Pending},
    power::Vsync,
};
use kernel::{
    device::Device,
    prelude::*,
    sync::{new_mutex, Arc, Mutex},
};

/// In the order of their device names.
type Members = KVec<Arc<LedSet>>;

static PANELS: Registry<Mutex<Members>> = Registry::new();

impl PerLine for Mutex<Members> {
    fn make(_: &Device) -> Result<Arc<Self>> {
        Arc::pin_init(new_mutex!(KVec::new(), "panel"), GFP_KERNEL)
    }
}

fn name(member: &LedSet) -> &[u8] {
    member.controller.dev.name().to_bytes()
}

/// One chip's place in its panel.
pub(crate) struct Panel {
    members: Shared<Mutex<Members>>,
    own: Arc<LedSet>,
}

impl Panel {
    /// Adds a chip to the panel of its VSYNC line, if it has one.
    pub(crate) fn join(own: &Arc<LedSet>) -> Result<Option<Self>> {
        let Some(vsync) = own.controller.vsync() else {
            return Ok(None);
        };
        let this = Self {
            members: PANELS.get(&own.controller.dev, vsync.line_id())?,
            own: own.clone(),
        };

        let mut members = this.members.lock();
        let place = members.iter().take_while(|m| name(m) < name(own)).count();
        members.reserve(1, GFP_KERNEL)?;
        members.insert_within_capacity(place, own.clone())?;
        drop(members);
        Ok(Some(this))
    }

    /// Takes the chip out, once any frame that is on its way has been shown.
    pub(crate) fn leave(&self) {
        let mut members = self.members.lock();
        members.retain(|member| !Arc::ptr_eq(member, &self.own));
    }

    /// Calls `f` for each chip, in the order of a frame.
    pub(crate) fn each_member(&self, f: impl FnMut(&Arc<LedSet>) -> Result) -> Result {
        self.members.lock().iter().try_for_each(f)
    }

    pub(crate) fn read_frame(&self, offset: usize, buffer: &mut [u8]) -> Result<usize> {
        let (mut length, mut start) = (0, 0);
        for member in self.members.lock().iter() {
            let room = buffer.get_mut(length..).unwrap_or_default();
            length += member.read_frame(offset.saturating_sub(start), room)?;
            start += member.frame_size();
        }
        Ok(length)
    }

    /// Sets the channels from `offset` on, and returns when one pulse has shown them.
    ///
    /// If a chip fails, the others show their part all the same, and its error is returned.
    pub(crate) fn write_frame(&self, offset: usize, bytes: &[u8]) -> Result {
        let frame = Bytes { offset, bytes };
        let vsync = self.own.controller.vsync().ok_or(ENODEV)?;
        let members = self.members.lock();

        let (mut parts, mut start) = (KVec::with_capacity(members.len(), GFP_KERNEL)?, 0);
        for member in members.iter() {
            if let Some(frame) = frame.part(start, member.frame_size()) {
                let (pending, is_flushing) = (Pending::ALL, false);
                parts.push_within_capacity(Part {
                    member,
                    frame,
                    pending,
                    is_flushing,
                })?;
            }
            start += member.frame_size();
        }
        frame.fits(start)?;

        let mut result = Ok(());
        while parts.iter().any(|part| part.pending.wait()) {
            result = result.and(show(vsync, &members, &mut parts));
        }
        result
    }
}

/// One chip's share of a frame.
struct Part<'a> {
    member: &'a LedSet,
    frame: Bytes<'a>,
    pending: Pending,
    is_flushing: bool,
}

/// Shows what is pending of `parts` with one pulse, but for LEDs that are busy.
fn show(vsync: &Vsync, members: &[Arc<LedSet>], parts: &mut [Part<'_>]) -> Result {
    let (hold, mut result) = (vsync.hold(), Ok(()));
    // Each chip has its own worker, so those on different buses are written side by side.
    for part in &mut *parts {
        let staged = part.member.stage(part.frame, &mut part.pending);
        part.is_flushing = staged == Ok(true);
        if part.is_flushing {
            part.member.controller.start_flush();
        }
        result = result.and(staged.map(drop));
    }
    for part in parts.iter().filter(|part| part.is_flushing) {
        result = result.and(part.member.controller.await_flush());
    }

    // Each chip that has been put off then meets the error itself, and goes on trying.
    let retry = |_: &Error| {
        members
            .iter()
            .for_each(|member| member.controller.start_flush())
    };
    result.and(hold.show().inspect_err(retry))
}

impl Drop for Panel {
    fn drop(&mut self) {
        self.leave();
    }
}
