// SPDX-License-Identifier: GPL-2.0

//! The current that a chip draws, and the *budget* that a board may set for it.

use super::image::Image;

/// How a family works out the total current of its outputs, averaged over a scan.
///
/// Every figure is an upper bound. The shape of the exponential curve is unknown, but it never gives
/// more light than the linear one, so it counts as linear.
pub(crate) trait Meter {
    /// The total of a chip that shows `image`, rounded up.
    fn total_microamp(&self, image: &Image) -> u32;

    /// The most that the total may be, if the board limits it.
    fn budget_microamp(&self) -> Option<u32>;

    /// Whether the budget holds even if each output is as bright as in the brightest of `images`.
    fn fits(&self, images: &[&Image]) -> bool;

    /// Dims all outputs of `image` evenly, until it fits the budget. Leaves an image that fits alone.
    fn dim(&self, image: &mut Image);

    /// As [`Self::dim`], but changes one register only, and so may dim more than it must.
    fn dim_with_one_write(&self, image: &mut Image);
}
