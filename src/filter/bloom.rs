//! A Bloom filter with all of a hash's bits in one word, so that a question takes one load.

pub(super) struct Bloom(Vec<u64>);

impl Bloom {
    /// About one false answer in twenty-five, and fewer while the words take little room.
    pub(super) fn for_count(hashes: usize) -> Self {
        Self(vec![0; (hashes / 7).max(hashes.min(1 << 15)) + 1])
    }

    pub(super) fn insert(&mut self, hash: u32) {
        let (word, bits) = self.place(hash);
        self.0[word] |= bits;
    }

    #[inline(always)]
    pub(super) fn may_have(&self, hash: u32) -> bool {
        let (word, bits) = self.place(hash);
        self.0[word] & bits == bits
    }

    #[inline(always)]
    fn place(&self, hash: u32) -> (usize, u64) {
        (scale(hash, self.0.len()), 1 << ((hash >> 3) % 64) | 1 << ((hash >> 9) % 64))
    }
}

/// Maps a hash to `0..slots` by its high bits, and so keeps hashes in order.
#[inline(always)]
pub(super) fn scale(hash: u32, slots: usize) -> usize {
    ((u64::from(hash) * slots as u64) >> 32) as usize
}
