// SPDX-License-Identifier: GPL-2.0

//! `ti,order`: an order of siblings that no overlay loader changes.

use super::{properties::ORDER, reader::Reader, Log, Node};
use crate::model::{board::Channel, bug::OrBug, lp50xx::OUTPUTS_PER_MODULE};

/// Sorts the `nodes` that state their order among the places that they have. The others stay.
///
/// `keys` is room for a number for each node. `parent` is the LED, if they are its sub-LEDs.
pub(crate) fn sort<N: Node>(
    parent: Option<&N>,
    nodes: &mut [Option<N>],
    keys: &mut [Option<u32>],
    log: &dyn Log,
) {
    for index in 0..nodes.len().min(keys.len()) {
        let Some(Some(node)) = nodes.get(index) else {
            continue;
        };
        let node = match parent {
            Some(parent) => Reader::new(parent, log).child(node),
            None => Reader::new(node, log),
        };
        let Some(key) = node.cell(ORDER) else {
            continue;
        };
        let Some((own, before)) = keys.get_mut(..=index).and_then(<[_]>::split_last_mut) else {
            return;
        };
        if before.contains(&Some(key)) {
            node.warn(format_args!(
                "ti,order {key} is used twice: which comes first depends on the loader"
            ));
        }
        *own = Some(key);

        // Nodes come nearly sorted or reversed, and are few, so they are sorted by insertion.
        let mut place = index;
        for other in (0..index).rev() {
            match keys.get(other) {
                Some(&Some(earlier)) if earlier <= key => break,
                Some(Some(_)) => {
                    keys.swap(other, place);
                    nodes.swap(other, place);
                    place = other;
                }
                _ => {}
            }
        }
    }
}

/// Puts the `channels` of an LP50xx LED in the order of their outputs, and then those that have
/// one of `ranks` in the order of these, among the places that they have.
///
/// They come as [`sort`] left their nodes. `by_position` has the index of the one on each output.
pub(super) fn by_output_and_rank(
    channels: &mut [Channel],
    by_position: [Option<usize>; OUTPUTS_PER_MODULE],
    ranks: &[Option<u32>],
) {
    let is_ranked = |index: usize| matches!(ranks.get(index), Some(Some(_)));
    let mut ranked = (0..channels.len()).filter(|&index| is_ranked(index));

    let mut sorted = [Channel::default(); OUTPUTS_PER_MODULE];
    for (place, own) in sorted.iter_mut().zip(by_position.into_iter().flatten()) {
        let index = if is_ranked(own) {
            ranked.next().or_bug()
        } else {
            own
        };
        *place = channels.get(index).copied().or_bug();
    }
    for (channel, sorted) in channels.iter_mut().zip(sorted) {
        *channel = sorted;
    }
}
