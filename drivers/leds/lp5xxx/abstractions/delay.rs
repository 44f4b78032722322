// SPDX-License-Identifier: GPL-2.0

//! A sleep with no slack.
//!
//! C header: [`include/linux/delay.h`](srctree/include/linux/delay.h)

use super::bindings;

/// Sleeps for `microseconds`. `fsleep()` would let the timer fire up to a quarter later.
pub(crate) fn sleep_exactly_us(microseconds: u16) {
    let (time, state) = (microseconds.into(), bindings::TASK_UNINTERRUPTIBLE);
    // SAFETY: The function takes any range whose end is not before its start.
    unsafe { bindings::usleep_range_state(time, time, state) };
}
