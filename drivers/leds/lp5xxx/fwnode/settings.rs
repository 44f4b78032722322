// SPDX-License-Identifier: GPL-2.0

//! The properties of a chip's own node.

use super::{
    places::{self, Place},
    properties::*,
    reader::{Reader, IS_IGNORED},
    Log, Node, Refused, Severity,
};
use crate::model::{
    config::Config,
    current::COLOR_GROUPS,
    lp50xx::Lp50xx,
    lp586x::{Lp586x, Mode},
    part::Part,
};

/// `part` with the settings in `node`, on a board that does or does not give it VSYNC.
pub(crate) fn read_config<N: Node>(
    part: &Part,
    node: &N,
    has_vsync: bool,
    log: &dyn Log,
) -> Result<Config, Refused> {
    let node = Reader::new(node, log);
    places::check(&node, Place::Chip, part)?;
    let curve = node.word(CURVE, &["linear", "exponential"]);
    let exponential = |usual| curve.map_or(usual, |curve| curve == 1);

    let mut config = part.config;
    match &mut config {
        Config::Lp50xx(chip) => {
            chip.exponential = exponential(chip.exponential);
            read_lp50xx(chip, &node);
        }
        Config::Lp586x(chip) => {
            chip.exponential = exponential(chip.exponential);
            read_lp586x(chip, &node, has_vsync);
            if chip.scans() {
                read_scanning(chip, &node);
            }
        }
    }
    Ok(config)
}

fn read_lp50xx<N: Node>(chip: &mut Lp50xx, node: &Reader<'_, N>) {
    chip.high_current = node.either(MAX_CURRENT, 25_500, 35_000);
    chip.dithering = !node.flag(NO_DITHERING);
    chip.power_save = !node.flag(NO_POWER_SAVE);
}

fn read_lp586x<N: Node>(chip: &mut Lp586x, node: &Reader<'_, N>, has_vsync: bool) {
    chip.mode = match (has_vsync, node.either(PWM_BITS, 8, 16)) {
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
    if let Some(lines) = node.choice(SCAN_LINES, 1..=chip.lines) {
        chip.scan_lines = lines;
    }
    chip.slow_pwm = node.either(PWM_FREQUENCY, 125_000, 62_500);
    chip.phase_shift = node.flag(PHASE_SHIFT);

    match node.exact_cells(COMPENSATION, &mut [0; COLOR_GROUPS]) {
        Some(cells) if cells.len() == COLOR_GROUPS => {
            for (clocks, &cell) in chip.compensation.iter_mut().zip(cells) {
                *clocks = node.clamp(COMPENSATION, cell, 0..=3);
            }
        }
        _ if node.has(COMPENSATION) => {
            let wanted = format_args!("3 cells");
            node.malformed(Severity::Warning, COMPENSATION, wanted, IS_IGNORED);
        }
        _ => {}
    }
}

fn read_scanning<N: Node>(chip: &mut Lp586x, node: &Reader<'_, N>) {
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
