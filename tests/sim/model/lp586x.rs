// SPDX-License-Identifier: GPL-2.0

//! The LP586x matrix drivers, plain and T.

mod map;

use crate::breach::Breach;
use crate::family::{curve_name, Defect, Die, Family, Register};
use crate::frames::Picture;
use crate::light::{exponential, product, Output};
use crate::part::Grade;
use crate::silicon::Trait;
use core::fmt::{self, Write};
use core::ops::Range;
use kernel::prelude::*;
pub(crate) use map::SINKS;
use map::*;

const ENABLE_NS: u64 = 100_000;
/// The shortest low pulse of Chip_EN that a slow chip sees.
const SLOW_DISABLE_NS: u64 = 500_000;
/// The shortest low pulse of EN that a slow chip sees.
const SLOW_SHUTDOWN_NS: u64 = 1_000_000;
const VSYNC_NS: u64 = 200_000;
/// The bottom of a sink's specified range.
const MIN_SINK_UA: u32 = 100;
/// The current that TI recommends for the detection of shorts.
const DETECTION_UA: u32 = 500;

#[derive(Clone, Copy, Default)]
struct Dot {
    /// The PWM value on display, in 16 bits.
    shown: u16,
    fitted: bool,
    defect: Option<Defect>,
    /// What the comparators see, and since when.
    sensed: Option<Defect>,
    since: u64,
}

pub(crate) struct Lp586x {
    lines: usize,
    grade: &'static Grade,
    dots: KVec<Dot>,
    /// Under `split-sram`, the PWM registers of the width that is not selected.
    other_width: KVec<u8>,
    /// The value of CONFIG3 whose current and deghosting levels are in effect.
    analog: u8,
    /// When the wait after Chip_EN ends.
    ready_at: u64,
    /// When a slow chip has seen that Chip_EN is low.
    stopped_at: u64,
    /// When the frame that the last VSYNC pulse began ends.
    frame_end: u64,
    /// The state of the generator of junk.
    noise: u32,
    /// The light has not followed the PWM values on display yet.
    stale: bool,
}

/// The mode that a value of INITIAL selects.
fn mode_of(initial: u8) -> u8 {
    (((initial >> 1) & 3) + 1).min(3)
}

fn mode(die: &Die) -> u8 {
    mode_of(die.regs[INITIAL])
}

/// Fills SRAM with bytes that are neither 0 nor a reset value.
fn scramble(noise: &mut u32, sram: &mut [u8]) {
    for byte in sram {
        *noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        *byte = (*noise >> 24) as u8 | 1;
    }
}

fn pwm_ns(die: &Die) -> u32 {
    8000 << (die.regs[INITIAL] & 1)
}

fn blank_ns(die: &Die) -> u32 {
    1000 >> u8::from(die.bit(CONFIG1, SHORT_BLANK))
}

fn flag(die: &Die, block: usize, dot: usize) -> bool {
    let (reg, bit) = locate(block, dot);
    die.bit(reg, bit)
}

/// A defect's block of flags, and its bit in FAULT_STATE.
fn report(defect: Defect) -> (usize, u8) {
    match defect {
        Defect::Open => (LOD, 2),
        Defect::Short => (LSD, 1),
    }
}

fn removed(die: &Die, dot: usize) -> bool {
    die.bit(CONFIG2, LOD_REMOVAL) && flag(die, LOD, dot)
}

/// Applies the group and global levels to the PWM value of `dot`.
fn dimmed(die: &Die, dot: usize, pwm: u32) -> u32 {
    let (line, sink) = (dot / SINKS, dot % SINKS);
    let select = die.regs[GROUP_SELECT + 5 * line + sink / 4];
    let group = match usize::from((select >> (2 * (sink % 4))) & 3) {
        0 => None,
        group => Some(die.regs[GLOBAL + group]),
    };
    if die.silicon.has(Trait::Scale256) {
        (pwm * group.map_or(256, u32::from) * u32::from(die.regs[GLOBAL])) >> 16
    } else {
        product(pwm, group.unwrap_or(255), die.regs[GLOBAL])
    }
}

