// SPDX-License-Identifier: GPL-2.0

//! 64-bit numbers in decimal. `core` prints them with a division that traps on 32-bit Arm.

use core::fmt::{self, Write};

pub(crate) struct Decimal(pub(crate) u64);

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Long division by ten, a byte at a time.
        let mut bytes = self.0.to_be_bytes();
        let mut digit = 0;
        for byte in &mut bytes {
            let part = (digit << 8) | u32::from(*byte);
            (*byte, digit) = ((part / 10) as u8, part % 10);
        }
        match u64::from_be_bytes(bytes) {
            0 => {}
            rest => Self(rest).fmt(f)?,
        }
        f.write_char(char::from(b'0' + digit as u8))
    }
}
