//! The seed index: for targets that are long for their number of swaps, of any lengths at once.
//!
//! k swaps cut a target in at most 3k places, so a hit holds one *piece* of at least m / (3k + 1)
//! letters whole. The index lists q-grams of the targets, and the text is sampled so closely that
//! some sample falls within any piece. The piece may have moved, so every window around a sample
//! that is listed has its signature compared with the target's.

use super::bloom::{Bloom, scale};
use super::candidates::Candidates;
use super::cuts::{Candidate, Profile, Profiles};
use super::simd::{MAX_LANES, Simd, each_bit, first_lanes};
use super::tracks::{self, Signature, Tracks};
use crate::pattern::{Target, Targets};

/// The length of the longest piece that `max_swaps` swaps are sure to leave whole.
pub(super) fn whole_piece(length: usize, max_swaps: usize) -> usize {
    length.div_ceil(3 * max_swaps.min(length / 2) + 1)
}

/// How the text is sampled. Every target's whole piece must have `q + step - 1` letters or more.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sampling {
    /// The letters in a seed, at most 16.
    pub(super) q: usize,
    /// The distance between samples.
    pub(super) step: usize,
}

impl Sampling {
    /// A piece with room for several samples needs only some of its q-grams listed: `step` adjacent
    /// ones out of each `period` meet a sample however the piece lies.
    pub(super) fn period(self, piece: usize) -> usize {
        (piece + 1 - self.q) / self.step * self.step
    }

    fn seeds(self, target: &[u8], max_swaps: usize) -> impl Iterator<Item = u32> {
        let period = self.period(whole_piece(target.len(), max_swaps));
        let listed = (0..period).map(move |phase| phase < self.step).cycle();
        tracks::grams(target, self.q)
            .zip(listed)
            .filter_map(|(gram, listed)| listed.then_some(gram))
    }
}

pub(super) struct SeedIndex {
    sampling: Sampling,
    /// Answers most samples from the cache.
    present: Bloom,
    /// Where the entries of each shorter hash prefix start.
    offsets: Vec<u32>,
    /// A place in `members`, above the low byte of the seed's hash.
    entries: Vec<u32>,
    members: Vec<Member>,
}

struct Member {
    profile: Profile,
    length: u16,
    signature: Signature,
}

/// Samples are looked up this many at a time, so that their cache misses overlap.
const BATCH: usize = 256;

pub(super) struct Scratch {
    /// For each member, `origin` plus the first start that has not been tested.
    untested: Vec<u32>,
    /// Grows with each tile, which resets `untested` at no cost.
    origin: u32,
}

impl SeedIndex {
    pub(super) fn new(
        targets: &Targets,
        members: &[Target],
        max_swaps: usize,
        sampling: Sampling,
        profiles: &mut Profiles,
    ) -> Self {
        let mut seeds: Vec<(u32, u32)> = Vec::new();
        for (member, &target) in (0..).zip(members) {
            seeds.extend(
                sampling.seeds(targets.letters(target), max_swaps).map(|seed| (hash(seed), member)),
            );
        }
        rayon::slice::ParallelSliceMut::par_sort_unstable(&mut seeds[..]);
        seeds.dedup();

        let slots = seeds.len().next_power_of_two();
        let mut present = Bloom::for_count(seeds.len());
        let mut offsets = vec![0; slots + 1];
        for &(hash, _) in &seeds {
            present.insert(hash);
            offsets[scale(hash, slots) + 1] += 1;
        }
        for slot in 0..slots {
            offsets[slot + 1] += offsets[slot];
        }
        let entries = seeds.iter().map(|&(hash, member)| member << 8 | hash & 0xFF).collect();
        let member = |&target: &Target| {
            let letters = targets.letters(target);
            let (length, signature) = (letters.len() as u16, tracks::signature(letters));
            Member { profile: profiles.add(targets, target), length, signature }
        };
        Self { sampling, present, offsets, entries, members: members.iter().map(member).collect() }
    }

    pub(super) fn scratch(&self) -> Scratch {
        Scratch { untested: vec![0; self.members.len()], origin: 0 }
    }

