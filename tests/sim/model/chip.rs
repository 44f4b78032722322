// SPDX-License-Identifier: GPL-2.0

//! A chip as the board sees it: pins, and bursts of register accesses.

mod report;

use crate::breach::{Breach, Breaches};
use crate::extremes::Extremes;
use crate::family::{Defect, Die, Family, Register};
use crate::frames::Frames;
use crate::light::Light;
use crate::lp50xx::Lp50xx;
use crate::lp586x::{Lp586x, SINKS};
use crate::part::Kind;
use crate::silicon::{Silicon, Trait};
use core::mem;
use kernel::prelude::*;

const PAGE: usize = 256;
const POWER_UP_NS: u64 = 500_000;

/// Who makes an access. Matches `enum sim_port`.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub enum Port {
    /// The host, over I2C.
    I2c,
    /// The host, over SPI.
    Spi,
    /// The bootloader, long ago.
    Bootloader,
}

/// The levels at a chip's pins. Matches `struct sim_pins`.
#[repr(C)]
pub struct Pins {
    /// VCC and VIO are both up.
    supplied: bool,
    enable: bool,
    vled: bool,
    vsync: bool,
    /// The bootloader set these levels.
    bootloader: bool,
    /// How often the line that drives VSYNC has risen.
    vsync_rises: u32,
}

#[derive(Default)]
struct Counters {
    changes: u64,
    messages: u64,
    vsyncs: u64,
    resets: u64,
    shutdowns: u64,
}

/// One simulated chip.
pub struct Chip {
    name: &'static str,
    family: KBox<dyn Family>,
    die: Die,
    powered: bool,
    /// When the chip will see that EN has fallen, if it has not seen that yet.
    shutdown_at: Option<u64>,
    /// How long a transfer takes to time out, or 0 if the chip does not hang.
    hang_ms: u32,
    /// When the wait after power-up ends.
    ready_at: u64,
    /// The register that the next byte goes to.
    pointer: usize,
    vsync_rose: Option<u64>,
    last_message: u64,
    last_change: u64,
    counters: Counters,
    extremes: Extremes,
    frames: Frames,
    /// The extremes are sampled after every byte.
    tracing: bool,
}

impl Chip {
    pub(crate) fn new(name: &'static str, kind: Kind) -> Result<KBox<Self>> {
        let (family, outputs, pages) = match kind {
            Kind::Lp50xx(modules, layout, pinout) => {
                let family = Lp50xx {
                    modules,
                    layout,
                    pinout,
                };
                let family = KBox::new(family, GFP_KERNEL)?;
                (family as KBox<dyn Family>, pinout.pins(modules), 1)
            }
            Kind::Lp586x(lines, grade) => {
                let family = KBox::new(Lp586x::new(lines, grade)?, GFP_KERNEL)?;
                (family as KBox<dyn Family>, SINKS * lines, 4)
            }
        };
        let mut chip = Self {
            name,
            family,
            die: Die {
                regs: KVec::from_elem(0, pages * PAGE, GFP_KERNEL)?,
                light: Light::new(outputs)?,
                breaches: Breaches::default(),
                silicon: Silicon::default(),
                now: 0,
                vled: false,
                vsync: false,
                bootloader: false,
                excused: false,
                hurried: false,
            },
            powered: false,
            shutdown_at: None,
            hang_ms: 0,
            ready_at: 0,
            pointer: 0,
            vsync_rose: None,
            last_message: 0,
            last_change: 0,
            counters: Counters::default(),
            extremes: Extremes::new(outputs)?,
            frames: Frames::new()?,
            tracing: false,
        };
        chip.reset();
        Ok(KBox::new(chip, GFP_KERNEL)?)
    }

    pub(crate) fn pages(&self) -> usize {
        self.die.regs.len() / PAGE
    }

    pub(crate) fn broadcast(&self) -> u8 {
        self.family.broadcast()
    }

    pub(crate) fn answers_broadcast(&self) -> bool {
        self.family.answers_broadcast(&self.die)
    }

    pub(crate) fn pointer(&self) -> usize {
        self.pointer
    }

    pub(crate) fn breaches(&mut self) -> &mut Breaches {
        &mut self.die.breaches
    }

    fn reset(&mut self) {
        for (reg, value) in self.die.regs.iter_mut().enumerate() {
            *value = match self.family.register(reg) {
                Some(Register::Stored { reset, .. }) => reset,
                _ => 0,
            };
        }
        self.family.reset(&mut self.die);
        self.sample();
    }

