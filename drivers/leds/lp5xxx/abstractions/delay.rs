// SPDX-License-Identifier: GPL-2.0

//! Short sleeps with a known slack. That of `fsleep()` is a quarter on some series, and on others
//! as much again as the sleep.
//!
//! C header: [`include/linux/delay.h`](srctree/include/linux/delay.h)

use super::bindings;

/// Sleeps for `microseconds`, and lets the timer fire up to `slack_us` later.
pub(crate) fn sleep_range_us(microseconds: u32, slack_us: u32) {
    let min = microseconds as usize;
    let max = microseconds.saturating_add(slack_us) as usize;
    // SAFETY: The function takes any range whose end is not before its start.
    unsafe { bindings::usleep_range_state(min, max, bindings::TASK_UNINTERRUPTIBLE) };
}
