// SPDX-License-Identifier: GPL-2.0

//! What the chips on one bus know of each other: whether the bus makes progress, and who listens
//! to a broadcast address.

use crate::{
    abstractions::lock::IrqLock,
    model::time::Instant,
    registry::{Registry, Shared},
    time,
};
use kernel::{
    prelude::*,
    static_lock_class,
    sync::{new_mutex, Arc, Mutex},
};

/// An I2C node of a chip that also answers `broadcast_address`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Listener {
    /// Which adapter, or which channel of a multiplexer.
    pub(super) adapter_id: usize,
    pub(super) broadcast_address: u16,
    pub(super) address: u16,
}

impl Listener {
    /// Whether one of the two nodes is at the address at which the other's chip listens too.
    fn overlaps(&self, other: &Self) -> bool {
        self.adapter_id == other.adapter_id
            && self.broadcast_address == other.broadcast_address
            && [self.address, other.address].contains(&self.broadcast_address)
    }
}

/// One set of wires: an SPI controller, or an I2C adapter with all its multiplexers.
#[pin_data]
struct Wires {
    /// When a transfer to any of our chips last ended.
    #[pin]
    last_transfer: IrqLock<Instant>,
    #[pin]
    listeners: Mutex<KVec<Listener>>,
}

static BUSES: Registry<usize, Wires> = Registry::new();

/// A chip on its wires. It is among their listeners until this is dropped.
struct Attachment {
    wires: Shared<usize, Wires>,
    listener: Option<Listener>,
}

impl Drop for Attachment {
    fn drop(&mut self) {
        let mut listeners = self.wires.listeners.lock();
        listeners.retain(|listener| Some(*listener) != self.listener);
    }
}

/// One chip's view of its bus.
#[pin_data]
pub(crate) struct Monitor {
    attachment: Attachment,
    /// When the chip's transfer began, if it is in one.
    #[pin]
    busy_since: IrqLock<Option<Instant>>,
}

impl Monitor {
    /// `bus_id` is the same for all devices on one set of wires.
    pub(super) fn new(bus_id: usize, listener: Option<Listener>) -> Result<Arc<Self>> {
        let wires = BUSES.get(Some(bus_id), || {
            let wires = pin_init!(Wires {
                last_transfer <- IrqLock::new(Instant::BOOT, c"last transfer", static_lock_class!()),
                listeners <- new_mutex!(KVec::new(), "listeners"),
            });
            Arc::pin_init(wires, GFP_KERNEL)
        })?;
        if let Some(listener) = listener {
            wires.listeners.lock().push(listener, GFP_KERNEL)?;
        }
        let attachment = Attachment { wires, listener };
        let this = pin_init!(Self {
            attachment,
            busy_since <- IrqLock::new(None, c"busy since", static_lock_class!()),
        });
        Arc::pin_init(this, GFP_KERNEL)
    }

    /// The address of another bound node whose writes can reach the same chip as this one's.
    pub(super) fn overlapping_address(&self) -> Option<u16> {
        let own = self.attachment.listener?;
        let listeners = self.attachment.wires.listeners.lock();
        let other = listeners
            .iter()
            .find(|&other| *other != own && own.overlaps(other))?;
        Some(other.address)
    }

    /// Runs `operation`, which may be held up by this bus or by another, as a regulator can be.
    pub(crate) fn watch<R>(&self, operation: impl FnOnce() -> R) -> R {
        let start = time::now();
        self.busy_since.with(|since| *since = Some(start));
        let result = operation();
        self.busy_since.with(|since| *since = None);
        result
    }

    /// As [`Self::watch`], for a transfer on this bus, whose end is progress for all chips on it.
    pub(super) fn transfer<R>(&self, transfer: impl FnOnce() -> R) -> R {
        let result = self.watch(transfer);
        self.attachment
            .wires
            .last_transfer
            .with(|last| *last = time::now());
        result
    }

    /// Since when the chip has been waiting with no progress on its bus, if it is waiting.
    pub(crate) fn waiting_since(&self) -> Option<Instant> {
        let since = self.busy_since.with(|since| *since)?;
        Some(since.max(self.attachment.wires.last_transfer.with(|last| *last)))
    }
}
