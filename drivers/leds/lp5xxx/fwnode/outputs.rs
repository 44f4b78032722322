// SPDX-License-Identifier: GPL-2.0

//! What `reg` means in each family, and which outputs are taken.

use super::{order, properties::SOURCES, reader::Reader, Node, Refused};
use crate::model::{
    board::{Channel, Kind, OutputSet},
    config::Config,
    lp50xx::OUTPUTS_PER_MODULE,
    lp586x::SINKS,
};

/// The outputs of the largest LP50xx, and so the highest number that a tree can mean as one.
const LP50XX_OUTPUTS: usize = 36;

/// The outputs of one chip. To try a node, claim on a copy.
#[derive(Clone, Copy)]
pub(super) struct Outputs<'a> {
    part: &'a str,
    config: &'a Config,
    claimed: OutputSet,
    has_bank: bool,
    warned_of_numbering: bool,
}

impl<'a> Outputs<'a> {
    pub(super) fn new(part: &'a str, config: &'a Config) -> Self {
        Self {
            part,
            config,
            claimed: OutputSet::EMPTY,
            has_bank: false,
            warned_of_numbering: false,
        }
    }

    /// Checks that the part, which has `count` of `what`, has the one called `number`.
    fn exists<N: Node>(
        &self,
        node: &Reader<'_, N>,
        what: &str,
        number: u32,
        count: usize,
    ) -> Result<usize, Refused> {
        match usize::try_from(number) {
            Ok(number) if number < count => Ok(number),
            _ => node.refuse(format_args!(
                "{what} {number} does not exist: {} has {what}s 0-{}",
                self.part,
                count.saturating_sub(1)
            )),
        }
    }

    fn claim<N: Node>(&mut self, node: &Reader<'_, N>, output: usize) -> Result<u8, Refused> {
        if self.claimed.contains(output) {
            let what = self.config.matrix().map_or("output", |_| "dot");
            return node.refuse(format_args!(
                "{what} {output} is claimed twice: it can belong to one LED only"
            ));
        }
        self.claimed.insert(output);
        Ok(output as u8)
    }

    /// Claims the output or dot of a single-colour LED.
    pub(super) fn claim_single<N: Node>(&mut self, node: &Reader<'_, N>) -> Result<u8, Refused> {
        // A second cell may be meant as a second output.
        if node.exact_cells(c"reg", &mut [0]).is_none() {
            return Err(node.wrong_shape(c"reg", format_args!("one cell")));
        }
        self.claim_reg(node)
    }

    /// Claims the output or dot that is the `reg` of `node`.
    fn claim_reg<N: Node>(&mut self, node: &Reader<'_, N>) -> Result<u8, Refused> {
        let reg = node.wiring(c"reg", 0..=u32::MAX)?;
        let output = match self.config {
            Config::Lp50xx(chip) => {
                self.exists(node, "output", reg, chip.modules() * OUTPUTS_PER_MODULE)?
            }
            Config::Lp586x(chip) => {
                let dot = self.exists(node, "dot", reg, chip.dots())?;
                let line = dot / SINKS;
                let lines = chip.scan_lines.into();
                if line >= lines {
                    return node.refuse(format_args!(
                        "dot {dot} is on line {line}, which is not scanned: ti,scan-lines is {lines}"
                    ));
                }
                dot
            }
        };
        check_sources(node, |source| source == output)?;
        self.claim(node, output)
    }

