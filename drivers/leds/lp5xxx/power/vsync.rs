// SPDX-License-Identifier: GPL-2.0

//! The VSYNC pin, on a line that several chips may share.
//!
//! A chip announces each message before it sends it, and asks for a pulse after the last. The line
//! is pulsed when no chip is between the two, so one pulse serves all that have gathered. A chip
//! waits for its pulse before it writes again, so none can keep the others waiting for long.
//!
//! A frame for several chips puts a [`Hold`] on the line, and then pulses it for all.

use crate::{
    abstractions::{
        delay::sleep_range_us,
        gpio::{LineId, Output, Properties},
        shared::{PerLine, Registry, Shared},
    },
    chip::lp586x::VSYNC_HIGH_US,
    time::{self, sleep_us, Instant},
};
use kernel::{
    device::Device,
    prelude::*,
    sync::{new_condvar, new_mutex, Arc, CondVar, Mutex},
    time::Delta,
};

pub(super) const PROPERTIES: Properties = [c"vsync-gpios", c"vsync-gpio"];

/// How long one message may hold up the other chips: ten times the longest at 100 kHz.
pub(crate) const PATIENCE_MS: u32 = 250;

/// How long a chip that has failed in the middle of a frame has to mend it: two retries.
const GRACE_MS: u32 = 50;

/// The longest sleep towards the next frame, since a sleep may be a quarter too long.
const NAP_US: i64 = 2000;

#[derive(Clone, Copy)]
enum Stage {
    Shown,
    /// It has part of a frame. The others wait for the rest until then.
    Writing(Instant),
    /// It waits for a pulse.
    Written,
}

/// What the line knows of one chip.
struct Seat {
    stage: Stage,
    /// The end of its grace, if it has failed since it last finished a frame.
    grace: Option<Instant>,
    /// When it counts as stuck, unless another message begins.
    patience: Instant,
    frame_us: u32,
}

impl Seat {
    fn writing_ms(&self) -> Option<u32> {
        match self.stage {
            Stage::Writing(deadline) => time::ms_until(deadline),
            _ => None,
        }
    }

    fn waits(&self) -> bool {
        matches!(self.stage, Stage::Written)
    }
}

struct State {
    pin: Output,
    is_low: bool,
    is_held: bool,
    last_rise: Option<Instant>,
    seats: KVec<Option<Seat>>,
}

impl State {
    fn seats(&self) -> impl Iterator<Item = &Seat> {
        self.seats.iter().flatten()
    }

    fn seat(&mut self, index: usize) -> Result<&mut Seat> {
        let seat = self.seats.get_mut(index).and_then(Option::as_mut);
        seat.ok_or(EINVAL)
    }

    fn lower(&mut self) -> Result {
        if !self.is_low {
            self.pin.drive(false)?;
            self.is_low = true;
        }
        Ok(())
    }

    /// How long a pulse must still wait for chips that are being written.
    fn writing_ms(&self) -> Option<u32> {
        self.seats()
            .fold(None, |most, seat| seat.writing_ms().max(most))
    }

    /// How long it is until every chip has shown the last frame for a whole PWM period.
    fn frame_left_us(&self) -> i64 {
        let frame_us = self.seats().fold(0, |most, seat| seat.frame_us.max(most));
        let left = |rise: Instant| Delta::from_micros(frame_us.into()) - rise.elapsed();
        self.last_rise.map_or(0, |rise| left(rise).as_micros_ceil())
    }

    fn pulse(&mut self) -> Result {
        self.lower()?;
        self.is_low = false;
        let raised = self.pin.set(true);
        self.last_rise = Some(Instant::now());
        sleep_range_us(VSYNC_HIGH_US.into(), 0);
        self.pin.set(false)?;
        self.is_low = true;
        raised?;

        for seat in self.seats.iter_mut().flatten() {
            if seat.waits() {
                seat.stage = Stage::Shown;
            }
        }
        Ok(())
    }
}

#[pin_data]
struct Line {
    /// Held throughout a pulse.
    #[pin]
    state: Mutex<State>,
    #[pin]
    changed: CondVar,
}

static LINES: Registry<Line> = Registry::new();

impl PerLine for Line {
    fn make(dev: &Device) -> Result<Arc<Self>> {
        let state = State {
            pin: Output::get_optional(dev, c"vsync")?.ok_or(ENOENT)?,
            is_low: false,
            is_held: false,
            last_rise: None,
            seats: KVec::new(),
        };
        let line = pin_init!(Line {
            state <- new_mutex!(state, "vsync"),
            changed <- new_condvar!("vsync"),
        });
        Arc::pin_init(line, GFP_KERNEL)
    }
}

impl Line {
    /// Pulses the line as soon as that is allowed, unless `is_done` comes true first.
    fn pulse_until(&self, is_done: impl Fn(&mut State) -> bool) -> Result {
        let mut state = self.state.lock();
        while !is_done(&mut state) {
            if let Some(milliseconds) = state.writing_ms() {
                state = time::wait(&self.changed, &self.state, state, milliseconds);
            } else if let left_us @ 1.. = state.frame_left_us() {
                drop(state);
                sleep_us(left_us.min(NAP_US));
                state = self.state.lock();
            } else {
                let result = state.pulse();
                self.changed.notify_all();
                return result;
            }
        }
        Ok(())
    }
}

