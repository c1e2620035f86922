//! Balanced cuts: the last test of a window that has a target's signature.
//!
//! A *cut* is a point at which the prefixes of target and window have the same letter counts.
//! Swaps start and end only at cuts, so the *stretch* between two neighbouring cuts holds at most
//! one seam, the one between `w` and `z`. Each stretch of a hit is therefore at most two factors of
//! the target, one after the other. We compare sums of weights, which finds every true cut and a
//! few false ones. False cuts only shorten stretches, so they cannot lose a hit.

use super::forms::{Form, Forms};
use super::letters::{self, Planes, Symbols};
use super::simd::{self, ByteSet, MAX_LANES, Simd};
use super::tracks::Tracks;
use crate::bits::{each_bit, first_bits};
use crate::pattern::Target;

/// The first row of one target's profile in [`Profiles`].
pub(super) type Profile = u32;

/// A window, and a target of its length.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidate {
    pub(super) profile: Profile,
    pub(super) start: u16,
    pub(super) length: u16,
}

type Row = [u8; 32];

/// What the tests of a candidate need to know of its form, in one place in memory. Each profile
/// starts a new row:
///
/// ```text
/// | 32 bytes       | 4      | 8      | m                 | 2m, if m > 64  |
/// | set of 4-grams | target | planes | sums of a weight  | set of 8-grams |
/// ```
pub(super) struct Profiles(Vec<Row>);

/// The target's number and planes take this many bytes ahead of the sums.
const LABEL_BYTES: usize = 12;

impl Profiles {
    pub(super) fn new() -> Self {
        Self(vec![Row::default(); 2])
    }

    pub(super) fn add(&mut self, forms: &Forms, form: Form) -> Profile {
        let letters = forms.letters(form);
        // The last two rows are slack for a 64-byte load, and become the new profile's first.
        let first = self.0.len() - 2;
        let (sums_end, set_bytes) = (LABEL_BYTES + letters.len(), gram8_set_bytes(letters.len()));
        self.0.resize(first + 3 + (sums_end + set_bytes).div_ceil(32), Row::default());
        for gram in Symbols::Codes.grams(letters, 4) {
            simd::insert(&mut self.0[first], gram as u8);
        }
        let Planes { low, high, .. } = Planes::of_form(letters);
        let label = [forms.target(form), low, high].map(u32::to_le_bytes).into_iter().flatten();
        let cells = self.0[first + 1..].as_flattened_mut().iter_mut();
        cells
            .zip(label.chain(letters::running_sums(letters, 0)))
            .for_each(|(cell, byte)| *cell = byte);
        if set_bytes > 0 {
            let set = &mut self.0[first + 1..].as_flattened_mut()[sums_end..];
            for gram in Symbols::Codes.grams(letters, 8) {
                let (byte, bit) = place_in_set(gram as u16, set_bytes);
                set[byte] |= bit;
            }
        }
        first as Profile
    }

    #[inline(always)]
    pub(super) fn target(&self, profile: Profile) -> (Target, Planes) {
        let (words, _) = self.0[profile as usize + 1].as_chunks();
        let word = |index: usize| u32::from_le_bytes(words[index]);
        (word(0), Planes { low: word(1), high: word(2), known: u32::MAX })
    }

    #[inline(always)]
    fn grams4_and_sums(&self, profile: Profile) -> (&ByteSet, &[u8]) {
        let rows = &self.0[profile as usize..];
        (&rows[0], &rows[1..].as_flattened()[LABEL_BYTES..])
    }

