//! The composition index: for targets of one length and any number of swaps.
//!
//! A hit has its target's letter counts, and so its signature. Each stage below runs over a whole
//! tile and appends its survivors without branching, which lets the CPU overlap the table lookups.

use super::Candidates;
use super::cuts::{Profile, Profiles};
use super::end_rows::{EndRows, TARGETS_PER_LOAD};
use super::simd::{self, ByteSet, Simd, first_lanes};
use super::tracks::{self, Signature, Track, Tracks, new_track};
use crate::pattern::{Target, Targets};

pub(super) struct CompositionIndex {
    length: u16,
    /// For each weight, the sums that some target has.
    sums: [ByteSet; 2],
    /// By hashed signature.
    buckets: Vec<Bucket>,
    /// In the order of the buckets, which is that of the rows' bits too.
    members: Vec<(Target, Profile)>,
    rows: EndRows,
}

#[derive(Clone, Copy, Default)]
struct Bucket {
    first: u32,
    count: u32,
}

/// A window, and a bit for each member from `first` on that it may still match.
#[derive(Clone, Copy, Default)]
struct Survivor {
    members: u64,
    first: u32,
    start: u16,
}

/// Survivors are tested once there are this many, while they are still in the nearest cache.
const BATCH: usize = 512;

pub(super) struct Scratch {
    starts: Track<u16>,
    survivors: Box<[Survivor; 2 * BATCH]>,
}

impl Scratch {
    pub(super) fn new() -> Self {
        Self { starts: new_track(), survivors: Box::new([Survivor::default(); 2 * BATCH]) }
    }
}

impl CompositionIndex {
    /// Indexes `members`, which have one length, with end rows of `q` letters.
    pub(super) fn new(
        targets: &Targets,
        members: &[Target],
        max_swaps: usize,
        q: usize,
        profiles: &mut Profiles,
    ) -> Self {
        let signatures: Vec<_> =
            members.iter().map(|&t| tracks::signature(targets.letters(t))).collect();
        let mut distinct = signatures.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let mut sums = [ByteSet::default(); 2];
        for [first, second] in &distinct {
            simd::insert(&mut sums[0], *first);
            simd::insert(&mut sums[1], *second);
        }

        let slots = (16 * distinct.len()).next_power_of_two().min(1 << 16);
        let slot_of = |&signature| slot(signature, slots);
        let mut sorted: Vec<_> =
            signatures.iter().map(slot_of).zip(members.iter().copied()).collect();
        sorted.sort_unstable();
        let mut buckets = vec![Bucket::default(); slots];
        for (place, &(slot, _)) in sorted.iter().enumerate().rev() {
            buckets[slot] = Bucket { first: place as u32, count: buckets[slot].count + 1 };
        }

        let letters: Vec<&[u8]> =
            sorted.iter().map(|&(_, target)| targets.letters(target)).collect();
        let members = sorted.iter().map(|&(_, t)| (t, profiles.add(targets.letters(t)))).collect();
        let rows = EndRows::new(&letters, max_swaps, q);
        Self { length: letters[0].len() as u16, sums, buckets, members, rows }
    }

    #[inline(always)]
    pub(super) fn scan<S: Simd>(
        &self,
        simd: S,
        scratch: &mut Scratch,
        candidates: &mut Candidates,
    ) {
        let tracks = candidates.tracks;
        let starts = candidates.starts_for(self.length.into());
        let kept = self.starts_with_known_sums(simd, tracks, starts, &mut scratch.starts);

        let [first_sums, second_sums] = &tracks.sums;
        let length = usize::from(self.length);
        let closing_offset = usize::from(self.length - self.rows.q() as u16);
        let survivors = &mut *scratch.survivors;
        let mut count = 0;
        for &start in &scratch.starts[..kept] {
            let (from, to) = (usize::from(start), usize::from(start) + length);
            let signature = [
                first_sums[to].wrapping_sub(first_sums[from]),
                second_sums[to].wrapping_sub(second_sums[from]),
            ];
            let (opening, closing) = (tracks.octets[from], tracks.octets[from + closing_offset]);
            let mut bucket = self.buckets[slot(signature, self.buckets.len())];
            loop {
                let taken = bucket.count.min(TARGETS_PER_LOAD);
                let members = self.rows.allow(opening, closing, bucket.first) & ((1 << taken) - 1);
                survivors[count % (2 * BATCH)] = Survivor { members, first: bucket.first, start };
                count += usize::from(members != 0);
                if count == BATCH {
                    self.test_cuts(simd, &mut survivors[..count], candidates);
                    count = 0;
                }
                if bucket.count == taken {
                    break;
                }
                bucket = Bucket { first: bucket.first + taken, count: bucket.count - taken };
            }
        }
        self.test_cuts(simd, &mut survivors[..count], candidates);
    }

    #[inline(always)]
    fn starts_with_known_sums<S: Simd>(
        &self,
        simd: S,
        tracks: &Tracks,
        starts: usize,
        out: &mut Track<u16>,
    ) -> usize {
        let mut kept = 0;
        for base in (0..starts).step_by(S::LANES) {
            let [first, second] = tracks.signatures(simd, base as u16, self.length);
            let known = simd.in_set(&self.sums[0], first) & simd.in_set(&self.sums[1], second);
            kept += simd.write_positions(
                known & first_lanes(starts - base),
                base as u16,
                &mut out[kept..],
            );
        }
        kept
    }

    /// Tests one member of each survivor in each round, until none is left.
    #[inline(always)]
    fn test_cuts<S: Simd>(
        &self,
        simd: S,
        mut survivors: &mut [Survivor],
        candidates: &mut Candidates,
    ) {
        while !survivors.is_empty() {
            let mut left = 0;
            for place in 0..survivors.len() {
                let Survivor { members, first, start } = survivors[place];
                let (target, profile) = self.members[(first + members.trailing_zeros()) as usize];
                candidates.offer(simd, target, profile, start, self.length.into());
                let members = members & (members - 1);
                survivors[left] = Survivor { members, first, start };
                left += usize::from(members != 0);
            }
            survivors = &mut survivors[..left];
        }
    }
}

/// Spreads signatures over up to 2^16 slots. With that many, no two share one.
#[inline(always)]
fn slot(signature: Signature, slots: usize) -> usize {
    (usize::from(u16::from_le_bytes(signature).wrapping_mul(40_503)) * slots) >> 16
}
