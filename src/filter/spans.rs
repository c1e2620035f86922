//! Swap spans: a complete test of short windows without mismatches, sixteen at a time.
//!
//! **Relies on:** the definition of a hit itself, applied to the letters' codes.
//!
//! Short targets leave many near misses, and each would cost the engine a walk through tables that
//! are not in the cache. Here a string is its [`Planes`]. A swap is a run of matches on each of two
//! diagonals, so all the starts of a swap with given block lengths take one AND. For the target
//! `ACGTA`, the window `AGTCA`, |z| = 1 and |w| = 2, with the lowest bit on the left:
//!
//! ```text
//! w_fits  0 1 0 0 0    the window's 2 letters from here are the target's, 1 further on
//! z_fits  0 1 0 0 0    the target's 1 letter from here is the window's, 2 further on
//! ```
//!
//! So such a swap starts at 1. The loops over lanes are left for the compiler to vectorise.

use super::letters::Planes;
use crate::bits::each_bit;
use crate::pattern::Target;

const MAX_LENGTH: usize = Planes::LETTERS;

const LANES: usize = 16;

/// A bit for each position, in each lane.
type Masks = [u32; LANES];

/// The [`Planes`] of a string in each lane.
#[derive(Default)]
struct Strings {
    low: Masks,
    high: Masks,
    known: Masks,
}

impl Strings {
    #[inline(always)]
    fn set(&mut self, lane: usize, planes: Planes) {
        self.low[lane] = planes.low;
        self.high[lane] = planes.high;
        self.known[lane] = planes.known;
    }
}

/// Pairs of a target and a window that wait to be tested together.
#[derive(Default)]
pub(super) struct Pairs {
    targets: Strings,
    windows: Strings,
    /// The positions that each pair has.
    positions: Masks,
    /// Each pair's target, and the start of its window.
    labels: [(Target, u32); LANES],
    count: usize,
}

impl Pairs {
    #[inline(always)]
    pub(super) fn push(
        &mut self,
        planes: Planes,
        window: Planes,
        length: usize,
        target: Target,
        start: usize,
    ) {
        debug_assert!(!self.is_full() && (1..=MAX_LENGTH).contains(&length));
        let lane = self.count % LANES;
        self.targets.set(lane, planes);
        self.windows.set(lane, window);
        self.positions[lane] = u32::MAX >> (MAX_LENGTH - length);
        self.labels[lane] = (target, start as u32);
        self.count += 1;
    }

    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.count == LANES
    }

    /// Proposes the pairs whose codes align within `max_swaps`, and removes all pairs.
    #[inline(always)]
    pub(super) fn drain(&mut self, max_swaps: usize, propose: &mut dyn FnMut(Target, usize)) {
        let count = std::mem::take(&mut self.count);
        if count == 0 {
            return;
        }
        let longest =
            self.positions[..count].iter().fold(0, |all, positions| all | positions).count_ones();
        let aligned = self.aligned_prefixes(longest as usize, max_swaps);
        // The last position is the highest bit, so it is set exactly when this comparison holds.
        let is_whole = |lane: usize| aligned[lane] > self.positions[lane] / 2;
        let whole = (0..count).fold(0, |lanes, lane| lanes | u64::from(is_whole(lane)) << lane);
        for (target, start) in each_bit(whole).map(|lane| self.labels[lane]) {
            propose(target, start as usize);
        }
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
    fn matches(&self, a: &Strings, b: &Strings, shift: usize) -> Masks {
        let mut same = self.positions;
        for (i, same) in same.iter_mut().enumerate() {
            let differ = (a.low[i] ^ b.low[i] >> shift) | (a.high[i] ^ b.high[i] >> shift);
            *same = *same >> shift & !(differ & a.known[i] & b.known[i] >> shift);
        }
        same
    }
}
