//! The q-grams and entries that a table is made from.
//!
//! Putting each entry straight into a large table would miss the cache each time. So they are first
//! dealt into *bins* by their hashes' highest byte. A bin fills one small range of the table.

pub(super) const BINS: usize = 256;

/// Turns q-grams into hashes, one to one: an odd factor permutes the numbers of any given width.
/// The result is in the highest bits, so those alone serve as a shorter hash.
#[derive(Clone, Copy)]
pub(super) struct Hasher {
    factor: u32,
}

impl Hasher {
    pub(super) fn new(gram_bits: usize) -> Self {
        const GOLDEN_RATIO: u32 = 0x9E37_79B9;
        let zeros = 32 - gram_bits;
        Self { factor: (GOLDEN_RATIO >> zeros | 1) << zeros }
    }

    /// The low bits that are 0 in every hash.
    pub(super) fn zeros(self) -> u32 {
        self.factor.trailing_zeros()
    }

    #[inline(always)]
    pub(super) fn hash(self, gram: u32) -> u32 {
        gram.wrapping_mul(self.factor)
    }
}

/// What one thread has listed: in each bin, hashes with their entries.
pub(in crate::filter) struct Listing<E> {
    hasher: Hasher,
    bins: Box<[Vec<(u32, E)>; BINS]>,
}

impl<E> Listing<E> {
    pub(super) fn new(hasher: Hasher) -> Self {
        Self { hasher, bins: Box::new([const { Vec::new() }; BINS]) }
    }

    #[inline]
    pub(in crate::filter) fn add(&mut self, gram: u32, entry: E) {
        let hash = self.hasher.hash(gram);
        self.bins[hash as usize >> 24].push((hash, entry));
    }

    pub(super) fn bin(&self, bin: usize) -> &[(u32, E)] {
        &self.bins[bin]
    }
}
