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

/// Which of an LP50xx's channels reach a pin. A channel has the number of its colour register.
#[derive(Clone, Copy)]
pub(crate) enum Pinout {
    /// Pin OUTx is channel x.
    Full,
    /// The channel of each pin, from OUT0 on. The other channels light nothing.
    Partial(&'static [usize]),
}

/// The LP5018 in VSSOP-28, from table 7-1 of its datasheet.
const DGS: Pinout = Pinout::Partial(&[
    0, 1, 3, 4, 5, 7, 8, 9, 10, 12, 13, 14, 15, 17, 19, 20, 21, 22,
]);

impl Pinout {
    /// How many OUTx pins a chip of so many modules has.
    pub(crate) fn pins(self, modules: usize) -> usize {
        match self {
            Self::Full => 3 * modules,
            Self::Partial(channels) => channels.len(),
        }
    }

    /// The pin that `channel` drives, if it has one.
    pub(crate) fn pin_of(self, channel: usize) -> Option<usize> {
        match self {
            Self::Full => Some(channel),
            Self::Partial(channels) => channels.iter().position(|&c| c == channel),
        }
    }
}

/// The output stage of an LP586x.
pub(crate) struct Grade {
    /// Microamps by maximum-current code. A code past the end is reserved.
    pub(crate) currents: &'static [u32],
    /// What `t-min-lines` raises Max_Line_Num to.
    pub(crate) min_lines: u8,
    /// The highest range that delivers its current under `low-vcc`.
    pub(crate) low_vcc_ua: u32,
}

const PLAIN: &Grade = &Grade {
    currents: &[3000, 5000, 10000, 15000, 20000, 30000, 40000, 50000],
    min_lines: 0,
    low_vcc_ua: 40000,
};
const HIGH: &Grade = &Grade {
    currents: &[7500, 12500, 25000, 37500, 50000, 75000, 100000],
    min_lines: 6,
    low_vcc_ua: 75000,
};
const HIGHEST: &Grade = &Grade {
    currents: &[7500, 12500, 25000, 37500, 50000, 75000, 100000, 125000],
    min_lines: 0,
    low_vcc_ua: 75000,
};

/// What sets a part apart within its family.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    /// Three-output modules, the register layout, and the package's pins.
    Lp50xx(usize, &'static Layout, Pinout),
    /// Scan lines, and the output stage.
    Lp586x(usize, &'static Grade),
}

const PARTS: &[(&str, Kind)] = &[
    ("lp5009", Kind::Lp50xx(3, &SMALL, Pinout::Full)),
    ("lp5012", Kind::Lp50xx(4, &SMALL, Pinout::Full)),
    ("lp5018", Kind::Lp50xx(6, &MEDIUM, Pinout::Full)),
    ("lp5018dgs", Kind::Lp50xx(8, &MEDIUM, DGS)),
    ("lp5024", Kind::Lp50xx(8, &MEDIUM, Pinout::Full)),
    ("lp5030", Kind::Lp50xx(10, &LARGE, Pinout::Full)),
    ("lp5036", Kind::Lp50xx(12, &LARGE, Pinout::Full)),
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
