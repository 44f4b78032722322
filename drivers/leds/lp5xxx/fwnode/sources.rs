// SPDX-License-Identifier: GPL-2.0

//! LEDs that have no `reg`, and name their outputs in `led-sources`. That works alike in all families.

use super::{order, properties::SOURCES, Claims, Reader, Refused, COLORS};
use crate::model::{
    board::{Channel, MAX_OUTPUTS},
    bug::OrBug,
};

/// `LED_COLOR_ID_RED`, `_GREEN`, `_BLUE` and `_WHITE`, which come first in `multi_index`.
const FIRST_COLORS: [u8; 4] = [1, 2, 3, 0];

/// Whether `led-sources`, and not `reg`, says where the LED in `node` is wired.
pub(super) fn are_used(node: &Reader<'_>, sub_leds: &[Reader<'_>]) -> bool {
    let any_has = |name| node.has(name) || sub_leds.iter().any(|sub_led| sub_led.has(name));
    any_has(SOURCES) && !any_has(c"reg")
}

/// Claims the outputs of an LED, and puts its channels into `room`, pixel by pixel. Returns how many
/// channels that is.
///
/// `nodes` has the node of each colour, `colors` what its channels have in common, and `ranks` its
/// `ti,order`.
#[inline(never)] // Keeps the list off the stack for other kinds of node.
pub(super) fn claim(
    claims: &mut Claims<'_>,
    nodes: &[Reader<'_>],
    colors: &[Channel],
    ranks: &[Option<u32>],
    room: &mut [Channel],
) -> Result<usize, Refused> {
    let mut indices = [0; COLORS];
    let indices = indices.get_mut(..colors.len()).or_bug();
    sort_by_color(indices, nodes, colors);
    order::apply_ranks(indices, ranks);

    let mut list = [0; MAX_OUTPUTS];
    let mut pixel_count = None;
    for (place, &index) in indices.iter().enumerate() {
        let (node, color) = nodes.get(index).zip(colors.get(index)).ok_or(Refused)?;
        let outputs = read_list(node, claims.output_count(), &mut list)?;
        let expected = *pixel_count.get_or_insert(outputs.len());
        if outputs.len() != expected {
            return node.refuse(format_args!(
                "led-sources has {} cells: it must have {expected}, as the LED's first colour has",
                outputs.len()
            ));
        }

        for (pixel, &number) in outputs.iter().enumerate() {
            let output = claims.claim_number(node, number)?;
            // There is room for each output that is free. So if a channel has none, one of the
            // claims that follow is sure to fail.
            if let Some(channel) = room.get_mut(pixel * colors.len() + place) {
                *channel = Channel { output, ..*color };
            }
        }
    }
    Ok(pixel_count.or_bug() * colors.len())
}

/// The `led-sources` of `node`, which must have 1 to `most` cells.
fn read_list<'a>(
    node: &Reader<'_>,
    most: usize,
    room: &'a mut [u32],
) -> Result<&'a [u32], Refused> {
    let cells = node.exact_cells(SOURCES, room.get_mut(..most).or_bug());
    cells.ok_or_else(|| node.wrong_shape(SOURCES, format_args!("1 to {most} cells")))
}

/// Fills `indices` with those of the colours: red, green, blue, white, and then the rest by their
/// numbers. Equal colours go by their first outputs, so the order of the nodes never matters.
fn sort_by_color(indices: &mut [usize], nodes: &[Reader<'_>], colors: &[Channel]) {
    let mut keys = [(0, None, 0, 0); COLORS];
    for (index, (key, (node, channel))) in keys.iter_mut().zip(nodes.iter().zip(colors)).enumerate()
    {
        let rank = FIRST_COLORS
            .iter()
            .position(|&first| Some(first) == channel.color);
        let mut first_output = [0];
        node.cells(SOURCES, &mut first_output);
        *key = (
            rank.unwrap_or(COLORS),
            channel.color,
            first_output[0],
            index,
        );
    }

    let keys = keys.get(..colors.len()).or_bug();
    for (index, key) in keys.iter().enumerate() {
        let place = keys.iter().filter(|&other| other < key).count();
        indices.get_mut(place).map(|slot| *slot = index).or_bug();
    }
}
