//! What the paper's three algorithms have in common.

use crate::hit::Swap;
use crate::limits;

/// The fewest swaps that align a prefix. With no mismatches, that is also its cost.
pub(super) type SwapCount = u16;

/// The cost of a prefix that has no alignment within the bound.
pub(super) const UNREACHABLE: SwapCount = SwapCount::MAX;

const _: () = assert!(limits::PATTERN_LENGTH / 2 < UNREACHABLE as usize);

/// One of the paper's algorithms, compiled for one pattern of any bytes.
pub(super) trait Algorithm {
    /// Its working memory.
    type Scratch;

    /// The fewest swaps that turn the pattern into `window`, if the bound allows that many.
    fn fewest_swaps(&self, window: &[u8], scratch: &mut Self::Scratch) -> Option<usize>;

    /// Reads all of `text`, and reports the start and the fewest swaps of each hit, in order.
    fn scan(&self, text: &[u8], scratch: &mut Self::Scratch, report: &mut dyn FnMut(usize, usize));

    /// Visits each swap that fits `window` and starts after a prefix cheap enough to allow one
    /// more. Swaps come once each, in the order of their ends.
    fn each_swap(&self, window: &[u8], scratch: &mut Self::Scratch, visit: &mut dyn FnMut(Swap));

    /// Roughly the bytes that the compiled pattern holds.
    fn heap_size(&self) -> usize;
}

/// A swap takes two letters or more, so a larger bound means the same as half the length.
pub(super) fn swap_bound(pattern: &[u8], max_swaps: usize) -> SwapCount {
    max_swaps.min(pattern.len() / 2) as SwapCount
}

pub(super) fn reachable(cost: SwapCount) -> Option<usize> {
    (cost != UNREACHABLE).then_some(cost.into())
}
