// SPDX-License-Identifier: GPL-2.0

//! Sleeping, and waiting with a deadline.

use crate::abstractions::delay::sleep_range_us;
use kernel::{
    sync::{CondVar, CondVarTimeoutResult, Mutex, MutexGuard},
    time::{msecs_to_jiffies, Delta, Monotonic},
};

pub(crate) type Instant = kernel::time::Instant<Monotonic>;

pub(crate) fn sleep_us(microseconds: i64) {
    if let Ok(microseconds @ 1..) = u32::try_from(microseconds) {
        sleep_range_us(microseconds, microseconds / 4);
    }
}

pub(crate) fn in_ms(milliseconds: u32) -> Instant {
    Instant::now() + Delta::from_millis(milliseconds.into())
}

/// The milliseconds that are left until `deadline`, rounded up, unless it has passed.
pub(crate) fn ms_until(deadline: Instant) -> Option<u32> {
    let left = deadline - Instant::now();
    (left > Delta::ZERO).then(|| u32::try_from(left.as_millis() + 1).unwrap_or(u32::MAX))
}

/// Lets go of `mutex` until `changed` is notified, for `milliseconds` at most. May return early.
pub(crate) fn wait<'a, T>(
    changed: &CondVar,
    mutex: &'a Mutex<T>,
    mut guard: MutexGuard<'a, T>,
    milliseconds: u32,
) -> MutexGuard<'a, T> {
    match changed.wait_interruptible_timeout(&mut guard, msecs_to_jiffies(milliseconds)) {
        // The caller cannot give up, and would spin while the signal is pending.
        CondVarTimeoutResult::Signal { .. } => {
            drop(guard);
            sleep_us(200);
            mutex.lock()
        }
        _ => guard,
    }
}
