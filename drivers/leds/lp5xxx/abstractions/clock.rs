// SPDX-License-Identifier: GPL-2.0

//! `CLOCK_MONOTONIC` as a plain number, which `kernel::time::Instant` does not give, and short
//! sleeps with a known slack. That of `fsleep()` differs between kernel series.
//!
//! C headers: [`include/linux/delay.h`](srctree/include/linux/delay.h),
//! [`include/linux/timekeeping.h`](srctree/include/linux/timekeeping.h)

use super::bindings;

/// The nanoseconds since boot, not counting system sleep.
pub(crate) fn monotonic_ns() -> i64 {
    // SAFETY: `ktime_get()` has no requirements outside NMI context.
    unsafe { bindings::ktime_get() }
}

/// Sleeps for `microseconds`, and lets the timer fire up to `slack_us` later.
pub(crate) fn sleep_range_us(microseconds: u32, slack_us: u32) {
    let min = microseconds as usize;
    let max = microseconds.saturating_add(slack_us) as usize;
    // SAFETY: `usleep_range()` takes any range whose end is not before its start.
    unsafe { bindings::lp5xxx_usleep_range(min, max) };
}
