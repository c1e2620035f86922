//! What a hit may differ by. Engines, filters, explanations and fingerprints all take it from here.

use std::ops::Range;

/// The bounds on an alignment of a window to a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rules {
    pub(crate) max_swaps: usize,
    pub(crate) max_mismatches: usize,
    /// The most letters in a swap's two blocks together.
    pub(crate) max_span: usize,
    /// The fewest letters in a block.
    pub(crate) min_block: usize,
    /// The window's first letters that take no swap and no mismatch, those of a prefix included.
    pub(crate) exact_start: usize,
    /// Likewise its last letters.
    pub(crate) exact_end: usize,
}

impl Rules {
    /// The paper's search: swaps of any shape, anywhere, and nothing else.
    pub(crate) const fn swaps_only(max_swaps: usize) -> Self {
        Self {
            max_swaps,
            max_mismatches: 0,
            max_span: usize::MAX,
            min_block: 1,
            exact_start: 0,
            exact_end: 0,
        }
    }

    pub(crate) fn are_swaps_only(self) -> bool {
        self == Self::swaps_only(self.max_swaps)
    }

    /// The same rules, for a pattern and a window that are both read backwards.
    pub(crate) fn mirrored(self) -> Self {
        Self { exact_start: self.exact_end, exact_end: self.exact_start, ..self }
    }

    /// The positions of a window of `length` letters at which swaps and mismatches may fall.
    pub(crate) fn free(self, length: usize) -> Range<usize> {
        let start = self.exact_start.min(length);
        start..length.saturating_sub(self.exact_end).max(start)
    }

    /// The most swaps that are allowed and have room in a window of `length` letters.
    pub(crate) fn most_swaps(self, length: usize) -> usize {
        self.max_swaps.min(self.free(length).len() / 2 / self.min_block)
    }

    /// The most pieces into which a hit cuts its pattern: a swap cuts three times, a mismatch once.
    pub(crate) fn most_pieces(self, length: usize) -> usize {
        3 * self.most_swaps(length) + self.max_mismatches + 1
    }
}
