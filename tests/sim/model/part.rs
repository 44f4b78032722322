// SPDX-License-Identifier: GPL-2.0

//! The parts, by compatible string.

/// Where an LP50xx keeps its registers, and its broadcast address.
pub(crate) struct Layout {
    pub(crate) broadcast: u8,
    pub(crate) bank_brightness: usize,
    pub(crate) brightness: usize,
    pub(crate) colour: usize,
    pub(crate) reset: usize,
}

const fn layout(broadcast: u8, bank: usize, colour: usize, reset: usize) -> Layout {
    Layout {
        broadcast,
        bank_brightness: bank,
        brightness: bank + 4,
        colour,
        reset,
    }
}

const SMALL: Layout = layout(0x0c, 0x03, 0x0b, 0x17);
const MEDIUM: Layout = layout(0x3c, 0x03, 0x0f, 0x27);
const LARGE: Layout = layout(0x1c, 0x04, 0x14, 0x38);

/// The output stage of an LP586x.
pub(crate) struct Grade {
    /// Microamps by maximum-current code. A code past the end is reserved.
    pub(crate) currents: &'static [u32],
    /// What `t-min-lines` raises Max_Line_Num to.
    pub(crate) min_lines: u8,
}

const PLAIN: &Grade = &Grade {
    currents: &[3000, 5000, 10000, 15000, 20000, 30000, 40000, 50000],
    min_lines: 0,
};
const HIGH: &Grade = &Grade {
    currents: &[7500, 12500, 25000, 37500, 50000, 75000, 100000],
    min_lines: 6,
};
const HIGHEST: &Grade = &Grade {
    currents: &[7500, 12500, 25000, 37500, 50000, 75000, 100000, 125000],
    min_lines: 0,
};

/// What sets a part apart within its family.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    /// Three-output modules, and the register layout.
    Lp50xx(usize, &'static Layout),
    /// Scan lines, and the output stage.
    Lp586x(usize, &'static Grade),
}

const PARTS: &[(&str, Kind)] = &[
    ("lp5009", Kind::Lp50xx(3, &SMALL)),
    ("lp5012", Kind::Lp50xx(4, &SMALL)),
    ("lp5018", Kind::Lp50xx(6, &MEDIUM)),
    ("lp5024", Kind::Lp50xx(8, &MEDIUM)),
    ("lp5030", Kind::Lp50xx(10, &LARGE)),
    ("lp5036", Kind::Lp50xx(12, &LARGE)),
    ("lp5860", Kind::Lp586x(11, PLAIN)),
    ("lp5861", Kind::Lp586x(1, PLAIN)),
    ("lp5862", Kind::Lp586x(2, PLAIN)),
    ("lp5864", Kind::Lp586x(4, PLAIN)),
    ("lp5866", Kind::Lp586x(6, PLAIN)),
    ("lp5868", Kind::Lp586x(8, PLAIN)),
    ("lp5860t", Kind::Lp586x(11, HIGH)),
    ("lp5861t", Kind::Lp586x(1, HIGHEST)),
    ("lp5866t", Kind::Lp586x(6, HIGH)),
    ("lp5868t", Kind::Lp586x(8, HIGH)),
];

/// Returns the name and kind of the part that `compatible` names.
pub(crate) fn find(compatible: &[u8]) -> Option<(&'static str, Kind)> {
    let name = compatible.strip_prefix(b"ti,")?;
    PARTS.iter().copied().find(|p| p.0.as_bytes() == name)
}
