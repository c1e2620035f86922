//! The composition index: for targets of one length and any number of swaps.
//!
//! **Relies on:** a hit without mismatches has its target's letter counts, and so its signature.
//!
//! The targets with one signature form a bucket, which the end rows thin out in one step. Each
//! stage runs over many windows without a branch, which lets the CPU overlap the table lookups.

use super::candidates::Candidates;
use super::cuts::{Candidate, Profile, Profiles};
use super::end_rows::{EndRows, TARGETS_PER_WORD};
use super::forms::{Form, Forms};
use super::letters::{self, Signature};
use super::simd::{self, ByteSet, MAX_LANES, Simd, vectorized};
use super::tracks::Tracks;
use crate::bits::{each_bit, first_bits};
use crate::pattern::Targets;

pub(super) struct CompositionIndex {
    length: u16,
    /// The first sums that some target has, the second sums, and their differences.
    sums: [ByteSet; 3],
    /// By [`slot`].
    buckets: Vec<Bucket>,
    slot_shift: u32,
    /// For each word of the rows, the target of each bit.
    members: Vec<[Profile; TARGETS_PER_WORD]>,
    rows: EndRows,
}

/// Some bits of one word of the rows, and all the bits of the `more` words after it.
#[derive(Clone, Copy, Default)]
struct Bucket {
    bits: u64,
    word: u32,
    more: u32,
}

/// A window, and the targets of one word that it may still match.
#[derive(Clone, Copy)]
struct Survivor {
    bits: u64,
    word: u32,
    start: u16,
}

/// The windows that go through the stages together, while their data is in the nearest cache.
const BLOCK: usize = 2048;

/// Survivors are offered once there are this many.
const BATCH: usize = 256;

pub(super) struct Scratch {
    /// The windows of a block whose sums are known, counted from its first.
    kept: [u16; BLOCK + MAX_LANES],
    signatures: [[u8; BLOCK]; 2],
    slots: [u16; BLOCK],
    survivors: Vec<Survivor>,
}

impl Scratch {
    pub(super) fn new() -> Self {
        Self { kept: [0; _], signatures: [[0; _]; _], slots: [0; _], survivors: Vec::new() }
    }
}

impl CompositionIndex {
    /// Indexes `forms`, which have one length, with end rows of `q` letters.
    pub(super) fn new(forms: &Forms, targets: &Targets, q: usize, profiles: &mut Profiles) -> Self {
        let length = forms.letters(0).len();
        let slots = slots_for(forms.all().len(), length);
        let slot_shift = 16 - slots.ilog2();
        let mut sums = [ByteSet::default(); 3];
        let mut by_slot = Vec::with_capacity(forms.all().len());
        for form in forms.all() {
            let signature = letters::signature(forms.letters(form));
            let [first, second] = signature;
            let its_sums = [first, second, first.wrapping_sub(second)];
            sums.iter_mut().zip(its_sums).for_each(|(set, sum)| simd::insert(set, sum));
            by_slot.push((slot(signature, slot_shift), form));
        }
        by_slot.sort_unstable();

        let (buckets, groups) = pack(&by_slot, slots);
        let profiles_of = |group: &Vec<Form>| {
            std::array::from_fn(|bit| group.get(bit).map_or(0, |&form| profiles.add(forms, form)))
        };
        Self {
            length: length as u16,
            sums,
            buckets,
            slot_shift,
            members: groups.iter().map(profiles_of).collect(),
            rows: EndRows::new(forms, targets, &groups, q),
        }
    }

    pub(super) fn scan<S: Simd>(
        &self,
        simd: S,
        scratch: &mut Scratch,
        candidates: &mut Candidates,
    ) {
        let (tracks, starts) = (candidates.tracks, candidates.starts_for(self.length));
        for base in (0..starts).step_by(BLOCK) {
            let (base, count) = (base as u16, BLOCK.min(starts - base));
            let kept = vectorized!(simd, self.keep_known_sums(simd, tracks, base, count, scratch));
            let Scratch { kept: windows, slots, survivors, .. } = scratch;
            for windows in windows[..kept].chunks(64) {
                vectorized!(simd, self.test_ends(tracks, base, windows, slots, survivors));
                if survivors.len() >= BATCH {
                    vectorized!(simd, self.offer(simd, survivors, candidates));
                }
            }
        }
        vectorized!(simd, self.offer(simd, &mut scratch.survivors, candidates));
    }

