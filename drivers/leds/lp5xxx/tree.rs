// SPDX-License-Identifier: GPL-2.0

//! Reads a device's live firmware nodes, and logs what is wrong with them.

use crate::{
    abstractions::{device::probe_error, fwnode, led},
    families::{Config, Part},
    fwnode::{
        check_led, read_settings, sort, Connections, CoreLimits, LedReader, Log, Node, Reader,
        Severity, COLORS,
    },
    model::{
        board::{Board, Channel, Led},
        bug::OrBug,
        family,
        shadow::Shadow,
    },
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
        // Counting fails for a property with no value.
        has_bytes.then(|| self.property_count_elem::<u8>(name).unwrap_or(0))
    }

    fn cells(&self, name: &CStr, room: &mut [u32]) -> usize {
        // The OF core will not count cells that have bytes left over, though it reads them.
        let count = match self.length(name) {
            Some(length) => length / 4,
            // It fails for a property that is absent, or is not of cells.
            None => self.property_count_elem::<u32>(name).unwrap_or(0),
        };
        let room = room.get_mut(..count.min(room.len())).or_bug();
        if room.is_empty() || fwnode::read_cells(self, name, room).is_ok() {
            count
        } else {
            0
        }
    }

    fn string(&self, name: &CStr) -> Option<&[u8]> {
        fwnode::read_string(self, name).map(|string| string.to_bytes())
    }

    /// The order of nodes decides which colour is which, but the kernel links the nodes of an
    /// overlay in backwards, and ahead of the older ones. This gives them as they were written.
    fn children(&self, slots: &mut [Option<Self>]) -> usize {
        let total = FwNode::children(self).count();
        let older = FwNode::children(self)
            .filter(|child| !fwnode::is_from_overlay(child))
            .count();

        let mut older_places = 0..older;
        let mut added_places = older..total;
        for child in FwNode::children(self) {
            let place = if fwnode::is_from_overlay(&child) {
                added_places.next_back()
            } else {
                older_places.next()
            };
            if let Some(slot) = place.and_then(|place| slots.get_mut(place)) {
                *slot = Some(child);
            }
        }
        total
    }
}

fn core_limits() -> CoreLimits {
    let named = (0..COLORS as u8).take_while(|&color| led::color_name(color).is_some());
    CoreLimits {
        last_named_color: named.last().or_bug(),
        max_sub_leds: led::MAX_COLORS,
    }
}

/// Whether the chip has any LED node. Disabled nodes count, because a tree that has disabled all of
/// its LEDs does not want the default LEDs either.
fn describes_leds(chip: &ARef<FwNode>) -> bool {
    Node::children(chip, &mut []) != 0 || fwnode::has_any_children(chip)
}

/// Logs to the device, up to [`MAX_MESSAGES`], so that no tree can flood the kernel's log.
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
        let errors = hidden(&self.errors);
        let warnings = hidden(&self.warnings);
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

/// What a device's nodes say, for as long as it is being probed.
pub(crate) struct Tree<'a> {
    pub(crate) part: &'a Part,
    pub(crate) config: Config,
    log: DeviceLog<'a>,
    leds: KVec<Led>,
    channels: KVec<Channel>,
    /// The node of each LED, unless they are the default ones.
    nodes: KVVec<ARef<FwNode>>,
}

impl<'a> Tree<'a> {
    /// Reads the chip's settings and its usable LEDs, of which there is at least one.
    #[inline(never)] // Keeps its tables off the stack for the rest of probe.
    pub(crate) fn read(dev: &'a Device, part: &'a Part, connections: Connections) -> Result<Self> {
        let outputs = part.config.family().outputs();
        let mut this = Self {
            part,
            config: part.config,
            log: DeviceLog {
                dev,
                errors: Cell::new(0),
                warnings: Cell::new(0),
            },
            leds: KVec::with_capacity(outputs, GFP_KERNEL)?,
            channels: KVec::with_capacity(outputs, GFP_KERNEL)?,
            nodes: KVVec::new(),
        };
        let node = dev.fwnode().map(ARef::from);
        if let Some(node) = &node {
            let binding = this.config.binding_mut();
            read_settings(part.name, binding, node, connections, &this.log).map_err(|_| EINVAL)?;
        }
        match node.filter(describes_leds) {
            Some(node) => this.read_leds(&node)?,
            None => this.assume_rgb()?,
        }
        family::assign_dimmers(this.config.family(), &mut this.leds, &this.channels);
        Ok(this)
    }

    /// For a chip that has no LED nodes: every output that can light, in threes.
    fn assume_rgb(&mut self) -> Result {
        let count = u8::try_from(self.config.binding().usable_outputs())?;
        for (output, &color) in (0..count).zip(RGB.iter().cycle()) {
            if color == RGB[0] {
                self.leds.push_within_capacity(Led::rgb(output))?;
            }
            let channel = Channel {
                output,
                color: Some(color),
                default_intensity: u8::MAX,
                ..Channel::default()
            };
            self.channels.push_within_capacity(channel)?;
        }
        Ok(())
    }

    fn read_leds(&mut self, node: &ARef<FwNode>) -> Result {
        let dev = self.log.dev;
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
        sort(None, &mut children, &mut keys, &self.log);

        let mut reader = LedReader::new(
            self.part.name,
            self.config.binding(),
            core_limits(),
            &self.log,
        );
        self.channels.resize(
            self.config.family().outputs(),
            Channel::default(),
            GFP_KERNEL,
        )?;
        for child in children.iter().flatten() {
            if let Ok(led) = reader.read(child, &mut self.channels) {
                self.leds.push(led, GFP_KERNEL)?;
                self.nodes.push(child.clone(), GFP_KERNEL)?;
            }
        }
        let channel_count = self.leds.last().map_or(0, |led| led.span().end);
        self.channels.truncate(channel_count);

        if self.leds.is_empty() {
            return Err(probe_error(
                dev,
                EINVAL,
                fmt!("no usable LED among {} enabled child nodes", total),
            ));
        }
        Ok(())
    }

    pub(crate) fn board(&self) -> Board<'_> {
        Board {
            leds: &self.leds,
            channels: &self.channels,
        }
    }

    /// The shadow of the configured, dark chip. Warns of the dots that fall short of their current.
    #[inline(never)] // Keeps the shadow off the caller's stack.
    pub(crate) fn configure(&self) -> Result<KBox<Shadow>> {
        let board = self.board();
        let mut shadow = KBox::new(Shadow::new(), GFP_KERNEL)?;
        family::configure(self.config.family(), board, &mut shadow);
        if let Some(node) = self.log.dev.fwnode().map(ARef::from) {
            let node = Reader::new(&node, &self.log);
            self.config.binding().check_chip(&node, &shadow);
        }
        for (led, node) in board.leds.iter().zip(&self.nodes) {
            let channels = board.channels_of(led);
            check_led(self.config.binding(), node, channels, &shadow, &self.log);
        }
        Ok(shadow)
    }

    /// Warns if the chip has not taken a setting, given the register that has its signature.
    pub(crate) fn check_signature(&self, byte: u8) {
        self.config.binding().check_signature(byte, &self.log);
    }

    /// The node of the LED with this index.
    pub(crate) fn node(&self, led: usize) -> Option<&ARef<FwNode>> {
        self.nodes.get(led)
    }

    /// Logs a message about the LED with this index.
    pub(crate) fn log(&self, led: usize, severity: Severity, message: fmt::Arguments<'_>) {
        match self.node(led) {
            Some(node) => Reader::new(node, &self.log).log(severity, message),
            None => self.log.log(severity, message),
        }
    }
}