    #[inline(always)]
    pub(super) fn scan<S: Simd>(
        &self,
        simd: S,
        scratch: &mut Scratch,
        candidates: &mut Candidates,
    ) {
        scratch.origin = scratch.origin.wrapping_add(1 << 16);
        if scratch.origin == 0 {
            scratch.untested.fill(0);
        }
        let (tracks, Sampling { q, step }) = (candidates.tracks, self.sampling);
        let end = (tracks.length + 1).saturating_sub(q);
        let mut listed = [0; BATCH + MAX_LANES];
        let mut entries: [&[u32]; BATCH] = [&[]; _];
        for from in (0..end).step_by(BATCH * step) {
            let samples = (end - from).div_ceil(step).min(BATCH);
            let count = self.keep_present(simd, tracks, from as u16, samples, &mut listed);
            for (&position, entries) in listed[..count].iter().zip(&mut entries) {
                let slot = scale(self.hash_at(tracks, position), self.offsets.len() - 1);
                *entries =
                    &self.entries[self.offsets[slot] as usize..self.offsets[slot + 1] as usize];
            }
            // Reading ahead lets the cache misses overlap. The loop below would wait for each.
            let firsts = entries[..count].iter().map(|entries| entries.first().unwrap_or(&0));
            std::hint::black_box(firsts.fold(0, |all, entry| all | entry));
            for (&position, entries) in listed[..count].iter().zip(entries) {
                self.test_sample(simd, position, entries, scratch, candidates);
            }
        }
    }

    /// Writes the positions of those `samples` from `from` on that may be seeds, and counts them.
    #[inline(always)]
    fn keep_present<S: Simd>(
        &self,
        simd: S,
        tracks: &Tracks,
        from: u16,
        samples: usize,
        out: &mut [u16],
    ) -> usize {
        let position = |sample: usize| from + (sample * self.sampling.step) as u16;
        let mut count = 0;
        for base in (0..samples).step_by(S::LANES) {
            let mut present = 0;
            for sample in (base..samples.min(base + S::LANES)).rev() {
                let hash = self.hash_at(tracks, position(sample));
                present = present << 1 | u64::from(self.present.may_have(hash));
            }
            count += simd.write_positions(present, base as u16, &mut out[count..]);
        }
        for sample in &mut out[..count] {
            *sample = position((*sample).into());
        }
        count
    }

    /// Tests the windows around a sample, for each member that has it as a seed.
    #[inline(always)]
    fn test_sample<S: Simd>(
        &self,
        simd: S,
        position: u16,
        entries: &[u32],
        scratch: &mut Scratch,
        candidates: &mut Candidates,
    ) {
        let Scratch { untested, origin } = scratch;
        let check = self.hash_at(candidates.tracks, position) as u8;
        for entries in entries.chunks(64) {
            let mut due = 0;
            for &entry in entries.iter().rev() {
                let is_untested = untested[entry as usize >> 8] <= *origin + u32::from(position);
                due = due << 1 | u64::from((entry as u8 == check) & is_untested);
            }
            for place in each_bit(due).map(|bit| entries[bit] as usize >> 8) {
                let from = untested[place].saturating_sub(*origin) as usize;
                let next =
                    self.test_windows(simd, &self.members[place], position, from, candidates);
                untested[place] = *origin + next as u32;
            }
        }
    }

    #[inline(always)]
    fn hash_at(&self, tracks: &Tracks, position: u16) -> u32 {
        let [low, high] = [0, 8].map(|offset| tracks.octets[usize::from(position) + offset]);
        hash((u32::from(low) | u32::from(high) << 16) & u32::MAX >> (32 - 2 * self.sampling.q))
    }

    /// Tests the windows from `untested` on that contain the sample at `position`, and as many more
    /// as fill the last vector. Returns the first start that is then untested.
    #[inline(always)]
    fn test_windows<S: Simd>(
        &self,
        simd: S,
        member: &Member,
        position: u16,
        untested: usize,
        candidates: &mut Candidates,
    ) -> usize {
        let (position, length) = (usize::from(position), usize::from(member.length));
        let starts = candidates.starts_for(member.length);
        let mut base = untested.max((position + self.sampling.q).saturating_sub(length));
        while base <= position {
            let [first, second] = candidates.tracks.signatures(simd, base as u16, member.length);
            let same = simd.equal(first, simd.splat(member.signature[0]))
                & simd.equal(second, simd.splat(member.signature[1]))
                & first_lanes(starts.saturating_sub(base));
            for lane in each_bit(same) {
                let start = (base + lane) as u16;
                candidates.offer(
                    simd,
                    Candidate { profile: member.profile, start, length: member.length },
                );
            }
            base += S::LANES;
        }
        base
    }
}

#[inline(always)]
fn hash(seed: u32) -> u32 {
    seed.wrapping_mul(0x9E37_79B1)
}
