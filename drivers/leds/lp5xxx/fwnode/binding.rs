// SPDX-License-Identifier: GPL-2.0

//! What the device-tree reader needs to know of a family of chips.

use super::{claims::Claims, places::Places, reader::Reader, Log, Refused};
use crate::model::{
    board::{Channel, Kind},
    family::Family,
    image::Image,
};

/// What probe has found out about a chip's connections before it reads the chip's settings.
#[derive(Clone, Copy)]
pub(crate) struct Connections {
    pub(crate) has_vsync: bool,
    /// A read is answered by this chip alone, so the driver can tell when the chip has been reset.
    pub(crate) is_readable: bool,
}

/// A multicolour LED's node and its children.
pub(crate) struct Multicolor<'a> {
    pub(crate) node: &'a Reader<'a>,
    pub(crate) sub_leds: &'a [Reader<'a>],
    /// The `ti,order` of each sub-LED.
    pub(crate) ranks: &'a [Option<u32>],
}

/// The properties that only one family has, and what `reg` means in that family.
pub(crate) trait Binding: Family {
    /// What the datasheets call an output, for messages.
    fn output_noun(&self) -> &'static str;

    /// The number of outputs that can light with the chip's settings, counted from the first.
    fn usable_outputs(&self) -> usize {
        self.outputs()
    }

    /// The most sub-LEDs of an LED that has a `reg`.
    fn max_sub_leds(&self) -> usize;

    /// Warns of the family's properties that are on the wrong node, and of other families'.
    fn check_places(&self, places: &Places<'_>);

    /// Reads the chip's own node.
    fn read_settings(&mut self, node: &Reader<'_>, connections: Connections);

    /// `parent`, with whatever the node of an LED or a sub-LED says about its channels.
    fn read_channel(&self, _node: &Reader<'_>, _part: &str, parent: &Channel) -> Channel {
        *parent
    }

    /// Refuses `node` unless it can use the output that it calls `number`.
    fn check_output(&self, node: &Reader<'_>, part: &str, number: u32) -> Result<usize, Refused> {
        node.exists(self.output_noun(), number, part, self.outputs())
    }

    /// Claims the outputs that the `reg` properties of a multicolour LED name. `channels` has an
    /// element for each sub-LED, and ends up in the order of `multi_index`.
    fn claim_multicolor(
        &self,
        claims: &mut Claims<'_>,
        led: &Multicolor<'_>,
        channels: &mut [Channel],
    ) -> Result<Kind, Refused>;

    /// Warns if the chip's settings cannot do what its `node` asks, given the configured `image`.
    fn check_chip(&self, _node: &Reader<'_>, _image: &Image) {}

    /// Warns if a chip that holds `image` does not give an LED's `channels` what they ask for.
    fn check_led(
        &self,
        _node: &Reader<'_>,
        _sub_leds: &[Reader<'_>],
        _channels: &[Channel],
        _image: &Image,
    ) {
    }

    /// Warns if the chip has not taken a setting, given the register that has its signature.
    fn check_signature(&self, _byte: u8, _log: &dyn Log) {}
}
