//! Balanced cuts: the last test of a window that has a target's signature.
//!
//! A *cut* is a point at which the prefixes of target and window have the same letter counts.
//! Swaps start and end only at cuts, so the *stretch* between two neighbouring cuts holds at most
//! one seam, the one between `w` and `z`. Each stretch of a hit is therefore at most two factors of
//! the target, one after the other. We compare sums of weights, which finds every true cut and a
//! few false ones. False cuts only shorten stretches, so they cannot lose a hit.

use memchr::memmem;

use super::simd::{self, ByteSet, MAX_LANES, Simd, first_lanes};
use super::tracks::{self, Tracks};

/// The place of one target's profile in [`Profiles`].
pub(super) type Profile = u32;

/// For each target, the set of its 4-grams, followed by the running sums of its first weight.
pub(super) struct Profiles(Vec<[u8; 32]>);

impl Profiles {
    pub(super) fn new() -> Self {
        Self(vec![[0; 32]])
    }

    pub(super) fn add(&mut self, target: &[u8]) -> Profile {
        // The last row is slack for a 64-byte load, and becomes the new profile's first.
        let first = self.0.len() - 1;
        self.0.resize(first + 2 + target.len().div_ceil(32), [0; 32]);
        for quad in tracks::grams(target, 4) {
            simd::insert(&mut self.0[first], quad as u8);
        }
        let sums = self.0[first + 1..].as_flattened_mut();
        sums.iter_mut().zip(tracks::running_sums(target, 0)).for_each(|(cell, sum)| *cell = sum);
        first as Profile
    }

    #[inline(always)]
    fn get(&self, profile: Profile) -> (&ByteSet, &[u8]) {
        let rows = &self.0[profile as usize..];
        (&rows[0], rows[1..].as_flattened())
    }

    /// Looks at a window's first 64 letters, without a branch. A 4-gram that the target lacks must
    /// hold a seam, so two in one stretch must overlap at it.
    #[inline(always)]
    pub(super) fn head_may_match<S: Simd>(
        &self,
        simd: S,
        profile: Profile,
        tracks: &Tracks,
        start: u16,
        length: usize,
    ) -> bool {
        let (quads, sums) = self.get(profile);
        let length = length.min(MAX_LANES);
        let (mut cuts, mut known) = (0, 0);
        for lane in (0..MAX_LANES).step_by(S::LANES) {
            if lane == 0 || lane < length {
                cuts |= cuts_from(simd, sums, tracks, start.into(), lane) << lane;
                let window_quads = simd.load(&tracks.quads[usize::from(start) + lane..]);
                known |= simd.in_set(quads, window_quads) << lane;
            }
        }
        // Bit i stands for the point after letter i. The 4-gram at i spans points i to i + 2.
        let uncut = !cuts;
        let seamed = !known & uncut & uncut >> 1 & uncut >> 2 & first_lanes(length) >> 3;
        // The carry runs from the last point of each such 4-gram up to the next cut.
        let seam_used = uncut & !uncut.wrapping_add(seamed << 2) | seamed << 2;
        seamed & seam_used << 1 == 0
    }

    /// Looks at the widest stretch, for targets so long that they have most 4-grams. Whichever half
    /// of the stretch lacks the seam is a factor of the target.
    #[inline(always)]
    pub(super) fn widest_stretch_may_match<S: Simd>(
        &self,
        simd: S,
        profile: Profile,
        tracks: &Tracks,
        start: usize,
        target: &[u8],
        window: &[u8],
    ) -> bool {
        const PROBE: usize = 32;
        let (_, sums) = self.get(profile);
        let (mut previous, mut widest) = (0, 0..0);
        for lane in (0..window.len()).step_by(S::LANES) {
            let mut cuts =
                cuts_from(simd, sums, tracks, start, lane) & first_lanes(window.len() - lane);
            while cuts != 0 {
                let cut = lane + cuts.trailing_zeros() as usize + 1;
                if cut - previous > widest.len() {
                    widest = previous..cut;
                }
                previous = cut;
                cuts &= cuts - 1;
            }
            if widest.len() >= 2 * PROBE {
                break;
            }
        }
        let probe = PROBE.min(widest.len() / 2);
        let ends = [widest.start, widest.end - probe];
        ends.iter().any(|&from| memmem::find(target, &window[from..from + probe]).is_some())
    }
}

/// The cuts after the letters `lane..lane + LANES` of the window at `start`.
#[inline(always)]
fn cuts_from<S: Simd>(simd: S, sums: &[u8], tracks: &Tracks, start: usize, lane: usize) -> u64 {
    let text = &tracks.sums[0];
    let window = simd.sub(simd.load(&text[start + lane + 1..]), simd.splat(text[start]));
    simd.equal(window, simd.load(&sums[lane..]))
}
