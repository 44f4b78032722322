// SPDX-License-Identifier: GPL-2.0

//! Models of the LP50xx and LP586x, and the C interface to them that `model.h` declares.
//!
//! This file has all of the unsafe code. The C side serialises every call on one mutex, which is
//! what makes the `&mut Chip` arguments exclusive.

#[forbid(unsafe_code)]
mod breach;
#[forbid(unsafe_code)]
mod chip;
#[forbid(unsafe_code)]
mod decimal;
#[forbid(unsafe_code)]
mod extremes;
#[forbid(unsafe_code)]
mod family;
#[forbid(unsafe_code)]
mod frames;
#[forbid(unsafe_code)]
mod light;
#[forbid(unsafe_code)]
mod lp50xx;
#[forbid(unsafe_code)]
mod lp586x;
#[forbid(unsafe_code)]
mod part;
#[forbid(unsafe_code)]
mod silicon;

pub use chip::{Chip, Pins, Port};
use core::{fmt, ptr, slice};
use family::Defect;
use kernel::alloc::KBox;
use silicon::Silicon;

/// A report. Matches `enum sim_view`.
#[repr(C)]
pub enum View {
    /// The `light` file.
    Light,
    /// The `lit` file.
    Lit,
    /// The `state` file.
    State,
    /// The `registers` file.
    Registers,
    /// `STATE lit=[...]`.
    Summary,
    /// The `extremes` file.
    Extremes,
    /// The `frames` file.
    Frames,
}

/// The condition of an LED. Matches `enum sim_led`.
#[repr(C)]
pub enum Led {
    /// No defect.
    Sound,
    /// An open circuit.
    Open,
    /// A short circuit.
    Short,
}

/// Fills a buffer with text, and fails when it is full.
struct Text<'a> {
    buffer: &'a mut [u8],
    used: usize,
}

impl fmt::Write for Text<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.used + text.len();
        let space = self.buffer.get_mut(self.used..end).ok_or(fmt::Error)?;
        space.copy_from_slice(text.as_bytes());
        self.used = end;
        Ok(())
    }
}

/// Makes an unpowered chip. Returns null for an unknown part, or without memory.
///
/// # Safety
///
/// `compatible` must point to `len` readable bytes.
#[no_mangle]
pub unsafe extern "C" fn sim_model_new(compatible: *const u8, len: usize) -> *mut Chip {
    // SAFETY: The caller vouches for the bytes.
    let compatible = unsafe { slice::from_raw_parts(compatible, len) };
    part::find(compatible)
        .and_then(|(name, kind)| Chip::new(name, kind).ok())
        .map_or(ptr::null_mut(), KBox::into_raw)
}

/// Frees a chip.
///
/// # Safety
///
/// `chip` must come from [`sim_model_new`], not be null, and not be used again.
#[no_mangle]
pub unsafe extern "C" fn sim_model_free(chip: *mut Chip) {
    // SAFETY: `chip` came from `KBox::into_raw`, and the caller gives it up.
    drop(unsafe { KBox::from_raw(chip) });
}

/// Returns how many I2C addresses the chip takes.
#[no_mangle]
pub extern "C" fn sim_model_pages(chip: &Chip) -> u32 {
    chip.pages() as u32
}

/// Returns the chip's first I2C broadcast address.
#[no_mangle]
pub extern "C" fn sim_model_broadcast(chip: &Chip) -> u32 {
    chip.broadcast().into()
}

/// Returns whether the chip acknowledges a read at its broadcast address.
#[no_mangle]
pub extern "C" fn sim_model_answers_broadcast(chip: &Chip) -> bool {
    chip.answers_broadcast()
}

/// Returns the register that the last message stopped at.
#[no_mangle]
pub extern "C" fn sim_model_pointer(chip: &Chip) -> u32 {
    chip.pointer() as u32
}

/// Gives the chip a set of traits, one bit each.
#[no_mangle]
pub extern "C" fn sim_model_set_silicon(chip: &mut Chip, traits: u32, now: u64) {
    chip.set_silicon(Silicon(traits), now);
}

/// Sets the pins. Returns whether that ended a VSYNC pulse.
#[no_mangle]
pub extern "C" fn sim_model_set_pins(chip: &mut Chip, pins: &Pins, now: u64) -> bool {
    chip.set_pins(pins, now)
}

/// Writes a burst.
///
/// # Safety
///
/// `data` must not be null, and must point to `len` readable bytes.
#[no_mangle]
pub unsafe extern "C" fn sim_model_write(
    chip: &mut Chip,
    port: Port,
    reg: u32,
    data: *const u8,
    len: usize,
    now: u64,
) {
    // SAFETY: The caller vouches for the bytes.
    let data = unsafe { slice::from_raw_parts(data, len) };
    chip.write(port, reg as usize, data, now);
}

