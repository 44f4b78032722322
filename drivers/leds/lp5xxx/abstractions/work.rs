// SPDX-License-Identifier: GPL-2.0

//! Work that runs at a given time, and can be cancelled.
//!
//! `kernel::workqueue` counts delays in jiffies, which may be 10 ms, and cannot move or cancel
//! work. This runs on the system's unbound queue, where an item that blocks delays no other.
//!
//! C headers: [`include/linux/workqueue.h`](srctree/include/linux/workqueue.h),
//! [`include/linux/hrtimer.h`](srctree/include/linux/hrtimer.h)

use super::{bindings, lease::Lease, lock::IrqLock};
use core::{mem::offset_of, ptr::NonNull};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    static_lock_class,
    sync::Arc,
    types::Opaque,
};

/// What has a [`Work`] among its fields.
pub(crate) trait Worker: Send + Sync + 'static {
    fn work(&self) -> &Work;
    fn run(&self);
}

#[derive(Clone, Copy)]
enum Gate {
    /// There is no [`Guard`].
    Closed,
    Open(NonNull<dyn Worker>),
    /// The [`Guard`] is being dropped, and waits for the work.
    Closing,
}

// SAFETY: The pointer stands for a `&dyn Worker`, and a `Worker` is `Sync`.
unsafe impl Send for Gate {}

/// A work item with a timer. Scheduling it does nothing unless it is [`Enabled`].
///
/// # Invariants
///
/// `raw` is initialised, and is only scheduled with `gate` locked and `Open`. Unless `gate` is
/// `Closed`, there is one [`Guard`], which keeps the `Worker` and so the `Work` alive. While `gate`
/// is `Closed`, neither the timer nor the work is pending or running.
///
/// # Examples
///
/// ```
/// fn run_at(dev: &Device<Bound>, worker: Arc<impl Worker>, time_ns: i64) -> Result {
///     let enabled = Enabled::new(dev, worker.clone())?;
///     worker.work().schedule_at(time_ns); // This has `worker.run()` called.
///     drop(enabled); // This cancels the call, or waits for it.
///     Ok(())
/// }
/// ```
#[pin_data]
pub(crate) struct Work {
    #[pin]
    raw: Opaque<bindings::lp5xxx_work>,
    #[pin]
    gate: IrqLock<Gate>,
}

// SAFETY: The workqueue and hrtimer functions may be called from any thread.
unsafe impl Send for Work {}

// SAFETY: Those functions do their own locking.
unsafe impl Sync for Work {}

impl Work {
    pub(crate) fn new() -> impl PinInit<Self> {
        // INVARIANT: `lp5xxx_work_init()` leaves the timer and the work idle.
        pin_init!(Self {
            // SAFETY: `slot` may be written and stays where it is, and it is in a `Work`, as the
            // callback needs.
            raw <- Opaque::ffi_init(|slot| unsafe {
                bindings::lp5xxx_work_init(slot, Some(Self::callback))
            }),
            gate <- IrqLock::new(Gate::Closed, c"work gate", static_lock_class!()),
        })
    }

    /// # Safety
    ///
    /// `work` must be the `work_struct` of a `Work`, and a worker thread must be running it.
    unsafe extern "C" fn callback(work: *mut bindings::work_struct) {
        let offset = offset_of!(Self, raw) + offset_of!(bindings::lp5xxx_work, work);
        // SAFETY: `work` is that far into a `Work`. It is running, so by the invariant a `Guard`
        // keeps the `Work` alive.
        let this = unsafe { &*work.byte_sub(offset).cast::<Self>() };
        if let Gate::Open(worker) = this.gate.with(|gate| *gate) {
            // SAFETY: The `Guard` holds the `Worker` until this callback has returned.
            unsafe { worker.as_ref() }.run();
        }
    }

    /// Runs the work at that time of `CLOCK_MONOTONIC`, or at once if that has passed. A time that
    /// was set before is forgotten. Never sleeps.
    pub(crate) fn schedule_at(&self, time_ns: i64) {
        self.gate.with(|gate| {
            if let Gate::Open(_) = gate {
                // SAFETY: `raw` is initialised, and the gate is locked and `Open`.
                unsafe { bindings::lp5xxx_work_schedule(self.raw.get(), time_ns) };
            }
        });
    }
}

/// Lets a [`Work`] run, until this is dropped or the device is unbound.
pub(crate) struct Enabled<T: Worker> {
    _lease: Lease<Guard<T>>,
}

impl<T: Worker> Enabled<T> {
    pub(crate) fn new(dev: &Device<Bound>, worker: Arc<T>) -> Result<Self> {
        let work = worker.work();
        work.gate.with(|gate| match gate {
            Gate::Closed => {
                *gate = Gate::Open(NonNull::from(&*worker));
                Ok(())
            }
            Gate::Open(_) | Gate::Closing => Err(EBUSY),
        })?;

        // INVARIANT: This is the only `Guard`, and `work` is borrowed from the `T` that it holds.
        let guard = Guard {
            work: work.into(),
            _worker: worker,
        };
        let _lease = Lease::new(dev, guard, c"work", static_lock_class!())?;
        Ok(Self { _lease })
    }
}

/// Dropping this cancels a [`Work`], waits for it and keeps it from being scheduled again.
///
/// # Invariants
///
/// `work` is valid for as long as `_worker` is held.
struct Guard<T> {
    work: NonNull<Work>,
    _worker: Arc<T>,
}

// SAFETY: This stands for an `Arc<T>` and a `&Work`, which are both `Send`.
unsafe impl<T: Worker> Send for Guard<T> {}

// SAFETY: A `&Guard` gives access to nothing.
unsafe impl<T: Worker> Sync for Guard<T> {}

impl<T> Drop for Guard<T> {
    fn drop(&mut self) {
        // SAFETY: By the invariant.
        let work = unsafe { self.work.as_ref() };
        work.gate.with(|gate| *gate = Gate::Closing);
        // SAFETY: `raw` is initialised.
        unsafe { bindings::lp5xxx_work_cancel(work.raw.get()) };
        // INVARIANT: The timer and the work have ended, and nothing could schedule them since the
        // gate was `Closing`.
        work.gate.with(|gate| *gate = Gate::Closed);
    }
}
