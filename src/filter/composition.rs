//! The composition index: for forms of one length and any number of swaps.
//!
//! **Relies on:** a hit without mismatches has its form's letter counts, or Parikh vector, and so
//! its signature.
//!
//! The forms whose signatures hash to one slot are a *bucket*, which the end rows thin out in one
//! step. Each stage runs over many windows without a branch, so the CPU overlaps the table lookups.

use super::candidates::Candidates;
use super::cuts::Candidate;
use super::end_rows::{EndRows, PANEL_FORMS, Place};
use super::forms::{Form, Forms};
use super::letters::{self, Signature};
use super::profiles::{Profile, Profiles};
use super::simd::{self, ByteSet, MAX_LANES, Simd, vectorized};
use super::tracks::Tracks;
use crate::bits::{each_bit, first_bits};
use crate::pattern::Targets;

pub(super) struct CompositionIndex {
    length: u16,
    /// The first sums that some form has, the second sums, and their differences.
    sums: [ByteSet; 3],
    /// By [`slot`].
    buckets: Vec<Bucket>,
    slot_shift: u32,
    /// The profile of each panel's first form. The others follow it.
    first_profiles: Vec<Profile>,
    rows: EndRows,
}

/// Some forms of one panel, a bit for each, and all those of the `more` panels after it.
#[derive(Clone, Copy, Default)]
struct Bucket {
    forms: u64,
    panel: u32,
    more: u32,
}

/// The windows that go through the stages together, while their data is in the nearest cache.
const BATCH: usize = 2048;

pub(super) struct Scratch {
    /// The windows of a batch whose sums are known, counted from its first.
    kept: [u16; BATCH + MAX_LANES],
    signatures: [[u8; BATCH]; 2],
    slots: [u16; BATCH],
}

impl Scratch {
    pub(super) fn new() -> Self {
        Self { kept: [0; _], signatures: [[0; _]; _], slots: [0; _] }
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

        let (buckets, panels) = pack(&by_slot, slots);
        let mut first_profiles = Vec::new();
        for panel in &panels {
            first_profiles.push(profiles.next());
            for &form in panel {
                profiles.add(forms, form);
            }
        }
        let rows = EndRows::new(forms, targets, &panels, q);
        Self { length: length as u16, sums, buckets, slot_shift, first_profiles, rows }
    }

    pub(super) fn scan<S: Simd>(
        &self,
        simd: S,
        scratch: &mut Scratch,
        candidates: &mut Candidates,
    ) {
        let (tracks, starts) = (candidates.tracks, candidates.starts_for(self.length));
        for base in (0..starts).step_by(BATCH) {
            let (base, count) = (base as u16, BATCH.min(starts - base));
            let kept = vectorized!(simd, self.keep_known_sums(simd, tracks, base, count, scratch));
            for windows in scratch.kept[..kept].chunks(64) {
                vectorized!(simd, self.test_ends(simd, base, windows, &scratch.slots, candidates));
            }
        }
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
            for window in 0..count.min(BATCH) {
                scratch.slots[window] = slot([firsts[window], seconds[window]], shift);
            }
        }
        kept
    }

    /// Offers each of up to 64 windows of the batch at `base` with the forms that allow its ends.
    #[inline(always)]
    fn test_ends<S: Simd>(
        &self,
        simd: S,
        base: u16,
        windows: &[u16],
        slots: &[u16; BATCH],
        candidates: &mut Candidates,
    ) {
        let (rows, buckets, length) = (&self.rows, &self.buckets[..], self.length);
        let grams = &candidates.tracks.grams8[base.into()..];
        let (openings, closings) =
            (&grams[..BATCH], &grams[usize::from(length) - self.rows.q()..][..BATCH]);
        let look_up = |window: u16| {
            let window = usize::from(window) % BATCH;
            (buckets[usize::from(slots[window])], openings[window], closings[window])
        };
        let (mut allowed, mut panels, mut more) = ([0; 64], [0; 64], 0);
        let mut places = [Place::default(); 64];
        for (i, &window) in (0..64).zip(windows) {
            let (bucket, opening, closing) = look_up(window);
            places[i] = rows.locate(bucket.panel, opening, closing);
            allowed[i] = bucket.forms;
            panels[i] = bucket.panel;
            more |= bucket.more;
        }
        allowed.iter_mut().zip(&places).for_each(|(forms, &place)| *forms &= rows.allowing(place));

        let (first_profiles, stride) = (&self.first_profiles[..], Profiles::stride(length.into()));
        let candidate = |window: u16, panel: u32, form: usize| {
            let profile = first_profiles[panel as usize] + form as u32 * stride;
            Candidate { profile, start: base + window, length }
        };
        // Most windows have no form left or one, and a loop for each would end unpredictably.
        for i in each_bit(not_empty(&allowed)) {
            let form = allowed[i].trailing_zeros() as usize;
            candidates.offer(simd, candidate(windows[i], panels[i], form));
        }
        allowed.iter_mut().for_each(|forms| *forms &= forms.wrapping_sub(1));
        for i in each_bit(not_empty(&allowed)) {
            for form in each_bit(allowed[i]) {
                candidates.offer(simd, candidate(windows[i], panels[i], form));
            }
        }
        if more == 0 {
            return;
        }
        for &window in windows {
            let (bucket, opening, closing) = look_up(window);
            for panel in bucket.panel + 1..bucket.panel + 1 + bucket.more {
                for form in each_bit(rows.allowing(rows.locate(panel, opening, closing))) {
                    candidates.offer(simd, candidate(window, panel, form));
                }
            }
        }
    }
}

/// A bit for each of the sets that is not empty.
#[inline(always)]
fn not_empty(sets: &[u64; 64]) -> u64 {
    let mut places = 0;
    for (place, &set) in sets.iter().enumerate() {
        places |= u64::from(set != 0) << place;
    }
    places
}

/// A window may share a slot with forms of another signature. End rows reject it if the forms are
/// short, but long forms allow most ends, and so get more slots.
pub(super) fn slots_for(forms: usize, length: usize) -> usize {
    forms.saturating_mul((length / 4).clamp(8, 64)).min(1 << 16).next_power_of_two()
}

/// Deals the forms into panels. Returns the bucket of each slot, and the forms of each panel.
fn pack(by_slot: &[(u16, Form)], slots: usize) -> (Vec<Bucket>, Vec<Vec<Form>>) {
    let mut buckets = vec![Bucket::default(); slots];
    let mut panels: Vec<Vec<Form>> = Vec::new();
    // The forms that the last panel may still take. A crowded bucket has its last panel to itself.
    let mut room = 0;
    for members in by_slot.chunk_by(|a, b| a.0 == b.0) {
        let all: Vec<Form> = members.iter().map(|&(_, form)| form).collect();
        let (first, rest) = all.split_at(all.len().min(PANEL_FORMS));
        if first.len() > room {
            panels.push(Vec::new());
            room = PANEL_FORMS;
        }
        let panel = panels.len() - 1;
        let forms = first_bits(first.len()) << panels[panel].len();
        panels[panel].extend(first);
        room -= first.len();
        panels.extend(rest.chunks(PANEL_FORMS).map(<[Form]>::to_vec));
        let more = (panels.len() - 1 - panel) as u32;
        buckets[usize::from(members[0].0)] = Bucket { forms, panel: panel as u32, more };
    }
    (buckets, panels)
}

/// Spreads signatures over 2^(16 - shift) slots. With no shift, no two share one.
#[inline(always)]
fn slot(signature: Signature, shift: u32) -> u16 {
    letters::spread(u16::from_le_bytes(signature)) >> shift
}