    /// Looks at a window's first 64 letters, without a branch. A 4-gram that the target lacks must
    /// hold a seam, so two in one stretch must overlap at it.
    ///
    /// Here the lowest bit is on the left. The 4-grams at 1 and 5 are missing from the target, with
    /// no cut in or between them, so the window is rejected:
    ///
    /// ```text
    /// uncut      0 1 1 1 1 1 1 1 1 0
    /// seamed     0 1 0 0 0 1 0 0 0 0
    /// seam_used  0 0 0 1 1 1 1 1 1 0    from the last point of a seamed 4-gram to the next cut
    /// ```
    #[inline(always)]
    pub(super) fn head_may_match<S: Simd>(
        &self,
        simd: S,
        tracks: &Tracks,
        candidate: Candidate,
        max_swaps: usize,
    ) -> bool {
        let (grams4, sums) = self.grams4_and_sums(candidate.profile);
        let (start, length) = (candidate.start, MAX_LANES.min(candidate.length.into()));
        let (mut cuts, mut known) = (0, 0);
        for lane in (0..MAX_LANES).step_by(S::LANES) {
            if lane == 0 || lane < length {
                cuts |= cuts_from(simd, sums, tracks, start.into(), lane) << lane;
                let window_grams = simd.load(&tracks.grams4[usize::from(start) + lane..]);
                known |= simd.in_set(grams4, window_grams) << lane;
            }
        }
        // Bit i stands for the point after letter i. The 4-gram at i spans points i to i + 2.
        let mut uncut = !cuts & first_bits(length);
        if max_swaps <= 1 {
            // All the points from the first uncut one to the last are inside the one swap.
            let up_to_last = u64::MAX.unbounded_shr(uncut.leading_zeros());
            uncut = up_to_last & (uncut | uncut.wrapping_neg());
        }
        let seamed = !known & uncut & uncut >> 1 & uncut >> 2 & first_bits(length) >> 3;
        debug_assert!(seamed << 2 & !uncut == 0, "each carry starts in a run of uncut points");
        // The carry runs from the last point of each such 4-gram up to the next cut.
        let seam_used = uncut & !uncut.wrapping_add(seamed << 2) | seamed << 2;
        seamed & seam_used << 1 == 0
    }

    /// Looks at every stretch of a window of more than 64 letters. Of the 8-grams that tile a
    /// stretch, only the one with the seam can be missing from the target.
    #[inline(always)]
    pub(super) fn stretches_may_match<S: Simd>(
        &self,
        simd: S,
        tracks: &Tracks,
        candidate: Candidate,
    ) -> bool {
        let (start, length) = (usize::from(candidate.start), usize::from(candidate.length));
        let (_, sums) = self.grams4_and_sums(candidate.profile);
        let grams8 = &sums[length..][..gram8_set_bytes(length)];
        let is_missing = |&offset: &usize| {
            let (byte, bit) = place_in_set(tracks.grams8[start + offset], grams8.len());
            grams8[byte] & bit == 0
        };
        let mut previous = 0;
        for lane in (0..length).step_by(S::LANES) {
            let cuts = cuts_from(simd, sums, tracks, start, lane) & first_bits(length - lane);
            for cut in each_bit(cuts).map(|bit| lane + bit + 1) {
                let offsets = (previous..cut.saturating_sub(7)).step_by(8);
                if cut - previous >= 16 && offsets.filter(is_missing).nth(1).is_some() {
                    return false;
                }
                previous = cut;
            }
        }
        previous == length
    }
}

/// A long target has most 4-grams, so it gets a hashed set of its 8-grams too.
#[inline(always)]
fn gram8_set_bytes(length: usize) -> usize {
    if length > MAX_LANES { (2 * length).min(1 << 13) } else { 0 }
}

#[inline(always)]
fn place_in_set(gram: u16, bytes: usize) -> (usize, u8) {
    let place = (usize::from(letters::spread(gram)) * 8 * bytes) >> 16;
    (place / 8, 1 << (place % 8))
}

/// The cuts after the letters `lane..lane + LANES` of the window at `start`.
#[inline(always)]
fn cuts_from<S: Simd>(simd: S, sums: &[u8], tracks: &Tracks, start: usize, lane: usize) -> u64 {
    let text = &tracks.sums[0];
    let window = simd.sub(simd.load(&text[start + lane + 1..]), simd.splat(text[start]));
    simd.equal(window, simd.load(&sums[lane..]))
}