    /// Fills `scratch` for the `count` windows from `base` on. Returns how many are kept.
    #[inline(always)]
    fn keep_known_sums<S: Simd>(
        &self,
        simd: S,
        tracks: &Tracks,
        base: u16,
        count: usize,
        scratch: &mut Scratch,
    ) -> usize {
        let (sums, [firsts, seconds]) = (self.sums, &mut scratch.signatures);
        let mut kept = 0;
        for window in (0..count).step_by(S::LANES) {
            let [first, second] = tracks.signatures(simd, base + window as u16, self.length);
            simd.store(first, &mut firsts[window..]);
            simd.store(second, &mut seconds[window..]);
            let known = simd.in_set(&sums[0], first)
                & simd.in_set(&sums[1], second)
                & simd.in_set(&sums[2], simd.sub(first, second))
                & first_bits(count - window);
            kept += simd.write_positions(known, window as u16, &mut scratch.kept[kept..]);
        }
        let shift = self.slot_shift;
        if kept > 0 {
            for window in 0..count.min(BLOCK) {
                scratch.slots[window] = slot([firsts[window], seconds[window]], shift);
            }
        }
        kept
    }

    /// Adds the survivors among up to 64 windows of the block at `base`.
    #[inline(always)]
    fn test_ends(
        &self,
        tracks: &Tracks,
        base: u16,
        windows: &[u16],
        slots: &[u16; BLOCK],
        survivors: &mut Vec<Survivor>,
    ) {
        let (rows, buckets) = (&self.rows, &self.buckets[..]);
        let openings = &tracks.grams8[base.into()..][..BLOCK];
        let closings = &tracks.grams8[usize::from(base + self.length) - rows.q()..][..BLOCK];
        let look_up = |window: u16| {
            let window = usize::from(window) % BLOCK;
            (buckets[usize::from(slots[window])], openings[window], closings[window])
        };
        let (mut allowed, mut more) = ([0; 64], 0);
        for (&window, allowed) in windows.iter().zip(&mut allowed) {
            let (bucket, opening, closing) = look_up(window);
            *allowed = rows.allow(opening, closing, bucket.word) & bucket.bits;
            more |= bucket.more;
        }
        let mut any = 0;
        for (place, &bits) in allowed.iter().enumerate() {
            any |= u64::from(bits != 0) << place;
        }
        for place in each_bit(any) {
            let (bucket, ..) = look_up(windows[place]);
            let start = base + windows[place];
            survivors.push(Survivor { bits: allowed[place], word: bucket.word, start });
        }
        if more == 0 {
            return;
        }
        for &window in windows {
            let (bucket, opening, closing) = look_up(window);
            for word in bucket.word + 1..bucket.word + 1 + bucket.more {
                let bits = rows.allow(opening, closing, word);
                if bits != 0 {
                    survivors.push(Survivor { bits, word, start: base + window });
                }
            }
        }
    }

    /// Offers one target of each survivor in each round, until none is left.
    #[inline(always)]
    fn offer<S: Simd>(&self, simd: S, survivors: &mut Vec<Survivor>, candidates: &mut Candidates) {
        while !survivors.is_empty() {
            for &Survivor { bits, word, start } in survivors.iter() {
                let profile = self.members[word as usize][bits.trailing_zeros() as usize];
                candidates.offer(simd, Candidate { profile, start, length: self.length });
            }
            let mut left = 0;
            for place in 0..survivors.len() {
                let survivor = survivors[place];
                let bits = survivor.bits & (survivor.bits - 1);
                survivors[left] = Survivor { bits, ..survivor };
                left += usize::from(bits != 0);
            }
            survivors.truncate(left);
        }
    }
}

/// End rows reject a window that only shares a short target's slot. Longer targets need more room.
pub(super) fn slots_for(targets: usize, length: usize) -> usize {
    targets.saturating_mul((length / 4).clamp(8, 64)).min(1 << 16).next_power_of_two()
}

/// Gives each target a bit. Returns the bucket of each slot, and the targets of each word.
fn pack(by_slot: &[(u16, Form)], slots: usize) -> (Vec<Bucket>, Vec<Vec<Form>>) {
    let mut buckets = vec![Bucket::default(); slots];
    let mut groups: Vec<Vec<Form>> = Vec::new();
    // The bits that the next bucket may take. A crowded bucket leaves none: it owns its last word.
    let mut room = 0;
    for members in by_slot.chunk_by(|a, b| a.0 == b.0) {
        let targets: Vec<Form> = members.iter().map(|&(_, target)| target).collect();
        let (first, rest) = targets.split_at(targets.len().min(TARGETS_PER_WORD));
        if first.len() > room {
            groups.push(Vec::new());
            room = TARGETS_PER_WORD;
        }
        let word = groups.len() - 1;
        let bits = first_bits(first.len()) << groups[word].len();
        groups[word].extend(first);
        room -= first.len();
        groups.extend(rest.chunks(TARGETS_PER_WORD).map(<[Form]>::to_vec));
        let more = (groups.len() - 1 - word) as u32;
        buckets[usize::from(members[0].0)] = Bucket { bits, word: word as u32, more };
    }
    (buckets, groups)
}

/// Spreads signatures over 2^(16 - shift) slots. With no shift, no two share one.
#[inline(always)]
fn slot(signature: Signature, shift: u32) -> u16 {
    letters::spread(u16::from_le_bytes(signature)) >> shift
}