    /// Claims the outputs of a multicolour LED. `ranks` has the `ti,order` of each of `sub_leds`.
    /// `channels` has one element for each, and ends up in `multi_index` order.
    pub(super) fn claim_multicolor<N: Node>(
        &mut self,
        node: &Reader<'_, N>,
        sub_leds: &[Reader<'_, N>],
        ranks: &[Option<u32>],
        channels: &mut [Channel],
    ) -> Result<Kind, Refused> {
        let Config::Lp50xx(chip) = self.config else {
            for (sub_led, channel) in sub_leds.iter().zip(channels.iter_mut()) {
                channel.output = self.claim_reg(sub_led)?;
            }
            check_sources(node, |dot| channels.iter().any(|c| dot == c.output.into()))?;
            return Ok(Kind::Multicolor);
        };

        let modules = self.read_modules(node, chip.modules())?;
        let first_output = modules.trailing_zeros() as usize * OUTPUTS_PER_MODULE;
        let banked = modules.count_ones() > 1;
        let in_modules = |output: usize| {
            output < LP50XX_OUTPUTS && modules & (1 << (output / OUTPUTS_PER_MODULE)) != 0
        };
        // It may repeat the modules, or list their outputs.
        let is_module = |module: usize| in_modules(module.saturating_mul(OUTPUTS_PER_MODULE));
        check_sources(node, |source| in_modules(source) || is_module(source))?;
        let numbered = sub_leds.iter().any(|sub_led| sub_led.has(c"reg"));

        let mut by_position = [None; OUTPUTS_PER_MODULE];
        for (index, (sub_led, channel)) in sub_leds.iter().zip(&mut *channels).enumerate() {
            let position = if numbered {
                self.read_position(sub_led)?
            } else {
                index
            };
            check_sources(sub_led, |source| {
                source == position || in_modules(source) && source % OUTPUTS_PER_MODULE == position
            })?;
            let output = self.claim(sub_led, first_output + position)?;
            channel.output = if banked { position as u8 } else { output };
            *by_position.get_mut(position).ok_or(Refused)? = Some(index);
        }
        order::by_output_and_rank(channels, by_position, ranks);
        if !banked {
            return Ok(Kind::Multicolor);
        }

        if core::mem::replace(&mut self.has_bank, true) {
            return node.refuse(format_args!(
                "reg makes a second bank, of {} modules: {} has one bank",
                modules.count_ones(),
                self.part
            ));
        }
        // The bank drives all of its modules' outputs, whether or not they have a sub-LED.
        let members = (0..chip.modules()).filter(|module| modules & (1 << module) != 0);
        for (nth, module) in members.enumerate() {
            for (position, sub_led) in by_position.iter().enumerate() {
                if nth != 0 || sub_led.is_none() {
                    self.claim(node, module * OUTPUTS_PER_MODULE + position)?;
                }
            }
        }
        Ok(Kind::Bank(modules))
    }

    /// The modules in the `reg` of an LP50xx multicolour LED, as a mask that is never empty.
    fn read_modules<N: Node>(&self, node: &Reader<'_, N>, count: usize) -> Result<u16, Refused> {
        let mut modules = 0;
        let mut room = [0; LP50XX_OUTPUTS / OUTPUTS_PER_MODULE];
        let cells = node.exact_cells(c"reg", &mut room);
        let Some(cells) = cells.filter(|cells| cells.len() <= count) else {
            return Err(node.wrong_shape(c"reg", format_args!("1 to {count} cells")));
        };
        for &cell in cells {
            let module = self.exists(node, "module", cell, count)?;
            if modules & (1 << module) != 0 {
                return node.refuse(format_args!(
                    "module {module} is claimed twice: a bank lists each module once"
                ));
            }
            modules |= 1 << module;
        }
        Ok(modules)
    }

    /// The position of an LP50xx sub-LED in its module.
    ///
    /// Older trees give a chip-wide output number, at times even one from another module.
    fn read_position<N: Node>(&mut self, node: &Reader<'_, N>) -> Result<usize, Refused> {
        let reg = node.wiring(c"reg", 0..=LP50XX_OUTPUTS as u32 - 1)? as usize;
        let position = reg % OUTPUTS_PER_MODULE;
        if position != reg && !core::mem::replace(&mut self.warned_of_numbering, true) {
            node.warn(format_args!(
                "reg {reg} is taken as {position}, and any like it modulo 3: a module has outputs 0-2"
            ));
        }
        Ok(position)
    }
}

/// Refuses a `led-sources` that names any output but those of the node, which `is_own` picks.
///
/// Vendors' trees name the output there, and use `reg` to count their LEDs.
fn check_sources<N: Node>(
    node: &Reader<'_, N>,
    is_own: impl Fn(usize) -> bool,
) -> Result<(), Refused> {
    let mut room = [0; LP50XX_OUTPUTS];
    let count = node.node.cells(SOURCES, &mut room);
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
