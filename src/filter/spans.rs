//! Swap spans: the closest test of short windows with few mismatches, sixteen at a time.
//!
//! **Relies on:** the definition of a hit, relaxed. It compares codes, takes a letter set to match
//! anything, and ignores the least block and the exact ends. Each of these only adds alignments.
//!
//! Short targets leave many near misses, and each would cost the engine a walk through tables that
//! are not in the cache. Here a string is its [`Planes`]. A swap is a run of matches on each of two
//! diagonals, so all the starts of a swap with given block lengths take one AND. For the target
//! `ACGTA`, the window `AGTCA`, |z| = 1 and |w| = 2:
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

/// The pairs that are tested together.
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

/// A target, and a window of its length.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) target: Target,
    pub(super) planes: Planes,
    pub(super) start: u32,
    pub(super) window: Planes,
    pub(super) length: usize,
}

/// The pairs that wait to be tested together.
pub(super) struct Pairs {
    rules: Rules,
    targets: Strings,
    windows: Strings,
    /// The positions that each pair has.
    positions: Masks,
    /// Each pair's target, and the start of its window.
    labels: [(Target, u32); LANES],
    count: usize,
    /// Working memory, which is too large to clear for each test. It is made on first use.
    diagonals: Vec<Diagonal>,
}

/// For one |w|: where a letter of the target recurs |w| letters later in the window, and where
/// |z| letters in a row do. Only the allowed levels are in use.
#[derive(Clone, Default)]
#[repr(align(64))]
struct Diagonal {
    z_letters: Masks,
    z_fits: [Masks; MAX_MISMATCHES + 1],
}

impl Diagonal {
    #[inline(always)]
    fn levels<const LEVELS: usize>(&mut self) -> &mut [Masks; LEVELS] {
        self.z_fits.first_chunk_mut().expect("no more mismatches suit this test")
    }
}

impl Pairs {
    pub(super) fn new(rules: Rules) -> Self {
        let (targets, windows, positions, labels) = Default::default();
        Self { rules, targets, windows, positions, labels, count: 0, diagonals: Vec::new() }
    }

    /// Adds a pair, and [drains](Self::drain) them all if that fills the last lane.
    #[inline(always)]
    pub(super) fn add<S: Simd>(
        &mut self,
        simd: S,
        pair: Pair,
        propose: &mut dyn FnMut(Target, usize),
    ) {
        debug_assert!(self.count < LANES && pair.length > 0 && suit(pair.length, self.rules));
        let lane = self.count % LANES;
        self.targets.set(lane, pair.planes);
        self.windows.set(lane, pair.window);
        self.positions[lane] = u32::MAX >> (MAX_LENGTH - pair.length);
        self.labels[lane] = (pair.target, pair.start);
        self.count += 1;
        if self.count == LANES {
            self.drain(simd, propose);
        }
    }

    /// Proposes the pairs whose codes align within the rules, and removes all pairs.
    #[inline(never)]
    pub(super) fn drain<S: Simd>(&mut self, simd: S, propose: &mut dyn FnMut(Target, usize)) {
        let count = std::mem::take(&mut self.count);
        if count == 0 {
            return;
        }
        let longest = self.positions[..count].iter().max().map_or(0, |all| all.count_ones());
        let mut diagonals = std::mem::take(&mut self.diagonals);
        diagonals.resize_with(MAX_LENGTH, Diagonal::default);
        let longest_span = if self.rules.max_swaps == 0 { 0 } else { self.rules.max_span };
        let used = &mut diagonals[..longest_span.min(longest as usize)];
        let aligned = match self.rules.max_mismatches {
            0 => vectorized!(simd, self.aligned_prefixes::<1>(used)),
            1 => vectorized!(simd, self.aligned_prefixes::<2>(used)),
            2 => vectorized!(simd, self.aligned_prefixes::<3>(used)),
            _ => vectorized!(simd, self.aligned_prefixes::<4>(used)),
        };
        self.diagonals = diagonals;
        // The last position is the highest bit, so it is set exactly when this comparison holds.
        let is_whole = |lane: usize| aligned[lane] > self.positions[lane] / 2;
        let whole = (0..count).fold(0, |lanes, lane| lanes | u64::from(is_whole(lane)) << lane);
        for (target, start) in each_bit(whole).map(|lane| self.labels[lane]) {
            propose(target, start as usize);
        }
    }

