// SPDX-License-Identifier: GPL-2.0

//! Waiting for a condition that is guarded by any lock.
//!
//! `CondVar` will not do: it cannot wait killably, counts its timeouts in jiffies, and needs one of
//! the `kernel` crate's locks.
//!
//! C header: [`include/linux/wait.h`](srctree/include/linux/wait.h)

use super::bindings;
use core::ops::ControlFlow;
use kernel::{error::to_result, prelude::*, types::Opaque};

/// Which signals end a wait.
#[derive(Clone, Copy)]
pub(crate) enum Signals {
    None,
    /// The wait fails with `EINTR`.
    Fatal,
    /// The wait fails with `ERESTARTSYS`, so the freezer can stop the task.
    Any,
}

/// Wakes the threads that wait for something to change.
///
/// # Invariants
///
/// `raw` is initialised.
///
/// # Examples
///
/// ```
/// use crate::abstractions::lock::IrqLock;
///
/// fn announce(is_ready: &IrqLock<bool>, event: &Event) {
///     is_ready.with(|is_ready| *is_ready = true);
///     event.notify();
/// }
///
/// fn wait(is_ready: &IrqLock<bool>, event: &Event) -> Result {
///     event.wait_until(Signals::Fatal, || {
///         if is_ready.with(|is_ready| *is_ready) {
///             ControlFlow::Break(())
///         } else {
///             ControlFlow::Continue(None)
///         }
///     })
/// }
/// ```
#[pin_data]
pub(crate) struct Event {
    #[pin]
    raw: Opaque<bindings::lp5xxx_event>,
}

// SAFETY: A wait queue is not tied to a thread.
unsafe impl Send for Event {}

// SAFETY: The wait queue has its own lock, and the count is atomic.
unsafe impl Sync for Event {}

impl Event {
    pub(crate) fn new() -> impl PinInit<Self> {
        // INVARIANT: `lp5xxx_event_init()` initialises it.
        pin_init!(Self {
            // SAFETY: `slot` may be written, and stays where it is.
            raw <- Opaque::ffi_init(|slot| unsafe { bindings::lp5xxx_event_init(slot) }),
        })
    }

    /// Has every waiter check its condition again. Not for interrupt context.
    pub(crate) fn notify(&self) {
        // SAFETY: `raw` is initialised, by the invariant.
        unsafe { bindings::lp5xxx_event_notify(self.raw.get()) };
    }

    /// Calls `check` until it breaks: at once, after each [`Self::notify`], and at any time that it
    /// continues with, in nanoseconds of `CLOCK_MONOTONIC`. `check` may sleep.
    pub(crate) fn wait_until<T>(
        &self,
        signals: Signals,
        mut check: impl FnMut() -> ControlFlow<T, Option<i64>>,
    ) -> Result<T> {
        let state = match signals {
            Signals::None => bindings::TASK_UNINTERRUPTIBLE,
            Signals::Fatal => bindings::TASK_UNINTERRUPTIBLE | bindings::TASK_WAKEKILL,
            Signals::Any => bindings::TASK_INTERRUPTIBLE,
        };
        loop {
            // Read before `check`, so that a notification during it ends the wait at once.
            // SAFETY: `raw` is initialised, by the invariant.
            let seen = unsafe { bindings::lp5xxx_event_count(self.raw.get()) };
            let deadline_ns = match check() {
                ControlFlow::Break(value) => return Ok(value),
                ControlFlow::Continue(deadline_ns) => deadline_ns.unwrap_or(i64::MAX),
            };
            // SAFETY: `raw` is initialised, and `state` is one that a task may sleep in.
            to_result(unsafe {
                bindings::lp5xxx_event_wait(self.raw.get(), seen, deadline_ns, state)
            })?;
        }
    }
}