impl Lp586x {
    pub(crate) fn new(lines: usize, grade: &'static Grade) -> Result<Self> {
        Ok(Self {
            lines,
            grade,
            dots: KVec::from_elem(Dot::default(), lines * SINKS, GFP_KERNEL)?,
            other_width: KVec::from_elem(0, 2 * lines * SINKS, GFP_KERNEL)?,
            analog: 0,
            ready_at: 0,
            stopped_at: 0,
            frame_end: 0,
            noise: 1,
            stale: false,
        })
    }

    fn max_current_ua(&self, die: &Die) -> u32 {
        let currents = self.grade.currents;
        let rated = currents[usize::from((self.analog >> 1) & 7).min(currents.len() - 1)];
        if die.silicon.has(Trait::LowVcc) {
            rated.min(self.grade.low_vcc_ua)
        } else {
            rated
        }
    }

    fn sub_period_ns(&self, die: &Die) -> u32 {
        let shift = 2 * 125 * u32::from(die.bit(CONFIG1, PHASE_SHIFT));
        (pwm_ns(die) + blank_ns(die) + shift) * self.scan_lines(die)
    }

    /// A line's slot has 256 PWM clocks, so 16 bits take 256 sub-periods.
    fn frame_ns(&self, die: &Die) -> u32 {
        let sub_periods = if mode(die) == 3 { 256 } else { 1 };
        (self.sub_period_ns(die) * sub_periods).min(1_000_000_000 / 125)
    }

    /// Applies the analog settings that Mode 1 takes without a toggle of Chip_EN.
    fn apply_analog_in_mode_1(&mut self, die: &Die) {
        let waiting = if die.silicon.has(Trait::RangeAtEnable) {
            MAX_CURRENT
        } else {
            0
        };
        self.analog = (self.analog & waiting) | (die.regs[CONFIG3] & !waiting);
    }

    /// Follows a change of Chip_EN.
    fn switch(&mut self, die: &Die, on: bool) {
        let after = |wait| if die.bootloader { 0 } else { die.now + wait };
        if !on {
            self.stopped_at = after(SLOW_DISABLE_NS);
            return;
        }
        self.ready_at = after(ENABLE_NS);
        if die.now >= self.stopped_at || die.bootloader || !die.silicon.has(Trait::SlowEnable) {
            self.analog = die.regs[CONFIG3];
        }
    }

    /// Moves the stored PWM values to the display.
    fn latch(&mut self, die: &mut Die, dots: Range<usize>) {
        let wide = mode(die) == 3;
        for dot in dots {
            let value = if wide {
                u16::from_le_bytes([die.regs[PWM + 2 * dot], die.regs[PWM + 2 * dot + 1]])
            } else {
                u16::from(die.regs[PWM + dot]) * 257
            };
            if core::mem::replace(&mut self.dots[dot].shown, value) != value {
                self.update(die, dot..dot + 1);
            }
        }
    }

    /// As [`Self::latch`] for 8 bits, but leaves the light stale.
    fn latch_in_a_hurry(&mut self, die: &mut Die, dots: Range<usize>) {
        let values = &die.regs[PWM + dots.start..PWM + dots.end];
        let mut difference = 0;
        for (dot, &value) in self.dots[dots].iter_mut().zip(values) {
            difference |= dot.shown ^ (u16::from(value) * 257);
            dot.shown = u16::from(value) * 257;
        }
        self.stale |= difference != 0;
        die.light.changed |= difference != 0;
    }

    /// Raises the flag of a defect that has been sensed for long enough.
    fn settle_dot(&self, die: &mut Die, dot: usize) {
        let Dot { sensed, since, .. } = self.dots[dot];
        let Some(defect) = sensed else { return };
        let periods = if die.silicon.has(Trait::SlowDetect) {
            40
        } else {
            4
        };
        if die.now >= since + u64::from(periods * self.sub_period_ns(die)) {
            let (block, summary) = report(defect);
            let (reg, bit) = locate(block, dot);
            die.regs[reg] |= 1 << bit;
            die.regs[FAULT_STATE] |= summary;
            // LOD removal may have put it out.
            die.light.touch(dot);
        }
    }

