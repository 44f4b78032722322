// SPDX-License-Identifier: GPL-2.0

//! Reads a device's live firmware nodes with [`firmware`].

use crate::{
    abstractions::{device::probe_error, fwnode},
    chip::{
        board::{Board, Channel, Led},
        model::Model,
        part::Part,
        shadow::Shadow,
    },
    firmware::{self, LedReader, Log, Node, Severity},
};
use core::cell::Cell;
use kernel::{
    device::{property::FwNode, Device},
    fmt,
    prelude::*,
    sync::aref::ARef,
};

/// The most children that are looked at: five times as many as any part can use.
const MAX_CHILDREN: usize = 1024;

/// The most errors that are logged for one device, and the most warnings.
const MAX_MESSAGES: usize = 20;

/// `LED_COLOR_ID_RED`, `LED_COLOR_ID_GREEN` and `LED_COLOR_ID_BLUE`.
const RGB: [u8; 3] = [1, 2, 3];

impl Node for ARef<FwNode> {
    fn name(&self) -> &[u8] {
        fwnode::name(self).map_or(b"", |name| name.to_bytes())
    }

    fn has(&self, name: &CStr) -> bool {
        self.property_present(name)
    }

    fn length(&self, name: &CStr) -> Option<usize> {
        let has_bytes = self.is_of_node() && self.has(name);
        has_bytes.then(|| self.property_count_elem::<u8>(name).unwrap_or(0))
    }

    fn cells(&self, name: &CStr, room: &mut [u32]) -> usize {
        // The OF core will not count cells that have bytes left over, though it reads them.
        let count = match self.is_of_node() {
            true => self.length(name).unwrap_or(0) / 4,
            false => self.property_count_elem::<u32>(name).unwrap_or(0),
        };
        let room = room.get_mut(..count.min(room.len())).unwrap_or_default();
        match room.is_empty() || fwnode::read_cells(self, name, room).is_ok() {
            true => count,
            false => 0,
        }
    }

    fn string(&self, name: &CStr) -> Option<&[u8]> {
        fwnode::read_string(self, name).map(|string| string.to_bytes())
    }

    /// The order of nodes decides which colour is which, but the kernel links the nodes of an
    /// overlay in backwards, and ahead of the older ones. This gives them as they were written.
    fn children(&self, slots: &mut [Option<Self>]) -> usize {
        let children = || FwNode::children(self);
        let total = children().count();
        let added = children().filter(|node| fwnode::is_from_overlay(node));

        let mut older_places = 0..total;
        let mut added_places = total.saturating_sub(added.count())..total;
        for child in children() {
            let place = match fwnode::is_from_overlay(&child) {
                true => added_places.next_back(),
                false => older_places.next(),
            };
            if let Some(slot) = place.and_then(|place| slots.get_mut(place)) {
                *slot = Some(child);
            }
        }
        total
    }
}

/// The device's log, which no tree can flood.
struct DeviceLog<'a> {
    dev: &'a Device,
    errors: Cell<usize>,
    warnings: Cell<usize>,
}

impl Log for DeviceLog<'_> {
    fn log(&self, severity: Severity, message: fmt::Arguments<'_>) {
        let count = match severity {
            Severity::Error => &self.errors,
            Severity::Warning => &self.warnings,
        };
        match (count.replace(count.get().saturating_add(1)), severity) {
            (MAX_MESSAGES.., _) => {}
            (_, Severity::Error) => dev_err!(self.dev, "{}\n", message),
            (_, Severity::Warning) => dev_warn!(self.dev, "{}\n", message),
        }
    }
}

impl Drop for DeviceLog<'_> {
    fn drop(&mut self) {
        let hidden = |count: &Cell<usize>| count.get().saturating_sub(MAX_MESSAGES);
        let (errors, warnings) = (hidden(&self.errors), hidden(&self.warnings));
        if errors != 0 || warnings != 0 {
            dev_warn!(
                self.dev,
                "{} more errors and {} more warnings are not shown\n",
                errors,
                warnings
            );
        }
    }
}

/// A copy without the spare room that growing has left, which can be as much again.
fn exact_copy<T: Clone>(items: &[T]) -> Result<KVec<T>> {
    let mut copy = KVec::with_capacity(items.len(), GFP_KERNEL)?;
    copy.extend_from_slice(items, GFP_KERNEL)?;
    Ok(copy)
}

/// What a [`Board`] borrows.
pub(crate) struct Wiring {
    leds: KVec<Led>,
    channels: KVec<Channel>,
}