    /// The last positions of the prefixes that have an alignment. There are as many `diagonals` as
    /// letters in the longest swap.
    #[inline(always)]
    fn aligned_prefixes<const LEVELS: usize>(&self, diagonals: &mut [Diagonal]) -> Masks {
        let longest_span = diagonals.len();
        let Aligned(starts_by_span) = &mut Aligned([[[0; LANES]; LEVELS]; MAX_LENGTH + 1]);
        self.find_swaps(diagonals, &mut starts_by_span[..=longest_span]);
        let same = self.matches(&self.windows, &self.targets, 0);
        let mut ends = [[0; LANES]; LEVELS];
        for swaps in 0.. {
            self.lengthen(&mut ends, &same);
            if swaps == self.rules.max_swaps {
                break;
            }
            let before = ends;
            add_swap(&mut ends, &starts_by_span[..=longest_span]);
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
    /// position     0 1 2 3 4 5
    /// same         0 1 1 1 0 1
    /// next         0 0 1 0 0 0    a prefix ends at 1
    /// same + next  0 1 0 0 1 1    so prefixes also end at 2 and 3
    /// ```
    #[inline(always)]
    fn lengthen<const LEVELS: usize>(&self, ends: &mut [Masks; LEVELS], same: &Masks) {
        for level in 0..LEVELS {
            for i in 0..LANES {
                if level > 0 {
                    // One more mismatch allows any next letter.
                    let below = ends[level - 1][i];
                    ends[level][i] |= below | (after(below) & self.positions[i]);
                }
                let next = after(ends[level][i]) & same[i];
                ends[level][i] |= next | (same[i] & !same[i].wrapping_add(next));
            }
        }
    }

    /// For each span, finds the positions at which a swap of that span fits.
    #[inline(always)]
    fn find_swaps<const LEVELS: usize>(
        &self,
        diagonals: &mut [Diagonal],
        starts_by_span: &mut [[Masks; LEVELS]],
    ) {
        for (right, diagonal) in diagonals.iter_mut().enumerate().skip(1) {
            diagonal.z_letters = self.matches(&self.targets, &self.windows, right);
            *diagonal.levels() = self.one_letter::<LEVELS>(diagonal.z_letters, right);
        }
        for left in 1..diagonals.len() {
            let w_letters = self.matches(&self.windows, &self.targets, left);
            let mut w_fits = self.one_letter::<LEVELS>(w_letters, left);
            for (of_span, diagonal) in
                starts_by_span[left + 1..].iter_mut().zip(&mut diagonals[1..])
            {
                // The compiler vectorises work on copies, since those cannot overlap.
                let (mut starts, mut z_fits) = (*of_span, *diagonal.levels::<LEVELS>());
                for (level, starts) in starts.iter_mut().enumerate() {
                    for in_w in 0..level + 1 {
                        for i in 0..LANES {
                            starts[i] |= w_fits[in_w][i] & z_fits[level - in_w][i];
                        }
                    }
                }
                add_letter(&mut w_fits, &w_letters);
                add_letter(&mut z_fits, &diagonal.z_letters);
                *of_span = starts;
                *diagonal.levels() = z_fits;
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
            let differ = (a.low[i] ^ (b.low[i] >> shift)) | (a.high[i] ^ (b.high[i] >> shift));
            *same = (*same >> shift) & !(differ & a.known[i] & (b.known[i] >> shift));
        }
        same
    }
}

/// The positions that follow the prefixes with these last positions, and the empty prefix.
#[inline(always)]
fn after(ends: u32) -> u32 {
    ends << 1 | 1
}

/// Lengthens each prefix by each swap that starts after it. Their mismatches add up.
#[inline(always)]
fn add_swap<const LEVELS: usize>(ends: &mut [Masks; LEVELS], starts_by_span: &[[Masks; LEVELS]]) {
    let mut next = *ends;
    next.as_flattened_mut().iter_mut().for_each(|ends| *ends = after(*ends));
    for level in 0..LEVELS {
        for in_swap in 0..level + 1 {
            // From the longest span down, so that each is shifted once for each shorter one.
            let mut reached = [0; LANES];
            for starts in starts_by_span.iter().skip(2).rev() {
                for i in 0..LANES {
                    reached[i] =
                        (reached[i] | (starts[in_swap][i] & next[level - in_swap][i])) << 1;
                }
            }
            ends[level].iter_mut().zip(reached).for_each(|(ends, reached)| *ends |= reached);
        }
    }
}

/// Turns where n letters in a row fit into where n + 1 do: one letter, and n from the next position.
/// That letter matches, or else it takes one of the level's mismatches. At level 0, two overlapping
/// runs of n make one of n + 1.
#[inline(always)]
fn add_letter<const LEVELS: usize>(fits: &mut [Masks; LEVELS], same: &Masks) {
    for level in (1..LEVELS).rev() {
        for i in 0..LANES {
            fits[level][i] = (same[i] & (fits[level][i] >> 1)) | (fits[level - 1][i] >> 1);
        }
    }
    fits[0].iter_mut().for_each(|fits| *fits &= *fits >> 1);
}
