// SPDX-License-Identifier: GPL-2.0

//! The sequences that reset and configure a chip.
//!
//! No reset value is trusted: every register is written once, while the outputs are held dark. Until
//! then the chip holds its VSYNC line, since a pulse would show whatever a reset has left.

use super::link::Link;
use crate::{
    model::{
        family::RESET_KEY,
        shadow::{Shadow, REGISTERS},
    },
    time::sleep_us,
};
use kernel::prelude::*;

/// Resets a chip, which then is in standby. `is_enabled` says that Chip_EN is known to be set.
pub(super) fn reset(link: &mut Link, is_enabled: bool) -> Result {
    if link.protocol.standby_ignores_writes && !is_enabled {
        link.enable()?;
    }
    let result = link.command(link.protocol.reset_register, &[RESET_KEY]);
    // A write that reports a failure may still have arrived.
    sleep_us(link.protocol.reset_us);
    result
}

/// Resets a chip, and enables it with its outputs held dark.
pub(super) fn reset_to_blackout(link: &mut Link, shadow: &Shadow) -> Result {
    link.begin_write()?;
    reset(link, false)?;
    link.enable()?;
    let (field, dark) = link.protocol.blackout;
    link.command(
        field.register(),
        &[field.insert(shadow.get(field.register()), dark)],
    )
}

pub(super) fn mark_all_dirty(link: &Link, shadow: &mut Shadow) {
    for block in &link.protocol.writable {
        shadow.mark_dirty(block.clone());
    }
}

/// Sends all that is dirty but the end of the blackout.
pub(super) fn configure(link: &mut Link, shadow: &mut Shadow) -> Result {
    let (field, dark) = link.protocol.blackout;
    let wanted = shadow.field(field);
    shadow.set_field(field, dark);
    let result = link.send(shadow, 0..REGISTERS);
    shadow.set_field(field, wanted);
    result?;
    restart(link)
}

/// Sends everything again, to chips that cannot be asked whether they still hold it.
pub(super) fn refresh(link: &mut Link, shadow: &mut Shadow) -> Result {
    link.begin_write()?;
    link.enable()?;
    mark_all_dirty(link, shadow);
    // A chip that was reset stays dark until it is given its mode, so that comes last.
    if let Some(signature) = link.protocol.signature {
        link.send(shadow, signature.register() + 1..REGISTERS)?;
    }
    link.send(shadow, 0..REGISTERS)?;
    restart(link)
}

/// Applies the settings that wait for Chip_EN to be set (SNVSCE2B 7.3.2.1).
pub(super) fn restart(link: &mut Link) -> Result {
    let Some(restart_us) = link.protocol.restart_us else {
        return Ok(());
    };
    link.begin_write()?;
    link.disable()?;
    sleep_us(restart_us);
    link.enable()
}