    fn update(&mut self, die: &mut Die, dots: Range<usize>) {
        let scanned = if self.enabled(die) && die.vled {
            self.scan_lines(die) as usize * SINKS
        } else {
            0
        };
        let threshold = if mode(die) == 3 { 6400 } else { 25 * 257 };
        for index in dots {
            self.settle_dot(die, index);
            let peak_ua = self.max_current_ua(die)
                * u32::from(die.regs[COLOUR_CURRENT + index % 3])
                * u32::from(die.regs[DOT_CURRENT + index])
                / (127 * 255);
            let dot = &mut self.dots[index];
            let conducts = peak_ua >= MIN_SINK_UA || !die.silicon.has(Trait::SinkFloor);
            let mut level = 0;
            if dot.shown != 0 && conducts && index < scanned && flag(die, ON_OFF, index) {
                level = dimmed(die, index, dot.shown.into());
            }
            let duty = if die.bit(CONFIG1, EXPONENTIAL) {
                exponential(level)
            } else {
                level
            };
            die.light.set(index, level, duty, peak_ua);

            let compared = if die.silicon.has(Trait::ThresholdAfter) {
                duty
            } else {
                dot.shown.into()
            };
            let tested = level != 0 && peak_ua != 0 && compared >= threshold;
            let sees_opens = peak_ua >= DETECTION_UA || !die.silicon.has(Trait::OpenNeedsCurrent);
            let sensed = match dot.defect {
                _ if !tested => None,
                Some(Defect::Open) | None if !sees_opens => None,
                Some(Defect::Short) if peak_ua <= DETECTION_UA || removed(die, index) => None,
                None if !dot.fitted => Some(Defect::Open),
                defect => defect,
            };
            if dot.sensed != sensed {
                dot.sensed = sensed;
                dot.since = die.now;
            }
        }
    }

    fn clear(&mut self, die: &mut Die, defect: Defect) {
        let (block, summary) = report(defect);
        die.regs[block..block + 3 * self.lines].fill(0);
        die.regs[FAULT_STATE] &= !summary;
        for dot in self.dots.iter_mut().filter(|d| d.sensed == Some(defect)) {
            dot.since = die.now;
        }
        if die.bit(CONFIG2, LOD_REMOVAL) {
            self.refresh(die);
        }
    }

    /// Records the breaches that lie in the value or the moment of a write.
    fn check(&self, die: &mut Die, reg: usize, value: u8) {
        let breach = match reg {
            INITIAL if self.lines == 1 => return,
            INITIAL if !(1..=self.lines).contains(&usize::from(value >> 3)) => Breach::LineCount,
            CONFIG3 if usize::from((value >> 1) & 7) >= self.grade.currents.len() => {
                Breach::ReservedCurrent
            }
            PWM.. if die.vsync && mode(die) != 1 && !die.bootloader => Breach::WriteDuringVsync,
            _ => return,
        };
        die.breach(breach, reg);
    }
}

impl Family for Lp586x {
    fn broadcast(&self) -> u8 {
        0x54
    }

    fn register(&self, reg: usize) -> Option<Register> {
        register(self.lines, reg)
    }

    fn reset_register(&self) -> usize {
        RESET
    }

    fn enabled(&self, die: &Die) -> bool {
        die.bit(CHIP_EN, 0)
    }

    fn reset(&mut self, die: &mut Die) {
        for dot in self.dots.iter_mut() {
            dot.shown = 0;
            dot.sensed = None;
        }
        if die.silicon.has(Trait::Config3Is57) {
            die.regs[CONFIG3] = 0x57;
        }
        if die.silicon.has(Trait::SramNoise) {
            let count = self.dots.len();
            scramble(&mut self.noise, &mut die.regs[DOT_CURRENT..][..count]);
            scramble(&mut self.noise, &mut die.regs[PWM..][..2 * count]);
        }
        if die.silicon.has(Trait::SplitSram) {
            scramble(&mut self.noise, &mut self.other_width);
        }
        self.analog = die.regs[CONFIG3];
        self.frame_end = 0;
        self.refresh(die);
    }

