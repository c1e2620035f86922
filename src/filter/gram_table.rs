//! A hash table from q-grams to the members of an index that list them.

use rayon::prelude::*;

use super::bloom::{Bloom, scale};
use super::simd::{MAX_LANES, Simd};

/// Texts' q-grams are looked up this many at a time, so that their cache misses overlap.
pub(super) const BATCH: usize = 256;

/// A q-gram with the number of a member, which is below 2²⁴. Pairs sort by the q-gram's hash.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair(u64);

impl Pair {
    #[inline]
    pub(super) fn new(gram: u32, member: usize) -> Self {
        debug_assert!(member < 1 << 24);
        Self(u64::from(hash(gram)) << 32 | member as u64)
    }

    fn hash(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

/// A member's number, above the low byte of its q-gram's hash.
#[derive(Clone, Copy)]
pub(super) struct Entry(u32);

impl Entry {
    #[inline(always)]
    pub(super) fn member(self) -> usize {
        self.0 as usize >> 8
    }

    /// Tells apart nearly all the q-grams that share a slot.
    #[inline(always)]
    pub(super) fn may_be(self, gram: u32) -> bool {
        self.0 as u8 == hash(gram) as u8
    }
}

pub(super) struct GramTable {
    /// Answers most questions from the cache.
    present: Bloom,
    /// Where the entries of each slot start. A slot is a range of hashes.
    offsets: Vec<u32>,
    entries: Vec<Entry>,
}

impl GramTable {
    pub(super) fn new(mut pairs: Vec<Pair>) -> Self {
        pairs.par_sort_unstable();
        pairs.dedup();
        let grams = pairs.chunk_by(|a, b| a.hash() == b.hash()).count();
        let slots = grams.max(1);
        let mut present = Bloom::for_count(grams);
        let mut offsets = vec![0; slots + 1];
        for pair in &pairs {
            present.insert(pair.hash());
            offsets[scale(pair.hash(), slots) + 1] += 1;
        }
        for slot in 0..slots {
            offsets[slot + 1] += offsets[slot];
        }
        let entry = |pair: &Pair| Entry((pair.0 as u32) << 8 | pair.hash() & 0xFF);
        Self { present, offsets, entries: pairs.par_iter().map(entry).collect() }
    }

    /// For each of up to [`BATCH`] q-grams that may be listed, visits its place in `grams` and the
    /// entries of its slot.
    #[inline(always)]
    pub(super) fn look_up<S: Simd>(
        &self,
        simd: S,
        grams: &[u32],
        mut visit: impl FnMut(usize, &[Entry]),
    ) {
        let (mut listed, mut count) = ([0; BATCH + MAX_LANES], 0);
        for (base, grams) in (0..).step_by(S::LANES).zip(grams.chunks(S::LANES)) {
            let mut present = 0;
            for &gram in grams.iter().rev() {
                present = present << 1 | u64::from(self.present.may_have(hash(gram)));
            }
            count += simd.write_positions(present, base, &mut listed[count..]);
        }
        let mut ranges = [(0, 0); BATCH];
        for (&place, range) in listed[..count].iter().zip(&mut ranges) {
            let slot = scale(hash(grams[usize::from(place)]), self.offsets.len() - 1);
            *range = (self.offsets[slot], self.offsets[slot + 1]);
        }
        // Reading ahead lets the cache misses overlap. The loop below would wait for each.
        let mut read = 0;
        for &(from, to) in &ranges[..count] {
            for place in [from, to.wrapping_sub(1)] {
                read |= self.entries.get(place as usize).map_or(0, |entry| entry.0);
            }
        }
        std::hint::black_box(read);
        for (&place, &(from, to)) in listed[..count].iter().zip(&ranges) {
            visit(place.into(), &self.entries[from as usize..to as usize]);
        }
    }
}

#[inline(always)]
fn hash(gram: u32) -> u32 {
    gram.wrapping_mul(0x9E37_79B1)
}
