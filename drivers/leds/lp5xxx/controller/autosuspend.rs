// SPDX-License-Identifier: GPL-2.0

//! Keeps a chip's device active for runtime PM while the chip is lit or in use.

use crate::abstractions::{
    lock::IrqLock,
    runtime_pm::{self, Usage},
};
use kernel::{device::Device, prelude::*, static_lock_class, sync::aref::ARef};

enum Need {
    /// The owner of the turn is resuming the device.
    Resuming,
    Power {
        _usage: Usage,
    },
    /// The chip is dark, and runtime PM may suspend it.
    Nothing,
    /// Runtime PM has suspended the chip, which stays off for as long as its shadow is dark.
    Suspended,
}

#[pin_data]
pub(super) struct Autosuspend {
    dev: ARef<Device>,
    #[pin]
    need: IrqLock<Need>,
}

impl Autosuspend {
    pub(super) fn new(dev: ARef<Device>) -> impl PinInit<Self> {
        pin_init!(Self {
            dev,
            need <- IrqLock::new(Need::Nothing, c"autosuspend", static_lock_class!()),
        })
    }

    /// Returns the old state, so that any `Usage` in it is dropped outside the lock.
    fn replace(&self, need: Need) -> Need {
        self.need.with(|old| core::mem::replace(old, need))
    }

    pub(super) fn is_needed(&self) -> bool {
        self.need
            .with(|need| matches!(need, Need::Resuming | Need::Power { .. }))
    }

    pub(super) fn is_suspended(&self) -> bool {
        self.need.with(|need| matches!(need, Need::Suspended))
    }

    /// Resumes the device, for the owner of the turn.
    ///
    /// Resuming waits for any `runtime_suspend` callback, which may itself be waiting for the turn.
    /// To avoid that deadlock, `wake_waiters` makes the callback see [`Self::is_needed`] and give up.
    pub(super) fn acquire(&self, wake_waiters: impl FnOnce()) {
        if !self.is_needed() {
            self.replace(Need::Resuming);
            wake_waiters();
            let _usage = Usage::get(&self.dev);
            self.replace(Need::Power { _usage });
        }
    }

    /// Starts the autosuspend delay anew.
    pub(super) fn mark_busy(&self) {
        runtime_pm::mark_last_busy(&self.dev);
    }

    /// Undoes [`Self::acquire`].
    pub(super) fn release(&self) {
        self.replace(Need::Nothing);
    }

    pub(super) fn set_suspended(&self) {
        self.replace(Need::Suspended);
    }

    /// Notes that the device has been resumed. Returns true if the chip was suspended and the
    /// resume did not come from [`Self::acquire`], whose caller starts the chip itself.
    pub(super) fn set_resumed(&self) -> bool {
        self.need.with(|need| {
            let was_suspended = matches!(need, Need::Suspended);
            if was_suspended {
                *need = Need::Nothing;
            }
            was_suspended
        })
    }
}
