// SPDX-License-Identifier: GPL-2.0

//! The register fields that decide how bright one output is.

use super::image::{Field, Image};
use core::{cmp::Ordering, ops::Range};

/// A field that scales the light of an output, such as a brightness, a current or a PWM.
///
/// A factor *rises* when it changes so as to give more light, and *falls* when it gives less.
#[derive(Clone, Copy)]
pub(crate) enum Factor {
    /// A higher value gives more light.
    Direct(Field),
    /// A higher value gives less light, as the bit does that selects the exponential curve.
    Inverse(Field),
    /// As `Direct`, with 16 bits: the low byte is in this register, and the high byte in the next.
    Wide(usize),
}

impl Factor {
    /// A factor that fills one register.
    pub(crate) const fn byte(register: usize) -> Self {
        Self::Direct(Field::byte(register))
    }

    pub(crate) fn registers(self) -> Range<usize> {
        match self {
            Self::Direct(field) | Self::Inverse(field) => field.register()..field.register() + 1,
            Self::Wide(register) => register..register + 2,
        }
    }

    /// A number that is higher when `image` gives more light through this factor.
    fn rank(self, image: &Image) -> u16 {
        match self {
            Self::Direct(field) => image.field(field).into(),
            Self::Inverse(field) => (u8::MAX - image.field(field)).into(),
            Self::Wide(register) => {
                u16::from_le_bytes([image.get(register), image.get(register + 1)])
            }
        }
    }

    /// `Greater` if the factor rises between the two images, and `Less` if it falls.
    pub(crate) fn change(self, from: &Image, to: &Image) -> Ordering {
        self.rank(to).cmp(&self.rank(from))
    }

    /// Gives the factor in `image` the value that it has in `source`.
    pub(crate) fn copy(self, image: &mut Image, source: &Image) {
        match self {
            Self::Direct(field) | Self::Inverse(field) => {
                image.set_field(field, source.field(field));
            }
            Self::Wide(_) => image.copy_from(source, self.registers()),
        }
    }

    /// As [`Self::copy`], but only if that makes the factor fall.
    pub(crate) fn lower(self, image: &mut Image, source: &Image) {
        if self.change(image, source).is_lt() {
            self.copy(image, source);
        }
    }
}

/// The factors whose product is the light of one output.
pub(crate) struct Route<'a> {
    /// The field that chooses among the factors, such as a module's bank bit or a dot's group.
    pub(crate) selector: Field,
    /// In the order of their registers. A factor is said to be *under* another if it comes later in
    /// this list.
    pub(crate) factors: &'a [Factor],
}
