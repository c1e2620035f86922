//! A hash table from q-grams to the entries that are listed for them.

mod bloom;
mod listing;
mod tagged;

pub(super) use listing::Listing;
pub(super) use tagged::Tagged;

use std::ops::Range;

use rayon::prelude::*;

use super::counting_sort::sizes_to_starts;
use super::simd::{MAX_LANES, Simd, large_table, prefetch};
use listing::{BINS, Hasher};

/// Texts' q-grams are looked up this many at a time, so that their cache misses overlap.
pub(super) const BATCH: usize = 512;

/// Memory is asked for so many q-grams before it is read.
const AHEAD: usize = 12;

pub(super) struct GramTable<E> {
    hasher: Hasher,
    /// A Bloom filter, which answers most questions from the cache.
    present: Vec<u32>,
    layout: bloom::Layout,
    /// A hash's slot is what remains after a shift by this much.
    slot_shift: u32,
    /// Where the entries of each slot start, and where the last ones end.
    offsets: Vec<u32>,
    entries: Vec<E>,
}

impl<E: Copy + Default + PartialEq + Send + Sync> GramTable<E> {
    /// Calls `list` for each of so many `members`, to add its q-grams of `gram_bits` bits.
    pub(super) fn new(
        gram_bits: usize,
        members: usize,
        list: impl Fn(usize, &mut Listing<E>) + Sync,
    ) -> Self {
        let hasher = Hasher::new(gram_bits);
        let share = members.div_ceil(rayon::current_num_threads()).max(1);
        let list_share = |first: usize| {
            let mut listing = Listing::new(hasher);
            (first..members.min(first + share)).for_each(|member| list(member, &mut listing));
            listing
        };
        let listings: Vec<_> =
            (0..members).into_par_iter().step_by(share).map(list_share).collect();
        let size_of_bin = |bin| listings.iter().map(|listing| listing.bin(bin).len()).sum();
        let sizes: [usize; BINS] = std::array::from_fn(size_of_bin);

        let count: usize = sizes.iter().sum();
        let slots = (count / 2).next_power_of_two().min(1 << gram_bits).max(BINS);
        let layout = bloom::Layout::new(count, hasher.zeros(), BINS);
        let mut table = Self {
            hasher,
            present: large_table(layout.words()),
            layout,
            slot_shift: 32 - slots.ilog2(),
            offsets: large_table(slots + 1),
            entries: large_table(count),
        };
        table.fill(&listings, &sizes);
        table.close_gaps(&sizes);
        table
    }

    /// Sorts each bin into its own range of everything. Its offsets count from that range.
    fn fill(&mut self, listings: &[Listing<E>], sizes: &[usize]) {
        let (layout, slot_shift) = (self.layout, self.slot_shift);
        let (words, slots) = (self.present.len() / BINS, self.offsets.len() / BINS);
        let mut rest = &mut self.entries[..];
        let ranges: Vec<_> = sizes.iter().filter_map(|&size| rest.split_off_mut(..size)).collect();
        let bins = ranges
            .into_par_iter()
            .zip(self.offsets[1..].par_chunks_mut(slots))
            .zip(self.present.par_chunks_mut(words));
        bins.enumerate().for_each(|(bin, ((entries, ends), present))| {
            let listed = || listings.iter().flat_map(|listing| listing.bin(bin));
            let slot = |hash: u32| (hash >> slot_shift) as usize & (slots - 1);
            listed().for_each(|&(hash, _)| {
                present[layout.word(hash) & (words - 1)] |= layout.bits(hash);
                ends[slot(hash)] += 1;
            });
            sizes_to_starts(ends);
            listed().for_each(|&(hash, entry)| {
                entries[ends[slot(hash)] as usize] = entry;
                ends[slot(hash)] += 1;
            });
            drop_repeats(entries, ends);
        });
    }

    fn close_gaps(&mut self, sizes: &[usize]) {
        let slots = self.offsets.len() / BINS;
        let (mut from, mut to) = (0, 0);
        for (ends, size) in self.offsets[1..].chunks_mut(slots).zip(sizes) {
            let kept = ends[slots - 1] as usize;
            self.entries.copy_within(from..from + kept, to);
            ends.iter_mut().for_each(|end| *end += to as u32);
            from += size;
            to += kept;
        }
        self.entries.truncate(to);
    }

    /// For each of up to [`BATCH`] q-grams that may be listed, visits its index in `grams` and the
    /// entries of its slot.
    #[inline(always)]
    pub(super) fn look_up<S: Simd>(
        &self,
        simd: S,
        grams: &[u32],
        mut visit: impl FnMut(usize, &[E]),
    ) {
        let mut listed = [0; BATCH + MAX_LANES];
        let count = self.keep_present(simd, grams, &mut listed);
        let listed = &listed[..count];
        let slot =
            |index: u16| (self.hasher.hash(grams[usize::from(index)]) >> self.slot_shift) as usize;
        let range =
            |index| self.offsets[slot(index)] as usize..self.offsets[slot(index) + 1] as usize;
        for step in 0..count + 2 * AHEAD {
            if let Some(&index) = listed.get(step) {
                prefetch(&self.offsets, slot(index));
            }
            if let Some(&index) = listed.get(step.wrapping_sub(AHEAD)) {
                let Range { start, end } = range(index);
                for offset in [start, (start + end) / 2, end.wrapping_sub(1)] {
                    prefetch(&self.entries, offset);
                }
            }
            if let Some(&index) = listed.get(step.wrapping_sub(2 * AHEAD)) {
                visit(index.into(), &self.entries[range(index)]);
            }
        }
    }

    /// Writes the indexes of the q-grams that the Bloom filter may have, and returns their number.
    /// Each step is a loop of its own, so that it is vectorised, or its cache misses overlap.
    #[inline(always)]
    fn keep_present<S: Simd>(&self, simd: S, grams: &[u32], listed: &mut [u16]) -> usize {
        let Self { hasher, layout, .. } = *self;
        let mut words = [0; BATCH];
        for (word, &gram) in words.iter_mut().zip(grams) {
            *word = layout.word(hasher.hash(gram)) as u32;
        }
        for word in &mut words[..grams.len()] {
            *word = self.present[*word as usize];
        }
        let mut is_present = [0; BATCH];
        for ((is_present, word), &gram) in is_present.iter_mut().zip(&words).zip(grams) {
            *is_present = u8::from(layout.bits(hasher.hash(gram)) & !word == 0);
        }
        let mut count = 0;
        for base in (0..grams.len()).step_by(S::LANES) {
            let present = simd.equal(simd.load(&is_present[base..]), simd.splat(1));
            count += simd.write_positions(present, base as u16, &mut listed[count..]);
        }
        count
    }
}

/// Several alignments may give a member the same q-gram, and its entries are then neighbours in a
/// slot. Keeps one of each such run, and moves the slots' `ends` to suit.
fn drop_repeats<E: Copy + PartialEq>(entries: &mut [E], ends: &mut [u32]) {
    let (mut from, mut kept) = (0, 0);
    for end in ends {
        let mut previous = None;
        for offset in from..*end as usize {
            let entry = entries[offset];
            entries[kept] = entry;
            kept += usize::from(previous != Some(entry));
            previous = Some(entry);
        }
        from = std::mem::replace(end, kept as u32) as usize;
    }
}