    fn written(&mut self, die: &mut Die, reg: usize, old: u8, value: u8) {
        self.check(die, reg, value);
        if reg == INITIAL && die.silicon.has(Trait::TMinLines) {
            die.regs[INITIAL] = ((value >> 3).max(self.grade.min_lines) << 3) | (value & 7);
        }
        let count = self.dots.len();
        let changes_width = reg == INITIAL && (mode_of(old) == 3) != (mode(die) == 3);
        if changes_width && die.silicon.has(Trait::SplitSram) {
            die.regs[PWM..][..2 * count].swap_with_slice(&mut self.other_width);
        }
        match reg {
            LOD_CLEAR if value == 0x0f => self.clear(die, Defect::Open),
            LSD_CLEAR if value == 0x0f => self.clear(die, Defect::Short),
            LOD_CLEAR | LSD_CLEAR => {}
            _ if old == die.regs[reg] => {}
            PWM.. if mode(die) == 1 && reg - PWM < count => {
                self.latch(die, reg - PWM..reg - PWM + 1);
            }
            PWM.. => {}
            DOT_CURRENT.. => self.update(die, reg - DOT_CURRENT..reg - DOT_CURRENT + 1),
            ON_OFF.. => self.update(die, dots_of(reg - ON_OFF, 8)),
            GROUP_SELECT.. => self.update(die, dots_of(reg - GROUP_SELECT, 4)),
            _ => {
                if reg == CHIP_EN {
                    self.switch(die, value != 0);
                }
                if mode(die) == 1 {
                    self.apply_analog_in_mode_1(die);
                }
                if reg == INITIAL && mode(die) == 1 {
                    self.latch(die, 0..count);
                }
                self.refresh(die);
            }
        }
    }

    fn refresh(&mut self, die: &mut Die) {
        self.update(die, 0..self.dots.len());
    }

    fn show_settings(&self, die: &Die, out: &mut dyn Write) -> fmt::Result {
        let bit = |reg, bit| u32::from(die.bit(reg, bit));
        let shorted = |line: &usize| die.regs[LSD + 3 * line..][..3] != [0; 3];
        let shorted_lines = (0..self.lines).filter(shorted).count() as u32;
        writeln!(out, "curve {}", curve_name(die.bit(CONFIG1, EXPONENTIAL)))?;
        for (key, value) in [
            ("mode", mode(die).into()),
            ("scan_lines", self.scan_lines(die)),
            ("pwm_hz", 1_000_000_000 / pwm_ns(die)),
            ("phase_shift", bit(CONFIG1, PHASE_SHIFT)),
            ("sink_delay", bit(CONFIG1, SINK_DELAY)),
            ("blank_ns", blank_ns(die)),
            ("sub_period_ns", self.sub_period_ns(die)),
            ("down_deghost", (self.analog >> 6).into()),
            ("up_deghost", ((self.analog >> 4) & 3).into()),
            ("up_deghost_enable", bit(CONFIG3, 0)),
            ("lod_removal", bit(CONFIG2, LOD_REMOVAL)),
            ("lsd_removal", bit(CONFIG2, LSD_REMOVAL)),
            (
                "lsd_removed_lines",
                bit(CONFIG2, LSD_REMOVAL) * shorted_lines,
            ),
            ("max_current_ua", self.max_current_ua(die)),
        ] {
            writeln!(out, "{key} {value}")?;
        }
        let [a, b, c] = [2, 4, 6].map(|shift| (die.regs[CONFIG2] >> shift) & 3);
        writeln!(out, "compensation {a} {b} {c}")
    }

