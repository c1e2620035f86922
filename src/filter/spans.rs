//! Swap spans: a complete test of short windows, sixteen at a time and without a branch.
//!
//! Short targets leave many near misses, and each would cost the engine a walk through tables that
//! are not in the cache. Here a string is two words, one for each bit of its letters' codes. A
//! swap is a run of matches on each of two diagonals, so all the starts of a swap with given block
//! lengths take one AND. The loops over lanes are left for the compiler to vectorise.

use super::simd::each_bit;
use super::tracks::Planes;

/// The longest window that fits.
pub(super) const MAX_LENGTH: usize = 32;

const LANES: usize = 16;

/// A bit for each position, in each lane.
type Masks = [u32; LANES];

/// Pairs of a target and a window that wait to be tested together.
#[derive(Default)]
pub(super) struct Pairs<T> {
    targets: [Masks; 2],
    windows: [Masks; 2],
    /// The positions that each pair has.
    positions: Masks,
    labels: [T; LANES],
    count: usize,
}

impl<T: Copy> Pairs<T> {
    #[inline(always)]
    pub(super) fn push(&mut self, target: Planes, window: Planes, length: usize, label: T) {
        let lane = self.count % LANES;
        [self.targets[0][lane], self.targets[1][lane]] = target;
        [self.windows[0][lane], self.windows[1][lane]] = window;
        (self.positions[lane], self.labels[lane]) = (u32::MAX >> (MAX_LENGTH - length), label);
        self.count += 1;
    }

    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.count == LANES
    }

    /// Visits the labels of the pairs whose codes align within `max_swaps`, and removes all pairs.
    #[inline(always)]
    pub(super) fn drain(&mut self, max_swaps: usize, mut visit: impl FnMut(T)) {
        let count = std::mem::take(&mut self.count);
        let longest =
            self.positions[..count].iter().fold(0, |all, positions| all | positions).count_ones();
        let aligned = self.aligned_prefixes(longest as usize, max_swaps);
        // The last position is the highest bit, so it is set exactly when this comparison holds.
        let is_whole = |lane: usize| aligned[lane] > self.positions[lane] / 2;
        let whole = (0..count).fold(0, |lanes, lane| lanes | u64::from(is_whole(lane)) << lane);
        each_bit(whole).for_each(|lane| visit(self.labels[lane]));
    }

    /// The last positions of the prefixes that have an alignment.
    #[inline(always)]
    fn aligned_prefixes(&self, length: usize, max_swaps: usize) -> Masks {
        let starts_by_span = self.swap_starts(length);
        let same = self.matches(&self.windows, &self.targets, 0);
        let mut ends = [0; LANES];
        for swaps in 0.. {
            for i in 0..LANES {
                // The carry of the sum runs along the matching letters after each prefix.
                let next = (ends[i] << 1 | 1) & same[i];
                ends[i] |= next | same[i] & !same[i].wrapping_add(next);
            }
            if swaps == max_swaps {
                break;
            }
            let before = ends;
            for (span, starts) in starts_by_span[..=length].iter().enumerate().skip(2) {
                for i in 0..LANES {
                    ends[i] |= (starts[i] & (before[i] << 1 | 1)) << (span - 1);
                }
            }
            if ends == before {
                break;
            }
        }
        ends
    }

    /// For each span, the positions at which a swap of that span fits.
    #[inline(always)]
    fn swap_starts(&self, length: usize) -> [Masks; MAX_LENGTH + 1] {
        let mut starts_by_span = [[0; LANES]; MAX_LENGTH + 1];
        // By |w|: where the first |z| letters of the target recur |w| letters later in the window.
        let mut z_fits = [[0; LANES]; MAX_LENGTH];
        for (right, z_fits) in z_fits[..length].iter_mut().enumerate().skip(1) {
            *z_fits = self.matches(&self.targets, &self.windows, right);
        }
        for left in 1..length {
            let mut w_fits = self.matches(&self.windows, &self.targets, left);
            for (starts, z_fits) in
                starts_by_span[left + 1..=length].iter_mut().zip(&mut z_fits[1..])
            {
                for i in 0..LANES {
                    starts[i] |= w_fits[i] & z_fits[i];
                    w_fits[i] &= w_fits[i] >> 1;
                    z_fits[i] &= z_fits[i] >> 1;
                }
            }
        }
        starts_by_span
    }

    /// The positions at which `a` has the letter that `b` has `shift` positions later.
    #[inline(always)]
    fn matches(&self, a: &[Masks; 2], b: &[Masks; 2], shift: usize) -> Masks {
        let mut same = self.positions;
        for i in 0..LANES {
            let differ = (a[0][i] ^ b[0][i] >> shift) | (a[1][i] ^ b[1][i] >> shift);
            same[i] = same[i] >> shift & !differ;
        }
        same
    }
}
