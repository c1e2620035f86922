//! Balanced cuts: the last test of a window that has a target's signature.
//!
//! A *cut* is a point at which the prefixes of target and window have the same letter counts.
//! Swaps start and end only at cuts, so the *stretch* between two neighbouring cuts holds at most
//! one seam, the one between `w` and `z`. Each stretch of a hit is therefore at most two factors of
//! the target, one after the other. We compare sums of weights, which finds every true cut and a
//! few false ones. False cuts only shorten stretches, so they cannot lose a hit.

use memchr::memmem;

use super::candidates::Candidate;
use super::simd::{self, ByteSet, MAX_LANES, Simd, first_lanes};
use super::spans::Planes;
use super::tracks::{self, Tracks};
use crate::pattern::{Target, Targets};

/// The first row of one target's profile in [`Profiles`].
pub(super) type Profile = u32;

type Row = [u8; 32];

/// What the tests of a candidate need to know of its target, in one place in memory. A profile is
/// the set of the target's 4-grams, its number and its planes, and the running sums of its weights.
pub(super) struct Profiles(Vec<Row>);

/// The target's number and planes take this many bytes ahead of the sums.
const LABEL_BYTES: usize = 12;

impl Profiles {
    pub(super) fn new() -> Self {
        Self(vec![Row::default(); 2])
    }

    pub(super) fn add(&mut self, targets: &Targets, target: Target) -> Profile {
        let letters = targets.letters(target);
        // The last two rows are slack for a 64-byte load, and become the new profile's first.
        let first = self.0.len() - 2;
        self.0.resize(first + 3 + (LABEL_BYTES + letters.len()).div_ceil(32), Row::default());
        for quad in tracks::grams(letters, 4) {
            simd::insert(&mut self.0[first], quad as u8);
        }
        let [low, high] = tracks::planes(letters);
        let label = [target, low, high].map(u32::to_le_bytes).into_iter().flatten();
        let cells = self.0[first + 1..].as_flattened_mut().iter_mut();
        cells
            .zip(label.chain(tracks::running_sums(letters, 0)))
            .for_each(|(cell, byte)| *cell = byte);
        first as Profile
    }

    #[inline(always)]
    pub(super) fn target(&self, profile: Profile) -> (Target, Planes) {
        let (words, _) = self.0[profile as usize + 1].as_chunks();
        let word = |index: usize| u32::from_le_bytes(words[index]);
        (word(0), [word(1), word(2)])
    }

    #[inline(always)]
    fn quads_and_sums(&self, profile: Profile) -> (&ByteSet, &[u8]) {
        let rows = &self.0[profile as usize..];
        (&rows[0], &rows[1..].as_flattened()[LABEL_BYTES..])
    }

    /// Looks at a window's first 64 letters, without a branch. A 4-gram that the target lacks must
    /// hold a seam, so two in one stretch must overlap at it.
    #[inline(always)]
    pub(super) fn head_may_match<S: Simd>(
        &self,
        simd: S,
        tracks: &Tracks,
        candidate: Candidate,
    ) -> bool {
        let (quads, sums) = self.quads_and_sums(candidate.profile);
        let (start, length) = (candidate.start, MAX_LANES.min(candidate.length.into()));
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
        tracks: &Tracks,
        candidate: Candidate,
        target: &[u8],
        window: &[u8],
    ) -> bool {
        const PROBE: usize = 32;
        let ((_, sums), start) = (self.quads_and_sums(candidate.profile), candidate.start.into());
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
