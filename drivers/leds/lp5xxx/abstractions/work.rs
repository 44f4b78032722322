// SPDX-License-Identifier: GPL-2.0

//! Delayed work that can be moved and cancelled.
//!
//! It runs on the system's unbound queue, where an item that blocks delays no other.
//!
//! C header: [`include/linux/workqueue.h`](srctree/include/linux/workqueue.h)

use super::{bindings, lease::Registration, lock::IrqLock};
use core::{
    cell::UnsafeCell,
    mem::offset_of,
    ptr::{self, NonNull},
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::Arc,
    types::Opaque,
};

#[derive(Clone, Copy, PartialEq)]
enum Gate {
    /// There is no [`Guard`].
    Closed,
    Open,
    /// The [`Guard`] is being dropped, and waits for the work.
    Closing,
}

/// A work item that is a field of the `T` on which it works.
///
/// Queueing it does nothing unless it has been enabled.
///
/// # Invariants
///
/// `work` is initialised, and is only queued with `gate` locked and `Open`. Unless `gate` is
/// `Closed`, there is one [`Guard`], and `owner` points to the `T` that it keeps alive and does not
/// change. While `gate` is `Closed`, the work is neither pending nor running.
#[pin_data]
pub(crate) struct Work<T> {
    #[pin]
    work: Opaque<bindings::delayed_work>,
    #[pin]
    gate: IrqLock<Gate>,
    owner: UnsafeCell<*const T>,
    run: fn(&T),
}

// SAFETY: The workqueue functions may be called from any thread. A `Work` does not own a `T`, and
// `enable` asks what is needed to use one from a worker.
unsafe impl<T> Send for Work<T> {}

// SAFETY: As for `Send`. The workqueue code does its own locking, and `gate` guards `owner`.
unsafe impl<T> Sync for Work<T> {}

impl<T: Send + Sync + 'static> Work<T> {
    pub(crate) fn new(run: fn(&T)) -> impl PinInit<Self> {
        // INVARIANT: The helper leaves the work initialised and idle.
        pin_init!(Self {
            // SAFETY: `slot` may be written and stays where it is, and it is in a `Work<T>`, as the
            // callback needs.
            work <- Opaque::ffi_init(|slot| unsafe {
                bindings::lp5xxx_work_init(slot, Some(Self::callback))
            }),
            gate <- IrqLock::new(Gate::Closed),
            owner: UnsafeCell::new(ptr::null()),
            run,
        })
    }

    /// # Safety
    ///
    /// `work` must be the `work_struct` of a `Work<T>`, and a worker must be running it.
    unsafe extern "C" fn callback(work: *mut bindings::work_struct) {
        let offset = offset_of!(Self, work) + offset_of!(bindings::delayed_work, work);
        // SAFETY: `work` is that far into a `Work<T>`. It is running, so by the invariant a
        // `Guard` keeps both it and `owner` alive.
        let (this, owner) = unsafe {
            let this = &*work.byte_sub(offset).cast::<Self>();
            (this, &**this.owner.get())
        };
        (this.run)(owner);
    }

    /// Lets the work that `select` finds in `owner` run, until the result is dropped or `dev` is
    /// unbound.
    pub(crate) fn enable(
        dev: &Device<Bound>,
        owner: Arc<T>,
        select: fn(&T) -> &Self,
    ) -> Result<Registration> {
        let this = select(&owner);
        this.gate.with(|gate| {
            if *gate != Gate::Closed {
                return Err(EBUSY);
            }
            // SAFETY: The gate is locked and `Closed`, so the work is idle and nothing else uses
            // `owner`. Whoever queues the work takes the lock first, so a worker sees the write.
            unsafe { this.owner.get().write(Arc::as_ptr(&owner)) };
            *gate = Gate::Open;
            Ok(())
        })?;

        // INVARIANT: This is the only `Guard`, and `this` is borrowed from the `T` that it holds.
        let guard = Guard {
            work: this.into(),
            _owner: owner,
        };
        Registration::new(dev, KBox::new(guard, GFP_KERNEL)?)
    }

    /// Runs the work in `delay_ms`, unless it is waiting to run already. Never sleeps.
    pub(crate) fn queue(&self, delay_ms: u32) {
        self.queue_if_open(delay_ms, false);
    }

    /// Runs the work in `delay_ms`, whenever it was due before. Never sleeps.
    pub(crate) fn requeue(&self, delay_ms: u32) {
        self.queue_if_open(delay_ms, true);
    }

    fn queue_if_open(&self, delay_ms: u32, replace: bool) {
        self.gate.with(|gate| {
            if *gate == Gate::Open {
                // SAFETY: The work is initialised, and the gate is locked and `Open`.
                unsafe { bindings::lp5xxx_work_queue(self.work.get(), delay_ms, replace) };
            }
        });
    }
}

/// Dropping this cancels a [`Work`], waits for it and keeps it from being queued again.
///
/// # Invariants
///
/// `work` is valid for as long as `_owner` is held.
struct Guard<T> {
    work: NonNull<Work<T>>,
    _owner: Arc<T>,
}

// SAFETY: This stands for an `Arc<T>` and a `&Work<T>`, which are both `Send`.
unsafe impl<T: Send + Sync> Send for Guard<T> {}

impl<T> Drop for Guard<T> {
    fn drop(&mut self) {
        // SAFETY: By the invariant.
        let work = unsafe { self.work.as_ref() };
        work.gate.with(|gate| *gate = Gate::Closing);
        // SAFETY: The work is initialised.
        unsafe { bindings::cancel_delayed_work_sync(work.work.get()) };
        // INVARIANT: The work has ended, and nothing could queue it since the gate was `Closing`.
        work.gate.with(|gate| *gate = Gate::Closed);
    }
}