/// Reads a burst, ANDing it into `data`.
///
/// # Safety
///
/// `data` must not be null, and must point to `len` initialised bytes that nothing else uses.
#[no_mangle]
pub unsafe extern "C" fn sim_model_read(
    chip: &mut Chip,
    port: Port,
    reg: u32,
    data: *mut u8,
    len: usize,
    now: u64,
) {
    // SAFETY: The caller vouches for the bytes.
    let data = unsafe { slice::from_raw_parts_mut(data, len) };
    chip.read(port, reg as usize, data, now);
}

/// Returns the text of an uncollected breach, or null, and sets `reg` to its register or to -1.
#[no_mangle]
pub extern "C" fn sim_model_take_breach(chip: &mut Chip, reg: &mut i32) -> *const u8 {
    chip.breaches().take().map_or(ptr::null(), |(text, at)| {
        *reg = at.map_or(-1, |at| at as i32);
        text.to_bytes_with_nul().as_ptr()
    })
}

/// Tells the chip that a fault has left the host unsure of its state.
#[no_mangle]
pub extern "C" fn sim_model_excuse(chip: &mut Chip) {
    chip.excuse();
}

/// Resets the chip behind the host's back.
#[no_mangle]
pub extern "C" fn sim_model_brownout(chip: &mut Chip, now: u64) {
    chip.brownout(now);
}

/// Makes each transfer time out after `ms`, until the chip shuts down. 0 ends the hang.
#[no_mangle]
pub extern "C" fn sim_model_set_hang(chip: &mut Chip, ms: u32) {
    chip.set_hang_ms(ms);
}

/// Returns how many milliseconds a transfer takes to time out, or 0 if the chip does not hang.
#[no_mangle]
pub extern "C" fn sim_model_hang(chip: &Chip) -> u32 {
    chip.hang_ms()
}

/// Fits an LED to a dot, if the chip has that dot.
#[no_mangle]
pub extern "C" fn sim_model_fit(chip: &mut Chip, dot: u32, now: u64) {
    chip.fit(dot as usize, now);
}

/// Breaks or mends an LED. Returns whether the chip can watch that dot.
#[no_mangle]
pub extern "C" fn sim_model_set_led(chip: &mut Chip, dot: u32, led: Led, now: u64) -> bool {
    let defect = match led {
        Led::Sound => None,
        Led::Open => Some(Defect::Open),
        Led::Short => Some(Defect::Short),
    };
    chip.set_defect(dot as usize, defect, now)
}

/// Zeroes the counters and forgets the past light.
#[no_mangle]
pub extern "C" fn sim_model_clear(chip: &mut Chip, now: u64) {
    chip.clear(now);
}

/// Starts or stops sampling the light after every byte.
#[no_mangle]
pub extern "C" fn sim_model_set_tracing(chip: &mut Chip, tracing: bool) {
    chip.set_tracing(tracing);
}

/// Lets the chip put off working out its light, or ends that.
#[no_mangle]
pub extern "C" fn sim_model_set_hurried(chip: &mut Chip, hurried: bool) {
    chip.set_hurried(hurried);
}

/// Returns whether the first `count` outputs are at these levels.
///
/// # Safety
///
/// `levels` must not be null, and must point to `count` readable numbers.
#[no_mangle]
pub unsafe extern "C" fn sim_model_shows(chip: &Chip, levels: *const u16, count: usize) -> bool {
    // SAFETY: The caller vouches for the numbers.
    chip.shows(unsafe { slice::from_raw_parts(levels, count) })
}

/// Writes a report, unterminated. Returns its length, or -1 if it does not fit.
///
/// # Safety
///
/// `buffer` must not be null, and must point to `size` initialised bytes that nothing else uses.
#[no_mangle]
pub unsafe extern "C" fn sim_model_show(
    chip: &mut Chip,
    view: View,
    buffer: *mut u8,
    size: usize,
    now: u64,
) -> i32 {
    // SAFETY: The caller vouches for the bytes.
    let buffer = unsafe { slice::from_raw_parts_mut(buffer, size) };
    let mut text = Text { buffer, used: 0 };
    chip.settle(now);
    let result = match view {
        View::Light => chip.show_light(&mut text),
        View::Lit => chip.show_lit(&mut text),
        View::State => chip.show_state(&mut text),
        View::Registers => chip.show_registers(&mut text),
        View::Summary => chip.show_summary(&mut text),
        View::Extremes => chip.show_extremes(&mut text),
        View::Frames => chip.show_frames(&mut text),
    };
    result.map_or(-1, |()| text.used as i32)
}