impl Wiring {
    /// For a chip that has no node: every output, in threes.
    fn all_rgb(model: &Model) -> Result<Self> {
        let count = model.family().outputs();
        let mut leds = KVec::with_capacity(count / RGB.len(), GFP_KERNEL)?;
        let mut channels = KVec::with_capacity(count, GFP_KERNEL)?;
        for (output, &color) in (0..count as u8).zip(RGB.iter().cycle()) {
            if color == RGB[0] {
                leds.push(Led::rgb(output), GFP_KERNEL)?;
            }
            let channel = Channel {
                output,
                color: Some(color),
                default_intensity: u8::MAX,
                ..Channel::default()
            };
            channels.push(channel, GFP_KERNEL)?;
        }
        Ok(Self { leds, channels })
    }

    pub(crate) fn board(&self) -> Board<'_> {
        Board {
            leds: &self.leds,
            channels: &self.channels,
        }
    }
}

/// A device's nodes, for as long as it is being probed.
pub(crate) struct Tree<'a> {
    pub(crate) part: &'a Part,
    log: DeviceLog<'a>,
    chip: Option<ARef<FwNode>>,
    /// The node of each LED that [`Self::read_wiring`] has accepted.
    leds: KVVec<ARef<FwNode>>,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(dev: &'a Device, part: &'a Part) -> Self {
        Self {
            part,
            log: DeviceLog {
                dev,
                errors: Cell::new(0),
                warnings: Cell::new(0),
            },
            chip: dev.fwnode().map(ARef::from),
            leds: KVVec::new(),
        }
    }

    /// The part with the settings in the device's node.
    pub(crate) fn read_model(&self, has_vsync: bool) -> Result<Model> {
        let Some(node) = &self.chip else {
            return Ok(self.part.model);
        };
        firmware::read_model(self.part, node, has_vsync, &self.log).map_err(|_| EINVAL)
    }

    /// The usable LEDs of the device, of which there is at least one.
    #[inline(never)] // Keeps its tables off the stack for the rest of probe.
    pub(crate) fn read_wiring(&mut self, model: &Model) -> Result<Wiring> {
        let dev = self.log.dev;
        let Some(node) = &self.chip else {
            return Wiring::all_rgb(model);
        };
        let total = Node::children(node, &mut []);
        if total > MAX_CHILDREN {
            dev_err!(
                dev,
                "{} children are too many: only the first {} are read\n",
                total,
                MAX_CHILDREN
            );
        }
        let mut children = KVVec::from_elem(None, total.min(MAX_CHILDREN), GFP_KERNEL)?;
        Node::children(node, &mut children);
        let mut keys = KVVec::from_elem(None, children.len(), GFP_KERNEL)?;
        firmware::sort(None, &mut children, &mut keys, &self.log);

        let mut reader = LedReader::new(self.part, model, &self.log);
        let (mut leds, mut channels) = (KVec::new(), KVec::new());
        for child in children.into_iter().flatten() {
            if let Ok((led, its_channels)) = reader.read(&child) {
                leds.push(led, GFP_KERNEL)?;
                channels.extend_from_slice(its_channels, GFP_KERNEL)?;
                self.leds.push(child, GFP_KERNEL)?;
            }
        }

        if leds.is_empty() {
            return Err(probe_error(
                dev,
                EINVAL,
                fmt!("no usable LED among {} enabled child nodes", total),
            ));
        }
        let (leds, channels) = (exact_copy(&leds)?, exact_copy(&channels)?);
        Ok(Wiring { leds, channels })
    }

    /// The image of the configured, dark chip. Warns of the dots that fall short of their current.
    #[inline(never)] // As above.
    pub(crate) fn configure(&self, model: &Model, board: Board<'_>) -> Result<KBox<Shadow>> {
        let mut shadow = KBox::new(Shadow::EMPTY, GFP_KERNEL)?;
        model.configure(board, &mut shadow);
        if let Some(chip) = model.matrix() {
            for (led, node) in board.leds.iter().zip(&self.leds) {
                firmware::check_currents(node, board.channels_of(led), chip, &shadow, &self.log);
            }
        }
        Ok(shadow)
    }

    /// The node of the LED with this index.
    pub(crate) fn node(&self, led: usize) -> Option<&ARef<FwNode>> {
        self.leds.get(led)
    }

    /// Logs a message about the LED with this index.
    pub(crate) fn log(&self, led: usize, severity: Severity, message: fmt::Arguments<'_>) {
        match self.node(led) {
            Some(node) => firmware::log(node, &self.log, severity, message),
            None => self.log.log(severity, message),
        }
    }
}
