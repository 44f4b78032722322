// SPDX-License-Identifier: GPL-2.0

//! Reads a device's nodes in the live tree with [`firmware`].

use crate::{
    abstractions::{device::probe_error, of},
    chip::{
        board::{Board, Channel, Led},
        family::Model,
        part::Part,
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

impl Node for ARef<FwNode> {
    fn name(&self) -> &[u8] {
        of::name(self).to_bytes()
    }

    fn property(&self, name: &CStr) -> Option<&[u8]> {
        of::property(self, name)
    }

    /// The order of nodes decides which colour is which, but the kernel links the nodes of an
    /// overlay in backwards, and ahead of the older ones. This gives them as they were written.
    fn children(&self, slots: &mut [Option<Self>]) -> usize {
        let children = || FwNode::children(self);
        let total = children().count();
        let added = children().filter(|node| of::is_from_overlay(node)).count();

        let mut older_places = 0..total;
        let mut added_places = total.saturating_sub(added)..total;
        for child in children() {
            let place = match of::is_from_overlay(&child) {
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

impl<'a> DeviceLog<'a> {
    fn new(dev: &'a Device) -> Self {
        Self {
            dev,
            errors: Cell::new(0),
            warnings: Cell::new(0),
        }
    }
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

fn node_of(dev: &Device) -> Result<ARef<FwNode>> {
    match dev.fwnode().filter(|node| node.is_of_node()) {
        Some(node) => Ok(node.into()),
        None => Err(probe_error(dev, ENODEV, fmt!("no device-tree node"))),
    }
}

/// `part` with the settings in the device's node.
pub(crate) fn read_model(dev: &Device, part: &Part) -> Result<Model> {
    firmware::read_model(part, &node_of(dev)?, &DeviceLog::new(dev)).map_err(|_| EINVAL)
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
    /// The usable LEDs of the device, of which there is at least one, and their nodes.
    #[inline(never)] // Keeps its tables off the stack for the rest of probe.
    pub(crate) fn read(
        dev: &Device,
        part: &Part,
        model: &Model,
    ) -> Result<(Self, KVVec<ARef<FwNode>>)> {
        let node = node_of(dev)?;
        let total = Node::children(&node, &mut []);
        if total > MAX_CHILDREN {
            dev_err!(
                dev,
                "{} children are too many: only the first {} are read\n",
                total,
                MAX_CHILDREN
            );
        }
        let mut children = KVVec::from_elem(None, total.min(MAX_CHILDREN), GFP_KERNEL)?;
        Node::children(&node, &mut children);

        let log = DeviceLog::new(dev);
        let mut reader = LedReader::new(part, model, &log);
        let (mut leds, mut channels, mut nodes) = (KVec::new(), KVec::new(), KVVec::new());
        for child in children.into_iter().flatten() {
            if let Ok((led, its_channels)) = reader.read(&child) {
                leds.push(led, GFP_KERNEL)?;
                channels.extend_from_slice(its_channels, GFP_KERNEL)?;
                nodes.push(child, GFP_KERNEL)?;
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
        Ok((Self { leds, channels }, nodes))
    }

    pub(crate) fn board(&self) -> Board<'_> {
        Board {
            leds: &self.leds,
            channels: &self.channels,
        }
    }
}
