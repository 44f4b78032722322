// SPDX-License-Identifier: GPL-2.0

//! An LP50xx in a device tree: its settings, and `reg` as a module or as an output.
//!
//! Here a module is three neighbouring output pins. Only on the LP5018DGS does that differ from the
//! modules of the registers.

use super::{Lp50xx, OUTPUTS_PER_MODULE};
use crate::{
    families::curve,
    fwnode::{
        apply_ranks, check_sources, properties::*, Binding, Claims, Connections, Multicolor,
        Places, Reader, Refused,
    },
    model::{
        board::{Channel, Kind},
        bug::OrBug,
        family::Family,
    },
};

/// The outputs of the largest LP50xx. A number from this on cannot be meant as an output.
const MOST_OUTPUTS: usize = 36;

impl Binding for Lp50xx {
    fn output_noun(&self) -> &'static str {
        "output"
    }

    fn max_sub_leds(&self) -> usize {
        OUTPUTS_PER_MODULE
    }

    fn check_places(&self, places: &Places<'_>) {
        places.on_chip(LP50XX_PROPERTIES);
        places.lacks(LP586X_PROPERTIES, "");
        places.lacks(SCANNING_PROPERTIES, "");
        places.lacks(&[GROUP], "");
        places.lacks(
            &[MICROAMP],
            "; use max-brightness, or the resistor on IREF, which sets the current",
        );
    }

    fn read_settings(&mut self, node: &Reader<'_>, _: Connections) {
        self.exponential = curve::is_exponential(node).unwrap_or(self.exponential);
        self.high_current = node.either(MAX_CURRENT, 25_500, 35_000);
        self.dithering = !node.flag(NO_DITHERING);
        self.power_save = !node.flag(NO_POWER_SAVE);
    }

    fn claim_multicolor(
        &self,
        claims: &mut Claims<'_>,
        led: &Multicolor<'_>,
        channels: &mut [Channel],
    ) -> Result<Kind, Refused> {
        let Multicolor {
            node,
            sub_leds,
            ranks,
        } = *led;
        let modules = read_modules(node, claims.part, self.outputs() / OUTPUTS_PER_MODULE)?;
        let first_output = modules.trailing_zeros() as usize * OUTPUTS_PER_MODULE;
        let banked = modules.count_ones() > 1;
        if banked && self.map.pins.is_some() {
            return node.refuse(format_args!(
                "reg makes a bank, which the pins of {} do not follow: name them in led-sources",
                claims.part
            ));
        }
        let in_modules = |output: usize| {
            output < MOST_OUTPUTS && modules & (1 << (output / OUTPUTS_PER_MODULE)) != 0
        };
        // The LED's own `led-sources` may repeat its modules, or list their outputs.
        let is_module = |module: usize| in_modules(module.saturating_mul(OUTPUTS_PER_MODULE));
        check_sources(node, &|source| in_modules(source) || is_module(source))?;
        let numbered = sub_leds.iter().any(|sub_led| sub_led.has(c"reg"));

        let mut by_position = [None; OUTPUTS_PER_MODULE];
        for (index, (sub_led, channel)) in sub_leds.iter().zip(&mut *channels).enumerate() {
            let position = if numbered {
                read_position(claims, sub_led)?
            } else {
                index
            };
            check_sources(sub_led, &|source| {
                source == position || in_modules(source) && source % OUTPUTS_PER_MODULE == position
            })?;
            let output = claims.claim(sub_led, first_output + position)?;
            channel.output = if banked { position as u8 } else { output };
            *by_position.get_mut(position).ok_or(Refused)? = Some(index);
        }
        by_output_and_rank(channels, by_position, ranks);
        if !banked {
            return Ok(Kind::Multicolor);
        }

        if !claims.claim_bank() {
            return node.refuse(format_args!(
                "reg makes a second bank, of {} modules: {} has one bank",
                modules.count_ones(),
                claims.part
            ));
        }
        // The bank drives all of its modules' outputs, whether or not they have a sub-LED.
        let members = (0..self.modules()).filter(|module| modules & (1 << module) != 0);
        for (nth, module) in members.enumerate() {
            for (position, sub_led) in by_position.iter().enumerate() {
                if nth != 0 || sub_led.is_none() {
                    claims.claim(node, module * OUTPUTS_PER_MODULE + position)?;
                }
            }
        }
        Ok(Kind::Bank(modules))
    }
}

/// The modules in the `reg` of a multicolour LED, as a mask that is never empty.
fn read_modules(node: &Reader<'_>, part: &str, count: usize) -> Result<u16, Refused> {
    let mut modules = 0;
    let mut room = [0; MOST_OUTPUTS / OUTPUTS_PER_MODULE];
    let cells = node.exact_cells(c"reg", &mut room);
    let Some(cells) = cells.filter(|cells| cells.len() <= count) else {
        return Err(node.wrong_shape(c"reg", format_args!("1 to {count} cells")));
    };
    for &cell in cells {
        let module = node.exists("module", cell, part, count)?;
        if modules & (1 << module) != 0 {
            return node.refuse(format_args!(
                "module {module} is claimed twice: a bank lists each module once"
            ));
        }
        modules |= 1 << module;
    }
    Ok(modules)
}

/// The position of a sub-LED in its module.
///
/// Older trees give a chip-wide output number, at times even one from another module.
fn read_position(claims: &mut Claims<'_>, node: &Reader<'_>) -> Result<usize, Refused> {
    let reg = node.wiring(c"reg", 0..=MOST_OUTPUTS as u32 - 1)? as usize;
    let position = reg % OUTPUTS_PER_MODULE;
    if position != reg && claims.note_old_numbering() {
        node.warn(format_args!(
            "reg {reg} is taken as {position}, and any like it modulo 3: a module has outputs 0-2"
        ));
    }
    Ok(position)
}

/// Sorts the `channels` of an LED by output, and then by the `ranks` of those that have a `ti,order`.
/// `by_position` has the index of the channel on each output of the module.
fn by_output_and_rank(
    channels: &mut [Channel],
    by_position: [Option<usize>; OUTPUTS_PER_MODULE],
    ranks: &[Option<u32>],
) {
    let mut indices = [0; OUTPUTS_PER_MODULE];
    for (place, index) in indices.iter_mut().zip(by_position.into_iter().flatten()) {
        *place = index;
    }
    apply_ranks(indices.get_mut(..channels.len()).or_bug(), ranks);

    let sorted = indices.map(|index| channels.get(index).copied().or_bug());
    for (channel, sorted) in channels.iter_mut().zip(sorted) {
        *channel = sorted;
    }
}
