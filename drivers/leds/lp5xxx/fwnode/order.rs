// SPDX-License-Identifier: GPL-2.0

//! `ti,order`: an order of siblings that no overlay loader changes.

use super::{properties::ORDER, reader::Reader, Log, Node};

/// Sorts the `nodes` that have a `ti,order`. They only swap places with each other, so a node without
/// the property stays where it is.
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

/// Reorders `indices`, which are those of sub-LEDs that [`sort`] has sorted and has given `ranks`.
///
/// The sub-LEDs that have a rank swap places with each other until they are in the order of their
/// ranks. The others stay where they are.
pub(crate) fn apply_ranks(indices: &mut [usize], ranks: &[Option<u32>]) {
    let is_ranked = |index: &usize| matches!(ranks.get(*index), Some(Some(_)));
    let ranked = (0..indices.len()).filter(is_ranked);
    let places = indices.iter_mut().filter(|index| is_ranked(index));
    for (place, index) in places.zip(ranked) {
        *place = index;
    }
}
