// SPDX-License-Identifier: GPL-2.0

//! Reads a chip, to learn whether it still holds what it was sent.

use super::Chip;
use crate::{
    bus::Reads,
    model::{bug::OrBug, image::Image},
};
use core::ops::Range;
use kernel::prelude::*;

/// The most registers that one poll compares. All of an LP5860's would take 12 ms on I2C.
const POLL_SLICE: usize = 32;

#[inline(never)] // Keeps the copy off the caller's stack.
pub(crate) fn copy_image(image: &Image) -> Result<KBox<Image>> {
    Ok(KBox::new(image.clone(), GFP_KERNEL)?)
}

impl Chip {
    pub(crate) fn read(&mut self, first: usize, values: &mut [u8]) -> Result {
        self.link.read(first, values)
    }

    pub(crate) fn read_byte(&mut self, register: usize) -> Result<u8> {
        self.link.read_byte(register)
    }

    /// Reads every register that can be read.
    pub(crate) fn read_all(&mut self) -> Result<KBox<Image>> {
        let mut image = copy_image(&Image::ZERO)?;
        for block in &self.protocol.readable {
            self.link
                .read(block.start, image.values_mut(block.clone()))?;
        }
        Ok(image)
    }

    pub(crate) fn is_enabled(&mut self) -> Result<bool> {
        let enable = self.protocol.enable;
        Ok(self.read_byte(enable.register)? == enable.value)
    }

    pub(super) fn has_signature(&mut self) -> Result<bool> {
        let Some(field) = self.protocol.signature else {
            return Ok(true);
        };
        let byte = self.read_byte(field.register())?;
        Ok(byte != 0 && field.extract(byte) == self.shadow.field(field))
    }

    /// Whether a running chip still answers as one. On SPI, a chip that has gone gives no error.
    pub(crate) fn is_present(&mut self) -> Result<bool> {
        Ok(self.is_enabled()? && self.has_signature()?)
    }

    /// Reads all registers of a powered chip that other software may have written. Returns `None`
    /// if the chip is not enabled.
    pub(crate) fn read_if_running(&mut self) -> Result<Option<KBox<Image>>> {
        match self.is_enabled() {
            Ok(true) => {}
            Ok(false) => return Ok(None),
            // It is unconfirmed that every part answers a read at its broadcast address.
            Err(_) if self.link.bus().reads() != Reads::OneChip => return Ok(None),
            Err(error) => return Err(error),
        }
        if let Some(bit) = self.protocol.auto_increment {
            let byte = self.read_byte(bit.register())?;
            self.write_unseen(bit.register(), &[bit.insert(byte, 1)])?;
        }
        self.link.detect_truncation(&self.protocol)?;
        let image = self.read_all()?;
        // An SPI chip that has dropped out meanwhile would have read as all ones or all zeros.
        self.is_enabled()?.then_some(Some(image)).ok_or(EIO)
    }

    /// Whether a writable register that reads as `found` differs from the shadow.
    pub(crate) fn differs(&self, register: usize, found: u8) -> bool {
        (found ^ self.shadow.get(register)) & self.config.family().readback_mask(register) != 0
    }

    /// Makes the next flush send the registers in which `found` differs from the shadow.
    pub(super) fn adopt(&mut self, found: &Image) {
        let is_exact = self.link.bus().reads() == Reads::OneChip;
        self.sequencer
            .adopt(&self.protocol, found, is_exact, &mut self.shadow);
    }

    /// Compares the next slice of a flushed chip's registers with the shadow. If any differs, mends
    /// the whole chip.
    pub(crate) fn verify(&mut self) -> Result {
        if self.is_write_only {
            return Ok(());
        }
        if !self.has_signature()? {
            self.note_reset();
            return self.flush();
        }

        let slice = self.next_slice();
        let mut found = [0; POLL_SLICE];
        let found = found.get_mut(..slice.len()).or_bug();
        self.read(slice.start, found)?;
        let mut pairs = slice.clone().zip(found);
        if pairs.any(|(register, found)| self.differs(register, *found)) {
            self.mend()?;
        }
        self.next_polled = slice.end;
        Ok(())
    }

    fn next_slice(&self) -> Range<usize> {
        let [first_block, ..] = &self.protocol.writable;
        let mut blocks = self.protocol.writable.iter();
        let (start, end) = match blocks.find(|block| block.end > self.next_polled) {
            Some(block) => (block.start.max(self.next_polled), block.end),
            None => (first_block.start, first_block.end),
        };
        start..end.min(start + POLL_SLICE)
    }

    /// Writes again whatever differs. The other outputs are not disturbed, unless the chip turns out
    /// to have been reset, in which case it is started afresh.
    fn mend(&mut self) -> Result {
        match self.read_if_running()? {
            Some(found) if !self.looks_reset(&found) => {
                self.incidents.repairs = self.incidents.repairs.wrapping_add(1);
                self.adopt(&found);
            }
            _ => self.note_reset(),
        }
        self.flush()
    }

    /// Whether other software has reset the chip and enabled it again.
    fn looks_reset(&self, found: &Image) -> bool {
        let family = self.config.family();
        let witnesses = || self.protocol.reset_witnesses.iter().cloned().flatten();
        witnesses().all(|register| found.get(register) == family.reset_value(register))
            && witnesses().any(|register| self.differs(register, found.get(register)))
    }
}