    /// Adds the present light to the extremes.
    fn sample(&mut self) {
        let lines = self.family.scan_lines(&self.die);
        for index in self.die.light.take_touched() {
            let output = self.family.protected(&self.die, index);
            self.extremes
                .note(index, output.duty, output.average_ua(lines));
        }
        self.extremes.note_total();
    }

    fn trace(&mut self) {
        if self.tracing {
            self.sample();
        }
    }

    pub(crate) fn set_tracing(&mut self, tracing: bool) {
        self.tracing = tracing;
        self.sample();
    }

    pub(crate) fn set_hurried(&mut self, hurried: bool) {
        self.die.hurried = hurried;
    }

    pub(crate) fn shows(&self, levels: &[u16]) -> bool {
        self.family.shows(&self.die, levels)
    }

    /// Runs `action` as one event at time `now`, and notes whether it changed the light.
    fn event<T>(&mut self, now: u64, bootloader: bool, action: impl FnOnce(&mut Self) -> T) -> T {
        self.die.now = now;
        self.die.bootloader = bootloader;
        if self.shutdown_at.is_some_and(|at| now >= at) {
            self.shut_down();
        }
        if self.tracing {
            // Time alone can put a dot out, through LOD removal.
            self.family.settle(&mut self.die);
            self.sample();
        }
        let result = action(self);
        self.trace();
        if mem::take(&mut self.die.light.changed) {
            self.last_change = now;
            self.counters.changes += u64::from(!bootloader);
        }
        result
    }

    pub(crate) fn set_silicon(&mut self, silicon: Silicon, now: u64) {
        self.event(now, true, |chip| {
            chip.family.settle(&mut chip.die);
            chip.die.silicon = silicon;
            chip.family.refresh(&mut chip.die);
        });
    }

    fn shut_down(&mut self) {
        self.powered = false;
        self.shutdown_at = None;
        self.hang_ms = 0;
        self.vsync_rose = None;
        self.die.excused = false;
        self.counters.shutdowns += 1;
        self.reset();
    }

    /// Follows EN, VCC and VIO.
    fn set_power(&mut self, pins: &Pins) {
        let now = self.die.now;
        let up = pins.supplied && pins.enable;
        if self.powered && (!up || self.shutdown_at.is_some()) {
            let delay = self.family.shutdown_ns(&self.die);
            if !pins.supplied || pins.bootloader || delay == 0 {
                self.shut_down();
            } else if pins.enable {
                self.shutdown_at = None;
                self.die.breaches.record(Breach::ShortEnLow, None);
            } else {
                self.shutdown_at.get_or_insert(now + delay);
            }
        }
        if up && !self.powered {
            self.powered = true;
            self.ready_at = if pins.bootloader {
                0
            } else {
                now + POWER_UP_NS
            };
            self.reset();
        }
    }

    /// Returns whether a VSYNC pulse has just ended.
    pub(crate) fn set_pins(&mut self, pins: &Pins, now: u64) -> bool {
        let pulsed = self.event(now, pins.bootloader, |chip| {
            chip.set_power(pins);
            if mem::replace(&mut chip.die.vled, pins.vled) != pins.vled {
                chip.family.refresh(&mut chip.die);
            }
            if mem::replace(&mut chip.die.vsync, pins.vsync) == pins.vsync || !chip.powered {
                return false;
            }
            if pins.vsync {
                chip.vsync_rose = Some(if pins.bootloader { 0 } else { now });
                return false;
            }
            let Some(rose) = chip.vsync_rose.take() else {
                return false;
            };
            let picture = chip.family.vsync(&mut chip.die, rose);
            // A line that merely started high has not pulsed.
            let pulsed = rose != 0;
            chip.counters.vsyncs += u64::from(pulsed);
            if let Some(picture) = picture.filter(|_| pulsed) {
                chip.frames.note(pins.vsync_rises, picture);
            }
            pulsed
        });
        self.sample();
        pulsed
    }

