//! Cuts: the test of one window against one form, where no mismatch is allowed.
//!
//! **Relies on:** swaps start and end only at *cuts*, the points at which the prefixes of form and
//! window have the same letter counts.
//!
//! So the *stretch* between two neighbouring cuts holds at most one seam, the one between `w` and
//! `z`, and each stretch of a hit is at most two factors of the form, one after the other. We
//! compare sums of weights, which finds every true cut and a few false ones. False cuts only
//! shorten stretches, so they cannot lose a hit.

use super::profiles::{Profile, Profiles};
use super::simd::{MAX_LANES, Simd};
use super::tracks::Tracks;
use crate::bits::{each_bit, first_bits};

/// A window, and a form of its length.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidate {
    pub(super) profile: Profile,
    pub(super) start: u16,
    pub(super) length: u16,
}

impl Candidate {
    /// Looks at the window's first 64 letters, without a branch. A 4-gram that the form lacks must
    /// hold a seam, so two in one stretch must overlap at it.
    ///
    /// Bit i stands for the point after letter i, so the points inside the 4-gram at i are bits i
    /// to i + 2. Here the form lacks the 4-grams at 1 and 5, with no cut in or between them, so the
    /// window is rejected:
    ///
    /// ```text
    /// bit        0 1 2 3 4 5 6 7 8 9
    /// uncut      0 1 1 1 1 1 1 1 1 0
    /// seamed     0 1 0 0 0 1 0 0 0 0
    /// seam_used  0 0 0 1 1 1 1 1 1 0    from the last point of a seamed 4-gram to the next cut
    /// ```
    #[inline(always)]
    pub(super) fn head_may_match<S: Simd>(
        self,
        simd: S,
        tracks: &Tracks,
        profiles: &Profiles,
        max_swaps: usize,
    ) -> bool {
        let (grams4, sums) = profiles.head(self.profile);
        let (start, length) = (usize::from(self.start), MAX_LANES.min(self.length.into()));
        let (mut cuts, mut known) = (0, 0);
        for lane in (0..MAX_LANES).step_by(S::LANES) {
            if lane == 0 || lane < length {
                cuts |= cuts_from(simd, sums, tracks, start, lane) << lane;
                known |= simd.in_set(grams4, simd.load(&tracks.grams4[start + lane..])) << lane;
            }
        }
        debug_assert!(length > 0);
        let letters = u64::MAX >> (64 - length);
        let mut uncut = !cuts & letters;
        if max_swaps <= 1 {
            // All the points from the first uncut one to the last are inside the one swap.
            let up_to_last = u64::MAX.unbounded_shr(uncut.leading_zeros());
            let from_first = uncut | uncut.wrapping_neg();
            uncut = up_to_last & from_first;
        }
        let seamed = !known & uncut & (uncut >> 1) & (uncut >> 2) & (letters >> 3);
        let last_points = seamed << 2;
        debug_assert!(last_points & !uncut == 0, "each carry starts in a run of uncut points");
        // Adding a bit to a run of ones clears the run from that bit up.
        let seam_used = (uncut & !uncut.wrapping_add(last_points)) | last_points;
        seamed & (seam_used << 1) == 0
    }

    /// Looks at every stretch of a window of more than 64 letters. Of the 8-grams that tile a
    /// stretch, only the one with the seam can be missing from the form.
    #[inline(always)]
    pub(super) fn stretches_may_match<S: Simd>(
        self,
        simd: S,
        tracks: &Tracks,
        profiles: &Profiles,
    ) -> bool {
        let (start, length) = (usize::from(self.start), usize::from(self.length));
        let sums = profiles.sums(self.profile);
        let is_missing = |&offset: &usize| {
            !profiles.may_have_gram8(self.profile, length, tracks.grams8[start + offset])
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

/// The cuts after the letters `lane..lane + LANES` of the window at `start`.
#[inline(always)]
fn cuts_from<S: Simd>(simd: S, sums: &[u8], tracks: &Tracks, start: usize, lane: usize) -> u64 {
    let text = &tracks.sums[0];
    let window = simd.sub(simd.load(&text[start + lane + 1..]), simd.splat(text[start]));
    simd.equal(window, simd.load(&sums[lane..]))
}