/// One chip's seat on its VSYNC line.
pub(crate) struct Vsync {
    line: Shared<Line>,
    line_id: Option<LineId>,
    seat: usize,
}

impl Vsync {
    /// Fails with `ENOENT` if the device has no such line.
    pub(super) fn get(dev: &Device) -> Result<Arc<Self>> {
        let line_id = LineId::of(dev, PROPERTIES);
        let line = LINES.get(dev, line_id)?;

        let mut state = line.state.lock();
        state.pin.link_consumer(dev)?;
        let free = state.seats.iter().position(Option::is_none);
        let seat = free.unwrap_or(state.seats.len());
        if free.is_none() {
            state.seats.push(None, GFP_KERNEL)?;
        }
        *state.seats.get_mut(seat).ok_or(EINVAL)? = Some(Seat {
            stage: Stage::Shown,
            grace: None,
            patience: Instant::now(),
            frame_us: 0,
        });
        drop(state);
        Ok(Arc::new(
            Self {
                line,
                line_id,
                seat,
            },
            GFP_KERNEL,
        )?)
    }

    pub(crate) fn line_id(&self) -> Option<LineId> {
        self.line_id
    }

    /// Changes the chip's seat, and has those who wait look again.
    fn update(&self, change: impl FnOnce(&mut Seat)) {
        _ = self.line.state.lock().seat(self.seat).map(change);
        self.line.changed.notify_all();
    }

    /// Sets the least time that the chip needs between two pulses.
    pub(crate) fn set_frame_time(&self, frame_us: u32) {
        self.update(|seat| seat.frame_us = frame_us);
    }

    /// Makes the line a low output, whatever other software has made of it.
    pub(super) fn drive_low(&self) -> Result {
        let mut state = self.line.state.lock();
        state.is_low = false;
        state.lower()
    }

    /// Returns when the line is low, and keeps it so for one message to the chip.
    pub(crate) fn announce(&self) -> Result {
        let mut state = self.line.state.lock();
        state.lower()?;
        let seat = state.seat(self.seat)?;
        seat.patience = time::in_ms(PATIENCE_MS);
        seat.stage = Stage::Writing(seat.patience);
        Ok(())
    }

    /// Notes that the chip is being read, and so is not stuck yet.
    pub(crate) fn note_read(&self) {
        if let Ok(seat) = self.line.state.lock().seat(self.seat) {
            seat.patience = time::in_ms(PATIENCE_MS);
        }
    }

    /// Notes that the chip could not be sent the rest of its frame.
    pub(crate) fn fail(&self) {
        self.update(|seat| {
            if let Stage::Writing(_) = seat.stage {
                seat.stage = Stage::Writing(*seat.grace.get_or_insert(time::in_ms(GRACE_MS)));
            }
        });
    }

    /// Notes that the chip has nothing to show.
    pub(crate) fn withdraw(&self) {
        self.update(|seat| (seat.stage, seat.grace) = (Stage::Shown, None));
    }

    /// How long it is until the chip's last message counts as stuck.
    pub(crate) fn patience_ms(&self) -> Option<u32> {
        time::ms_until(self.line.state.lock().seat(self.seat).ok()?.patience)
    }

    /// Returns when the chip shows what it has been sent, or a [`Hold`] is going to see to that.
    pub(crate) fn show(&self) -> Result {
        self.show_unless(|state| state.is_held)
    }

    /// Returns when the chip shows what it has been sent, even if that splits a frame of several.
    pub(crate) fn show_now(&self) -> Result {
        self.show_unless(|_| false)
    }

    fn show_unless(&self, is_put_off: fn(&State) -> bool) -> Result {
        self.update(|seat| {
            if !matches!(seat.stage, Stage::Shown) {
                (seat.stage, seat.grace) = (Stage::Written, None);
            }
        });
        self.line.pulse_until(|state| {
            is_put_off(state) || !state.seat(self.seat).is_ok_and(|seat| seat.waits())
        })
    }

    /// Puts off the line's pulses. One caller at a time may do this.
    pub(crate) fn hold(&self) -> Hold<'_> {
        self.line.state.lock().is_held = true;
        self.line.changed.notify_all();
        Hold(&self.line)
    }
}

/// Keeps the chips on a line from pulsing it.
#[must_use]
pub(crate) struct Hold<'a>(&'a Line);

impl Hold<'_> {
    /// Ends the hold with one pulse for all chips that wait, if any does.
    pub(crate) fn show(self) -> Result {
        self.0.state.lock().is_held = false;
        self.0.pulse_until(|state| !state.seats().any(Seat::waits))
    }
}

impl Drop for Vsync {
    fn drop(&mut self) {
        if let Some(seat) = self.line.state.lock().seats.get_mut(self.seat) {
            *seat = None;
        }
        self.line.changed.notify_all();
    }
}