    /// Handles one message: calls `access` with each index and the register that it falls on.
    fn burst(
        &mut self,
        port: Port,
        first: usize,
        count: usize,
        mut access: impl FnMut(&mut Self, usize, usize),
    ) {
        self.pointer = first % self.die.regs.len();
        if port != Port::Bootloader {
            self.counters.messages += 1;
            if self.die.now < self.ready_at && !self.die.excused {
                self.die.breach(Breach::EarlyAfterPower, self.pointer);
            }
        }
        self.last_message = self.die.now;
        let span = if port == Port::I2c && !self.die.silicon.has(Trait::PageCarry) {
            PAGE
        } else {
            self.die.regs.len()
        };
        for index in 0..count {
            let reg = self.pointer;
            access(self, index, reg);
            if self.family.auto_increment(&self.die) {
                self.pointer = (reg & !(span - 1)) | ((reg + 1) & (span - 1));
            }
            if port == Port::I2c && self.pointer < reg && index + 1 < count {
                self.die.breach(Breach::PageCrossed, reg);
            }
        }
    }

    fn admit(&mut self, reg: usize, write: bool) -> Option<Register> {
        let register = self.family.register(reg);
        if register.is_none() {
            self.die.breach(Breach::NoRegister, reg);
        }
        register.filter(|_| self.family.admit(&mut self.die, reg, write))
    }

    fn write_one(&mut self, reg: usize, value: u8) {
        let (mask, reset, stored) = match self.admit(reg, true) {
            Some(Register::Stored { mask, reset }) => (mask, reset, true),
            Some(Register::Command { mask }) => (mask, 0, false),
            Some(Register::Status) => return self.die.breach(Breach::ReadOnly, reg),
            None => return,
        };
        let old = self.die.regs[reg];
        // The host may give a fixed field its documented value, or write back what it read.
        if (value ^ reset) & !mask != 0 && (value ^ old) & !mask != 0 {
            self.die.breach(Breach::ReservedBits, reg);
        }
        if reg == self.family.reset_register() {
            if value == 0xff {
                self.counters.resets += u64::from(!self.die.bootloader);
                self.reset();
            }
            return;
        }
        let value = (value & mask) | (old & !mask);
        if stored {
            self.die.regs[reg] = value;
        }
        self.family.written(&mut self.die, reg, old, value);
        if reg == 0 && self.family.enabled(&self.die) {
            self.die.excused = false;
        }
    }

    pub(crate) fn write(&mut self, port: Port, first: usize, data: &[u8], now: u64) {
        self.event(now, port == Port::Bootloader, |chip| {
            if chip.die.hurried && chip.family.write_in_a_hurry(&mut chip.die, first, data) {
                return chip.burst(port, first + data.len(), 0, |_, _, _| ());
            }
            chip.burst(port, first, data.len(), |chip, index, reg| {
                chip.write_one(reg, data[index]);
                chip.trace();
            });
        });
    }

    /// ANDs the registers into `data`, as an open-drain line does.
    pub(crate) fn read(&mut self, port: Port, first: usize, data: &mut [u8], now: u64) {
        let mut settled = false;
        self.event(now, false, |chip| {
            chip.burst(port, first, data.len(), |chip, index, reg| {
                let register = chip.admit(reg, false);
                if matches!(register, Some(Register::Status)) && !mem::replace(&mut settled, true) {
                    chip.family.settle(&mut chip.die);
                }
                data[index] &= register.map_or(0, |_| chip.die.regs[reg]);
            });
        });
    }

    /// Forgives standby and timing breaches until the host next sets Chip_EN.
    pub(crate) fn excuse(&mut self) {
        self.die.excused = true;
    }

    pub(crate) fn brownout(&mut self, now: u64) {
        self.event(now, false, Self::reset);
        self.excuse();
    }

    pub(crate) fn set_hang_ms(&mut self, ms: u32) {
        self.hang_ms = ms;
    }

    pub(crate) fn hang_ms(&self) -> u32 {
        self.hang_ms
    }

    pub(crate) fn fit(&mut self, dot: usize, now: u64) {
        self.event(now, true, |chip| chip.family.fit(&mut chip.die, dot));
    }

    pub(crate) fn set_defect(&mut self, dot: usize, defect: Option<Defect>, now: u64) -> bool {
        self.event(now, false, |chip| {
            chip.family.set_defect(&mut chip.die, dot, defect)
        })
    }

    pub(crate) fn clear(&mut self, now: u64) {
        self.settle(now);
        self.counters = Counters::default();
        self.die.light.forget_maxima();
        self.extremes.forget();
        self.frames.forget();
        self.sample();
    }

    /// Lets time pass, ahead of a report.
    pub(crate) fn settle(&mut self, now: u64) {
        self.event(now, false, |chip| chip.family.settle(&mut chip.die));
        self.sample();
    }
}
