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
    device::Device,
    prelude::*,
    static_lock_class,
    sync::{aref::ARef, new_mutex, Arc, Mutex},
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

/// One physical bus: an SPI controller, or an I2C adapter with all its multiplexers.
#[pin_data]
struct SharedBus {
    /// When a transfer to any of our chips last ended.
    #[pin]
    last_transfer: IrqLock<Instant>,
    #[pin]
    listeners: Mutex<KVec<Listener>>,
}

static BUSES: Registry<usize, SharedBus> = Registry::new();

/// A chip on its bus. It is among the bus's listeners until this is dropped.
struct Attachment {
    bus: Shared<usize, SharedBus>,
    listener: Option<Listener>,
}

impl Drop for Attachment {
    fn drop(&mut self) {
        let mut listeners = self.bus.listeners.lock();
        listeners.retain(|listener| Some(*listener) != self.listener);
    }
}

/// One chip's view of its bus.
#[pin_data]
pub(crate) struct BusProgress {
    dev: ARef<Device>,
    attachment: Attachment,
    /// When the chip's transfer began, if it is in one.
    #[pin]
    busy_since: IrqLock<Option<Instant>>,
}

impl BusProgress {
    /// `bus_id` is the same for all devices on one physical bus.
    pub(super) fn new(
        dev: &Device,
        bus_id: usize,
        listener: Option<Listener>,
    ) -> Result<Arc<Self>> {
        let bus = BUSES.get(Some(bus_id), || {
            let bus = pin_init!(SharedBus {
                last_transfer <- IrqLock::new(Instant::BOOT, c"last transfer", static_lock_class!()),
                listeners <- new_mutex!(KVec::new(), "listeners"),
            });
            Arc::pin_init(bus, GFP_KERNEL)
        })?;
        if let Some(listener) = listener {
            bus.listeners.lock().push(listener, GFP_KERNEL)?;
        }
        let attachment = Attachment { bus, listener };
        let this = pin_init!(Self {
            dev: dev.into(),
            attachment,
            busy_since <- IrqLock::new(None, c"busy since", static_lock_class!()),
        });
        Arc::pin_init(this, GFP_KERNEL)
    }

    pub(crate) fn device(&self) -> &Device {
        &self.dev
    }

    /// The address of another bound node whose writes can reach the same chip as this one's.
    pub(super) fn overlapping_address(&self) -> Option<u16> {
        let own = self.attachment.listener?;
        let listeners = self.attachment.bus.listeners.lock();
        let other = listeners
            .iter()
            .find(|&other| *other != own && own.overlaps(other))?;
        Some(other.address)
    }

    /// Runs `operation`, and counts the chip as waiting meanwhile. The operation need not use this
    /// bus: a regulator, for example, may be stuck on another.
    pub(crate) fn watch<R>(&self, operation: impl FnOnce() -> R) -> R {
        let start = time::now();
        self.busy_since.with(|since| *since = Some(start));
        let result = operation();
        self.busy_since.with(|since| *since = None);
        result
    }

    /// As [`Self::watch`], for a transfer on this bus. Its end counts as progress for all chips on
    /// the bus.
    pub(super) fn transfer<R>(&self, transfer: impl FnOnce() -> R) -> R {
        let result = self.watch(transfer);
        self.attachment
            .bus
            .last_transfer
            .with(|last| *last = time::now());
        result
    }

    /// Since when the chip has been waiting with no progress on its bus, if it is waiting.
    pub(crate) fn waiting_since(&self) -> Option<Instant> {
        let since = self.busy_since.with(|since| *since)?;
        Some(since.max(self.attachment.bus.last_transfer.with(|last| *last)))
    }
}