    fn write_in_a_hurry(&mut self, die: &mut Die, first: usize, data: &[u8]) -> bool {
        let Some(dot) = first.checked_sub(PWM) else {
            return false;
        };
        let dots = dot..dot + data.len();
        let is_ready = self.enabled(die) && die.now >= self.ready_at && !die.vsync;
        if !is_ready || dots.end > self.dots.len() {
            return false;
        }
        die.regs[first..first + data.len()].copy_from_slice(data);
        if mode(die) == 1 {
            self.latch_in_a_hurry(die, dots);
        }
        true
    }

    fn shows(&self, die: &Die, levels: &[u16]) -> bool {
        if !self.stale {
            return die.light.shows(levels);
        }
        // The last dot is usually the last to change, which spares looking at the others.
        let last = levels.len().saturating_sub(1);
        if self.dots.get(last).map(|dot| dot.shown) != levels.get(last).copied() {
            return false;
        }
        let pairs = self.dots.iter().zip(levels);
        pairs.fold(0, |differs, (dot, level)| differs | (dot.shown ^ level)) == 0
    }

    fn admit(&self, die: &mut Die, reg: usize, write: bool) -> bool {
        if reg == CHIP_EN {
            return true;
        }
        let enabled = self.enabled(die);
        let admitted = enabled || !write || (reg == RESET && die.silicon.has(Trait::StandbyReset));
        if !die.excused {
            if !admitted {
                die.breach(Breach::Standby, reg);
            } else if enabled && die.now < self.ready_at && !die.bootloader {
                die.breach(Breach::EarlyAfterEnable, reg);
            }
        }
        admitted
    }

    fn answers_broadcast(&self, die: &Die) -> bool {
        !die.silicon.has(Trait::NoBroadcastRead)
    }

    fn shutdown_ns(&self, die: &Die) -> u64 {
        if die.silicon.has(Trait::SlowShutdown) {
            SLOW_SHUTDOWN_NS
        } else {
            0
        }
    }

    fn scan_lines(&self, die: &Die) -> u32 {
        u32::from(die.regs[INITIAL] >> 3).min(self.lines as u32)
    }

    fn settle(&mut self, die: &mut Die) {
        if core::mem::take(&mut self.stale) {
            // The change was noted when it happened.
            let changed = die.light.changed;
            self.refresh(die);
            die.light.changed = changed;
        }
        for dot in 0..self.dots.len() {
            self.settle_dot(die, dot);
        }
    }

    fn protected(&self, die: &Die, index: usize) -> Output {
        let mut output = die.light.outputs()[index];
        if removed(die, index) {
            output.duty = 0;
        }
        output
    }

    fn vsync(&mut self, die: &mut Die, rose: u64) -> Option<Picture> {
        if !self.enabled(die) || mode(die) == 1 {
            return None;
        }
        if die.now < rose + VSYNC_NS {
            die.breaches.record(Breach::ShortVsync, None);
            return None;
        }
        if rose != 0 && rose < self.frame_end && die.silicon.has(Trait::SlowVsync) {
            die.breaches.record(Breach::EarlyVsync, None);
            return None;
        }
        self.frame_end = rose + u64::from(self.frame_ns(die));
        if die.hurried && mode(die) == 2 {
            self.latch_in_a_hurry(die, 0..self.dots.len());
            return None;
        }
        self.latch(die, 0..self.dots.len());

        let leds = self.dots.iter().filter(|dot| dot.fitted);
        let picture = leds
            .map(|dot| (dot.shown, dot.shown))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        Some(picture.unwrap_or_default())
    }

    fn fit(&mut self, die: &mut Die, dot: usize) {
        if let Some(state) = self.dots.get_mut(dot) {
            state.fitted = true;
            self.update(die, dot..dot + 1);
        }
    }

    fn set_defect(&mut self, die: &mut Die, dot: usize, defect: Option<Defect>) -> bool {
        let Some(state) = self.dots.get_mut(dot) else {
            return false;
        };
        state.defect = defect;
        self.update(die, dot..dot + 1);
        true
    }
}
