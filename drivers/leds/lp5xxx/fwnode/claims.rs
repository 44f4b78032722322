// SPDX-License-Identifier: GPL-2.0

//! Which outputs of a chip belong to an LED already.

use super::{properties::SOURCES, reader::Reader, Binding, Refused};
use crate::model::board::OutputSet;

/// How many cells of a `led-sources` are compared with the `reg` beside it.
const MAX_CHECKED_SOURCES: usize = 36;

/// What the LEDs of one chip have taken so far. To try a node that may be refused, use a copy.
#[derive(Clone, Copy)]
pub(crate) struct Claims<'a> {
    /// The part's name, for messages.
    pub(crate) part: &'a str,
    binding: &'a dyn Binding,
    outputs: OutputSet,
    has_bank: bool,
    has_old_numbering: bool,
}

impl<'a> Claims<'a> {
    pub(super) fn new(part: &'a str, binding: &'a dyn Binding) -> Self {
        Self {
            part,
            binding,
            outputs: OutputSet::EMPTY,
            has_bank: false,
            has_old_numbering: false,
        }
    }

    /// Claims an output that exists, or refuses `node` if another has it.
    pub(crate) fn claim(&mut self, node: &Reader<'_>, output: usize) -> Result<u8, Refused> {
        if self.outputs.contains(output) {
            let noun = self.binding.output_noun();
            return node.refuse(format_args!(
                "{noun} {output} is claimed twice: it can belong to one LED only"
            ));
        }
        self.outputs.insert(output);
        Ok(output as u8)
    }

    pub(super) fn output_count(&self) -> usize {
        self.binding.outputs()
    }

    /// Claims the output that `node` calls `number`.
    pub(super) fn claim_number(&mut self, node: &Reader<'_>, number: u32) -> Result<u8, Refused> {
        let output = self.binding.check_output(node, self.part, number)?;
        self.claim(node, output)
    }

    /// Claims the output that is the `reg` of `node`.
    pub(crate) fn claim_reg(&mut self, node: &Reader<'_>) -> Result<u8, Refused> {
        let reg = node.wiring(c"reg", 0..=u32::MAX)?;
        let output = self.binding.check_output(node, self.part, reg)?;
        check_sources(node, &|source| source == output)?;
        self.claim(node, output)
    }

    /// Claims the output of a single-colour LED.
    pub(super) fn claim_single(&mut self, node: &Reader<'_>) -> Result<u8, Refused> {
        // A second cell may be meant as a second output, so it cannot be ignored.
        if node.exact_cells(c"reg", &mut [0]).is_none() {
            return Err(node.wrong_shape(c"reg", format_args!("one cell")));
        }
        self.claim_reg(node)
    }

    /// Claims the chip's one bank. Returns whether it was free.
    pub(crate) fn claim_bank(&mut self) -> bool {
        !core::mem::replace(&mut self.has_bank, true)
    }

    /// Notes a `reg` in an obsolete numbering. Returns whether it is the first on this chip.
    pub(crate) fn note_old_numbering(&mut self) -> bool {
        !core::mem::replace(&mut self.has_old_numbering, true)
    }
}

/// For a node that has a `reg`: refuses a `led-sources` that names an output of another node.
///
/// Some vendors' trees name the output in `led-sources`, and use `reg` only to count their LEDs.
/// Such a tree would light the wrong outputs.
pub(crate) fn check_sources(
    node: &Reader<'_>,
    is_own: &dyn Fn(usize) -> bool,
) -> Result<(), Refused> {
    let mut room = [0; MAX_CHECKED_SOURCES];
    let count = node.cells(SOURCES, &mut room);
    let mut sources = room.iter().take(count);
    if let Some(source) = sources.find(|&&source| !is_own(source as usize)) {
        return node.refuse(format_args!(
            "led-sources {source} is from a vendor binding: only reg can say where an LED is wired"
        ));
    }
    if node.has(SOURCES) {
        node.warn(format_args!(
            "led-sources is ignored: reg says where an LED is wired"
        ));
    }
    Ok(())
}
