// SPDX-License-Identifier: GPL-2.0

//! Reads the numbers that are written to a chip's text files.

use crate::leds::LedSet;
use core::{fmt, ops::RangeInclusive};
use kernel::prelude::*;

/// For each chip, in an interval of its rate limit.
const REFUSALS_LOGGED: u8 = 10;

/// The numbers that a file takes.
pub(crate) struct Accepted {
    pub(crate) range: RangeInclusive<u32>,
    /// 0 is taken too, to switch something off.
    pub(crate) or_zero: bool,
}

impl Accepted {
    pub(crate) const fn range(range: RangeInclusive<u32>) -> Self {
        Self {
            range,
            or_zero: false,
        }
    }

    fn contains(&self, number: u32) -> bool {
        self.range.contains(&number) || self.or_zero && number == 0
    }
}

impl fmt::Display for Accepted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.or_zero {
            f.write_str("0 or ")?;
        }
        write!(f, "{}", self.range.start())?;
        if self.range.start() != self.range.end() {
            write!(f, "-{}", self.range.end())?;
        }
        Ok(())
    }
}

/// The decimal number in `text`, if it is `accepted`. Otherwise the log says why not.
pub(crate) fn parse(leds: &LedSet, file: &CStr, text: &[u8], accepted: Accepted) -> Result<u32> {
    let number = core::str::from_utf8(text)
        .ok()
        .and_then(|text| text.parse().ok());
    if let Some(number) = number.filter(|&number| accepted.contains(number)) {
        return Ok(number);
    }
    if leds.refusal_log.with(|log| log.allows(REFUSALS_LOGGED)) {
        let shown = text.get(..32).unwrap_or(text).escape_ascii();
        dev_err!(
            leds.controller.dev,
            "{}: {}\n",
            file,
            format_args!("\"{shown}\" is refused: it must be {accepted}")
        );
    }
    Err(EINVAL)
}
