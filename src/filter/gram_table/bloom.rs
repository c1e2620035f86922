//! A Bloom filter with both of a hash's bits in one word, so that a question takes one load.

/// Where a hash is in the filter: its highest bits choose a word, and the next five a bit of it.
/// Its lowest five choose another. For a hash of 20 bits, and 1024 words:
///
/// ```text
/// | 10 bits | 5 bits    | 5 bits     | 12 zeros |
/// | word    | first bit | second bit |          |
/// ```
///
/// With 32,768 words both would be the same bit, each hash would have its own, and no answer would
/// be false.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    word_bits: u32,
    zeros: u32,
}

/// So many words are quick to read, and worth having even for few hashes.
const CACHED_WORDS: usize = 1 << 16;

impl Layout {
    /// For `count` hashes that end in so many `zeros`. At most one answer in twenty is false.
    pub(super) fn new(count: usize, zeros: u32, least_words: usize) -> Self {
        let wanted = (count / 4).max((2 * count).min(CACHED_WORDS)).next_power_of_two();
        let exact = (u32::MAX >> zeros) as usize / 32 + 1;
        Self { word_bits: wanted.min(exact).max(least_words).ilog2(), zeros }
    }

    pub(super) fn words(self) -> usize {
        1 << self.word_bits
    }

    #[inline(always)]
    pub(super) fn word(self, hash: u32) -> usize {
        (hash >> (32 - self.word_bits)) as usize
    }

    #[inline(always)]
    pub(super) fn bits(self, hash: u32) -> u32 {
        debug_assert!(hash.trailing_zeros() >= self.zeros);
        1 << (hash << self.word_bits >> 27) | 1 << ((hash >> self.zeros) % 32)
    }
}
