// SPDX-License-Identifier: GPL-2.0

//! An LP586x in a device tree: its settings, and `reg` as a dot.

use super::{
    current::{COLOR_GROUPS, RESET_MAXIMUM},
    limits,
    registers::SINKS,
    Lp586x, Mode, DIMMING_GROUPS,
};
use crate::{
    families::curve,
    fwnode::{
        check_sources, properties::*, Binding, Claims, Connections, Log, Multicolor, Places,
        Reader, Refused, Severity, COLORS, IS_IGNORED,
    },
    model::{
        board::{Channel, Kind},
        image::Image,
    },
};

impl Binding for Lp586x {
    fn output_noun(&self) -> &'static str {
        "dot"
    }

    fn usable_outputs(&self) -> usize {
        usize::from(self.scan_lines) * SINKS
    }

    fn max_sub_leds(&self) -> usize {
        COLORS
    }

    fn check_places(&self, places: &Places<'_>) {
        places.on_chip(LP586X_PROPERTIES);
        places.on_any_led(&[GROUP, MICROAMP]);
        places.lacks(&[MAX_CURRENT], "; use led-max-microamp");
        places.lacks(&[NO_DITHERING, NO_POWER_SAVE], "");
        if self.scans() {
            places.on_chip(SCANNING_PROPERTIES);
        } else {
            places.lacks(SCANNING_PROPERTIES, "");
        }
    }

    fn read_settings(&mut self, node: &Reader<'_>, connections: Connections) {
        // A chip that cannot be read may be reset unnoticed, and then uses its default current
        // range until its next restart. CC and DC values that were chosen for a lower range would
        // then give more current than the limits allow.
        if !connections.is_readable {
            self.lowest_range = RESET_MAXIMUM;
        }
        self.exponential = curve::is_exponential(node).unwrap_or(self.exponential);
        self.mode = match (connections.has_vsync, node.either(PWM_BITS, 8, 16)) {
            (false, false) => Mode::Instant8,
            (true, false) => Mode::Vsync8,
            (true, true) => Mode::Vsync16,
            (false, true) => {
                node.warn(format_args!(
                    "ti,pwm-bits 16 needs vsync-gpios: without VSYNC the limit is 8"
                ));
                Mode::Instant8
            }
        };
        if let Some(lines) = node.choice(SCAN_LINES, 1..=self.lines) {
            self.scan_lines = lines;
            if lines < self.sure_lines {
                node.warn(format_args!(
                "ti,scan-lines {lines} may not work on this part: its datasheet gives {} as the least",
                self.sure_lines
            ));
            }
        }
        self.budget_microamp = limits::read_budget(node);
        self.slow_pwm = node.either(PWM_FREQUENCY, 125_000, 62_500);
        self.phase_shift = node.flag(PHASE_SHIFT);

        match node.exact_cells(COMPENSATION, &mut [0; COLOR_GROUPS]) {
            Some(cells) if cells.len() == COLOR_GROUPS => {
                for (clocks, &cell) in self.compensation.iter_mut().zip(cells) {
                    *clocks = node.clamp(COMPENSATION, cell, 0..=3);
                }
            }
            _ if node.has(COMPENSATION) => {
                let wanted = format_args!("3 cells");
                node.malformed(Severity::Warning, COMPENSATION, wanted, IS_IGNORED);
            }
            _ => {}
        }

        if self.scans() {
            read_scanning(self, node);
        }
    }

    fn read_channel(&self, node: &Reader<'_>, part: &str, parent: &Channel) -> Channel {
        Channel {
            group: node
                .choice(GROUP, 1..=DIMMING_GROUPS)
                .unwrap_or(parent.group),
            max_microamp: limits::read(self, node, part, parent.max_microamp),
            ..*parent
        }
    }

    fn check_output(&self, node: &Reader<'_>, part: &str, number: u32) -> Result<usize, Refused> {
        let dot = node.exists("dot", number, part, self.dots())?;
        if dot >= self.usable_outputs() {
            return node.refuse(format_args!(
                "dot {dot} is on line {}, which is not scanned: ti,scan-lines is {}",
                dot / SINKS,
                self.scan_lines
            ));
        }
        Ok(dot)
    }

    /// Each sub-LED's `reg` is its dot. The LED's own `reg` is only a unit address.
    fn claim_multicolor(
        &self,
        claims: &mut Claims<'_>,
        led: &Multicolor<'_>,
        channels: &mut [Channel],
    ) -> Result<Kind, Refused> {
        for (sub_led, channel) in led.sub_leds.iter().zip(channels.iter_mut()) {
            channel.output = claims.claim_reg(sub_led)?;
        }
        let is_own = |dot: usize| channels.iter().any(|channel| dot == channel.output.into());
        check_sources(led.node, &is_own)?;
        Ok(Kind::Multicolor)
    }

    fn check_chip(&self, node: &Reader<'_>, image: &Image) {
        limits::check_budget(self, node, image);
    }

    fn check_led(
        &self,
        node: &Reader<'_>,
        sub_leds: &[Reader<'_>],
        channels: &[Channel],
        image: &Image,
    ) {
        for channel in channels {
            let has_dot = |sub_led: &&Reader<'_>| {
                let mut reg = [0];
                sub_led.cells(c"reg", &mut reg) != 0 && reg == [channel.output.into()]
            };
            let owner = sub_leds.iter().find(has_dot).unwrap_or(node);
            limits::check(self, owner, channel, image);
        }
    }

    fn check_signature(&self, byte: u8, log: &dyn Log) {
        let lines = self.scanned_lines(byte);
        if lines != self.scan_lines {
            let asked = self.scan_lines;
            log.log(
                Severity::Warning,
                format_args!("ti,scan-lines is {asked}, but the chip scans {lines}"),
            );
        }
    }
}

/// Reads the settings that only a part with several lines has.
fn read_scanning(chip: &mut Lp586x, node: &Reader<'_>) {
    chip.sink_delay = node.flag(SINK_DELAY);
    chip.short_blanking = node.either(BLANKING, 1000, 500);
    chip.lod_removal = node.flag(LOD_REMOVAL);
    chip.lsd_removal = node.flag(LSD_REMOVAL);

    if let Some(code) = node.word(DOWN_DEGHOST, &["off", "weak", "medium", "strong"]) {
        chip.down_deghost = code;
    }
    let clamps = &["off", "vled-2v", "vled-2.5v", "vled-3v", "gnd"];
    if let Some(index) = node.word(UP_DEGHOST, clamps) {
        chip.up_deghost = index.checked_sub(1);
    }
}
