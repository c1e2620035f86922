//! The text that a filter is given at once.

use super::simd::MAX_LANES;

/// The most window starts in a *strip*, the part of a tile whose tracks are in the cache together.
pub(crate) const STRIP_STARTS: usize = 1 << 15;

// With the longest pattern's overlap, and some way ahead, positions in a strip fit a `u16`.
const _: () = assert!(STRIP_STARTS + 2 * crate::limits::PATTERN_LENGTH + 2 * MAX_LANES < 1 << 16);

/// Normalized text, of which windows may start in the first `starts` letters.
#[derive(Clone, Copy)]
pub(crate) struct Tile<'a> {
    pub(crate) letters: &'a [u8],
    pub(crate) starts: usize,
}

impl Tile<'_> {
    /// How many windows of `length` letters it has.
    #[inline(always)]
    pub(super) fn starts_for(self, length: usize) -> usize {
        self.starts.min((self.letters.len() + 1).saturating_sub(length))
    }

    /// Each strip and where it starts, with room for windows of `longest` letters.
    pub(super) fn strips(self, longest: usize) -> impl Iterator<Item = (usize, Self)> {
        (0..self.starts).step_by(STRIP_STARTS).map(move |from| {
            let starts = STRIP_STARTS.min(self.starts - from);
            let end = self.letters.len().min(from + starts + longest - 1);
            (from, Self { letters: &self.letters[from..end], starts })
        })
    }
}
