//! Swap spans: a complete test of short windows with few mismatches, sixteen at a time.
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
//! So such a swap starts at 1. With mismatches, each mask has *levels*: level e has the positions
//! that fit with at most e of them, and so includes the levels below it.
//!
//! The loops over lanes are left for the compiler to vectorise.

use super::letters::Planes;
use super::simd::{Simd, vectorized};
use crate::bits::each_bit;
use crate::pattern::Target;
use crate::rules::Rules;

const MAX_LENGTH: usize = Planes::LETTERS;

/// The work grows with the square of this.
const MAX_MISMATCHES: usize = 3;

const LANES: usize = 16;

/// A bit for each position, in each lane.
type Masks = [u32; LANES];

/// Whether windows of `length` letters can be tested.
pub(super) fn suit(length: usize, rules: Rules) -> bool {
    length <= MAX_LENGTH && rules.max_mismatches <= MAX_MISMATCHES
}

/// A vector that straddles two cache lines takes twice as long to write.
#[repr(align(64))]
struct Aligned<T>(T);

/// The [`Planes`] of a string in each lane.
#[derive(Default)]
#[repr(align(64))]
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
pub(super) struct Pairs {
    rules: Rules,
    targets: Strings,
    windows: Strings,
    /// The positions that each pair has.
    positions: Masks,
    /// Each pair's target, and the start of its window.
    labels: [(Target, u32); LANES],
    count: usize,
}

impl Pairs {
    pub(super) fn new(rules: Rules) -> Self {
        let (targets, windows, positions, labels) = Default::default();
        Self { rules, targets, windows, positions, labels, count: 0 }
    }

