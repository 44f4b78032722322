// SPDX-License-Identifier: GPL-2.0

//! The EN pin, on a line that several chips may share. It is high while any of them needs it.

use crate::abstractions::{
    gpio::{LineId, Output, Properties},
    shared::{PerLine, Registry, Shared},
};
use kernel::{
    device::Device,
    prelude::*,
    sync::{new_mutex, Arc, Mutex},
};

pub(super) const PROPERTIES: Properties = [c"enable-gpios", c"enable-gpio"];

struct Line {
    pin: Output,
    holders: usize,
}

static LINES: Registry<Mutex<Line>> = Registry::new();

impl PerLine for Mutex<Line> {
    fn make(dev: &Device) -> Result<Arc<Self>> {
        let pin = Output::get_optional(dev, c"enable")?.ok_or(ENOENT)?;
        Arc::pin_init(new_mutex!(Line { pin, holders: 0 }, "enable"), GFP_KERNEL)
    }
}

/// One chip's use of its EN line.
pub(super) struct Enable {
    line: Shared<Mutex<Line>>,
    is_holding: bool,
    /// No other node names the line, so a pulse on it resets this chip alone.
    pub(super) is_own: bool,
    /// A chip that is yet to be probed may be showing a bootloader's light.
    pub(super) others_may_need_it: bool,
}

impl Enable {
    /// Fails with `ENOENT` if the device has no such line.
    pub(super) fn get(dev: &Device) -> Result<Self> {
        let id = LineId::of(dev, PROPERTIES);
        let line = LINES.get(dev, id)?;
        line.lock().pin.link_consumer(dev)?;

        let is_own = !id.is_some_and(|id| id.is_named_elsewhere(dev, PROPERTIES));
        let others_may_need_it = !is_own && {
            let line = line.lock();
            line.holders == 0 && line.pin.is_active()
        };
        Ok(Self {
            line,
            is_holding: false,
            is_own,
            others_may_need_it,
        })
    }

    /// Says whether this chip needs the line, and drives it anew for all.
    pub(super) fn hold(&mut self, needed: bool) -> Result {
        let mut line = self.line.lock();
        line.holders = line.holders + usize::from(needed) - usize::from(self.is_holding);
        self.is_holding = needed;
        let high = line.holders != 0 || self.others_may_need_it;
        line.pin.drive(high)
    }
}
