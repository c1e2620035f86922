//! Letter counts: how many letters of a string have each code.
//!
//! **Relies on:** swaps only move letters, so each letter of a target that a window lacks is a
//! mismatch. A target's letter with several codes is not counted.

use super::letters::only_code;
use crate::alphabet::Alphabet;

#[derive(Clone, Copy, Default)]
pub(super) struct CodeCounts([u16; 4]);

impl CodeCounts {
    pub(super) fn new(alphabet: Alphabet, pattern: &[u8]) -> Self {
        let mut counts = [0; 4];
        for code in pattern.iter().filter_map(|&letter| only_code(alphabet, letter)) {
            counts[code] += 1;
        }
        Self(counts)
    }

    #[inline(always)]
    pub(super) fn plus(self, ShortCounts(more): ShortCounts) -> Self {
        Self(std::array::from_fn(|code| self.0[code] + u16::from(more.to_le_bytes()[code])))
    }

    /// The letters that a window lacks.
    #[inline(always)]
    pub(super) fn missing_from(self, window: Self) -> usize {
        let missing = |code: usize| self.0[code].saturating_sub(window.0[code]);
        usize::from(missing(0) + missing(1) + missing(2) + missing(3))
    }
}

/// The counts of a short string in one word: a byte for each code, with its top bit clear.
#[derive(Clone, Copy)]
pub(super) struct ShortCounts(pub(super) u32);

const ONES: u32 = 0x0101_0101;
const TOP_BITS: u32 = ONES << 7;

impl ShortCounts {
    pub(super) const LETTERS: usize = 127;

    /// Counts only the first [`LETTERS`](Self::LETTERS).
    pub(super) fn new(alphabet: Alphabet, pattern: &[u8]) -> Self {
        let counts = CodeCounts::new(alphabet, &pattern[..pattern.len().min(Self::LETTERS)]);
        Self(u32::from_le_bytes(counts.0.map(|count| count as u8)))
    }

    /// The letters that a window lacks. With its top bit set, no byte borrows from the next:
    ///
    /// ```text
    /// self         5   3   0   2
    /// window       3   4   2   1
    /// biased     130 127 126 129    the top bit is left where the window has no more
    /// missing      2   0   0   1
    /// ```
    #[inline(always)]
    pub(super) fn missing_from(self, window: Self) -> usize {
        debug_assert!(self.0 & TOP_BITS == 0);
        let biased = (self.0 | TOP_BITS).wrapping_sub(window.0);
        let tops = biased & TOP_BITS;
        let missing = biased & (tops - (tops >> 7));
        // The product's top byte is the sum of all four.
        (missing.wrapping_mul(ONES) >> 24) as usize
    }
}

#[test]
fn short_counts_agree_with_plain_ones() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for length in 1..=ShortCounts::LETTERS {
        for letters in [&b"ACGTN"[..], b"AAAAAAAC", b"T"] {
            let [a, b] = [letters, b"ACGGGG"].map(|of| crate::oracle::random_word(rng, of, length));
            let short = |word| ShortCounts::new(Alphabet::Dna, word);
            let plain = |word| CodeCounts::new(Alphabet::Dna, word);
            assert_eq!(short(&a).missing_from(short(&b)), plain(&a).missing_from(plain(&b)));
        }
    }
}
