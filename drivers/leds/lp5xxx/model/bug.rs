// SPDX-License-Identifier: GPL-2.0

//! For lookups that only a bug in the driver can fail.

pub(crate) trait OrBug<T> {
    /// The value. If there is none, a build with debug assertions panics with the caller's file and
    /// line. Any other build logs that place once and goes on with the default value, because a
    /// wrong light is better than a dead machine.
    #[track_caller]
    fn or_bug(self) -> T;
}

impl<T: Default> OrBug<T> for Option<T> {
    #[inline]
    fn or_bug(self) -> T {
        if self.is_none() {
            report();
        }
        self.unwrap_or_default()
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn report() {
    debug_assert!(false, "a value is out of range");

    #[cfg(not(test))]
    {
        use kernel::sync::atomic::{Atomic, Relaxed};

        // Two CPUs may both find this at 0, which costs only a second message.
        static HAS_WARNED: Atomic<u32> = Atomic::new(0);
        if HAS_WARNED.load(Relaxed) == 0 {
            HAS_WARNED.store(1, Relaxed);
            let place = core::panic::Location::caller();
            kernel::pr_warn!(
                "BUG: a value is out of range at {}:{}\n",
                place.file(),
                place.line()
            );
        }
    }
}