    #[inline(always)]
    pub(super) fn push(
        &mut self,
        planes: Planes,
        window: Planes,
        length: usize,
        target: Target,
        start: usize,
    ) {
        debug_assert!(!self.is_full() && length > 0 && suit(length, self.rules));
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

    /// Proposes the pairs whose codes align within the rules, and removes all pairs.
    #[inline(never)]
    pub(super) fn drain<S: Simd>(&mut self, simd: S, propose: &mut dyn FnMut(Target, usize)) {
        let count = std::mem::take(&mut self.count);
        if count == 0 {
            return;
        }
        let longest = self.positions[..count].iter().max().map_or(0, |all| all.count_ones());
        let aligned = match self.rules.max_mismatches {
            0 => vectorized!(simd, self.aligned_prefixes::<1>(longest as usize)),
            1 => vectorized!(simd, self.aligned_prefixes::<2>(longest as usize)),
            2 => vectorized!(simd, self.aligned_prefixes::<3>(longest as usize)),
            _ => vectorized!(simd, self.aligned_prefixes::<4>(longest as usize)),
        };
        // The last position is the highest bit, so it is set exactly when this comparison holds.
        let is_whole = |lane: usize| aligned[lane] > self.positions[lane] / 2;
        let whole = (0..count).fold(0, |lanes, lane| lanes | u64::from(is_whole(lane)) << lane);
        for (target, start) in each_bit(whole).map(|lane| self.labels[lane]) {
            propose(target, start as usize);
        }
    }

    /// The last positions of the prefixes that have an alignment.
    #[inline(always)]
    fn aligned_prefixes<const LEVELS: usize>(&self, length: usize) -> Masks {
        let longest_span = length.min(self.rules.max_span);
        let Aligned(starts_by_span) = &mut Aligned([[[0; LANES]; LEVELS]; MAX_LENGTH + 1]);
        self.find_swaps(&mut starts_by_span[..=longest_span]);
        let same = self.matches(&self.windows, &self.targets, 0);
        let mut ends = [[0; LANES]; LEVELS];
        for swaps in 0.. {
            self.lengthen(&mut ends, &same);
            if swaps == self.rules.max_swaps {
                break;
            }
            let before = ends;
            for (span, starts) in starts_by_span[..=longest_span].iter().enumerate().skip(2) {
                for level in 0..LEVELS {
                    for in_swap in 0..=level {
                        let (starts, before) = (&starts[in_swap], &before[level - in_swap]);
                        for i in 0..LANES {
                            ends[level][i] |= (starts[i] & (before[i] << 1 | 1)) << (span - 1);
                        }
                    }
                }
            }
            if ends == before {
                break;
            }
        }
        ends[LEVELS - 1]
    }

    /// Lengthens each prefix, the empty one too, by letters that stay where they are.
    ///
    /// Adding 1 to a run of ones clears the run, so the carry of a sum finds the rest of a run:
    ///
    /// ```text
    /// same         0 1 1 1 0 1
    /// next         0 0 1 0 0 0    a prefix ends at 1
    /// same + next  0 1 0 0 1 1    so prefixes also end at 2 and 3
    /// ```
    #[inline(always)]
    fn lengthen<const LEVELS: usize>(&self, ends: &mut [Masks; LEVELS], same: &Masks) {
        for level in 0..LEVELS {
            for i in 0..LANES {
                if level > 0 {
                    let below = ends[level - 1][i];
                    ends[level][i] |= below | (below << 1 | 1) & self.positions[i];
                }
                let next = (ends[level][i] << 1 | 1) & same[i];
                ends[level][i] |= next | same[i] & !same[i].wrapping_add(next);
            }
        }
    }

    /// For each span, finds the positions at which a swap of that span fits.
    #[inline(always)]
    fn find_swaps<const LEVELS: usize>(&self, starts_by_span: &mut [[Masks; LEVELS]]) {
        let longest_span = starts_by_span.len() - 1;
        // By |w|: where the first |z| letters of the target recur |w| letters later in the window.
        let Aligned(z_fits) = &mut Aligned([[[0; LANES]; LEVELS]; MAX_LENGTH]);
        let Aligned(z_letters) = &mut Aligned([[0; LANES]; MAX_LENGTH]);
        for right in 1..longest_span {
            let same = self.matches(&self.targets, &self.windows, right);
            z_fits[right] = self.one_letter(same, right);
            if LEVELS > 1 {
                z_letters[right] = same;
            }
        }
        for left in 1..longest_span {
            let w_letters = self.matches(&self.windows, &self.targets, left);
            let mut w_fits = self.one_letter::<LEVELS>(w_letters, left);
            let by_right = z_fits[1..].iter_mut().zip(&z_letters[1..]);
            for (starts, (z_fits, z_letters)) in starts_by_span[left + 1..].iter_mut().zip(by_right)
            {
                for (level, starts) in starts.iter_mut().enumerate() {
                    for in_w in 0..=level {
                        for i in 0..LANES {
                            starts[i] |= w_fits[in_w][i] & z_fits[level - in_w][i];
                        }
                    }
                }
                add_letter(&mut w_fits, &w_letters);
                add_letter(z_fits, z_letters);
            }
        }
    }

    /// Where one letter fits on a diagonal: with a mismatch, wherever that diagonal has a letter.
    #[inline(always)]
    fn one_letter<const LEVELS: usize>(&self, same: Masks, shift: usize) -> [Masks; LEVELS] {
        let mut fits = [self.positions; LEVELS];
        fits.as_flattened_mut().iter_mut().for_each(|positions| *positions >>= shift);
        fits[0] = same;
        fits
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

/// Turns where n letters in a row fit into where n + 1 do: one letter, and n from the next position.
#[inline(always)]
fn add_letter<const LEVELS: usize>(fits: &mut [Masks; LEVELS], same: &Masks) {
    for level in (1..LEVELS).rev() {
        for i in 0..LANES {
            fits[level][i] = same[i] & fits[level][i] >> 1 | fits[level - 1][i] >> 1;
        }
    }
    fits[0].iter_mut().for_each(|fits| *fits &= *fits >> 1);
}
