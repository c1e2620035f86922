//! Breaks: the test of a run of windows against one target, where mismatches are allowed.
//!
//! **Relies on:** a hit is at most 3k + d + 1 factors of its target in a row, with a wrong letter
//! between some of them.
//!
//! The text is read for as long as it continues some factor. The letter that does not is a *break*,
//! and reading starts afresh after it. For the target `ACGTTA`, the text `CGTAGTTC` breaks at its
//! `A` and at its last `C`. Between two breaks, the second included, lies a string that is no
//! factor, and so a seam or a mismatch. A hit therefore holds at most 3k + d + 1 breaks, wherever
//! the reading began.

use std::ops::Range;

use super::candidates::Candidates;
use super::letters::{CodeCounts, Planes, Symbols};
use super::missing_grams::{self, MissingGrams};
use super::simd::Simd;
use crate::bits::each_bit;
use crate::pattern::{Target, Targets};

pub(super) struct Breaks {
    target: Target,
    pub(super) length: u16,
    most_breaks: u16,
    max_mismatches: usize,
    missing: MissingGrams,
    counts: CodeCounts,
    planes: Planes,
    /// For each 64 positions of the target, those that each code fits.
    fitting: Box<[[u64; 4]]>,
}

#[derive(Default)]
pub(super) struct Scratch {
    /// The positions of the target at which the text since the last break ends.
    ends: Vec<u64>,
    /// The breaks before each letter of the run.
    breaks: Vec<u16>,
    missing: missing_grams::Scratch,
}

impl Breaks {
    pub(super) fn new(targets: &Targets, target: Target) -> Self {
        let (alphabet, letters) = (targets.alphabet(), targets.letters(target));
        let mut fitting = vec![[0; 4]; letters.len().div_ceil(64)];
        for (position, &letter) in letters.iter().enumerate() {
            for code in each_bit(Symbols::Codes.set(alphabet, letter).into()) {
                fitting[position / 64][code] |= 1 << (position % 64);
            }
        }
        let rules = targets.rules(target);
        Self {
            target,
            length: letters.len() as u16,
            most_breaks: (3 * rules.most_swaps(letters.len()) + rules.max_mismatches + 1) as u16,
            max_mismatches: rules.max_mismatches,
            missing: MissingGrams::new(targets, target),
            counts: CodeCounts::new(alphabet, letters),
            planes: Planes::new(alphabet, letters),
            fitting: fitting.into(),
        }
    }

    /// Proposes those windows of the strip, starting in `starts`, that have few enough missing
    /// 4-grams and breaks, and nearly the target's letter counts.
    #[inline(always)]
    pub(super) fn test<S: Simd>(
        &self,
        simd: S,
        starts: Range<usize>,
        scratch: &mut Scratch,
        candidates: &mut Candidates,
    ) {
        let (tracks, length) = (candidates.tracks, usize::from(self.length));
        let starts = starts.start..starts.end.min(candidates.starts_for(self.length));
        let Scratch { ends, breaks, missing } = scratch;
        let starts = self.missing.narrow(simd, tracks, starts, missing);
        if starts.is_empty() {
            return;
        }
        let codes = &tracks.codes[starts.start..starts.end + length - 1];
        breaks.resize(codes.len() + 1, 0);
        // With a constant number of words, they stay in registers.
        match self.fitting.len() {
            1 => self.count_breaks(codes, &mut [0; 1], &mut breaks[1..]),
            2 => self.count_breaks(codes, &mut [0; 2], &mut breaks[1..]),
            3 => self.count_breaks(codes, &mut [0; 3], &mut breaks[1..]),
            words => {
                ends.resize(words, 0);
                self.count_breaks(codes, ends, &mut breaks[1..])
            }
        }
        for (start, (before, through)) in starts.zip(breaks.iter().zip(&breaks[length..])) {
            if through - before <= self.most_breaks {
                let counts = tracks.code_counts(start as u16, self.length);
                if self.counts.missing_from(counts) <= self.max_mismatches {
                    candidates.test_spans(
                        simd,
                        self.target,
                        self.planes,
                        start as u16,
                        self.length,
                    );
                }
            }
        }
    }

    /// Writes the breaks up to and including each code.
    #[inline(always)]
    fn count_breaks(&self, codes: &[u8], ends: &mut [u64], breaks: &mut [u16]) {
        let fitting = &self.fitting[..ends.len()];
        // All ones just after a break, when a factor may start anywhere.
        let mut afresh = u64::MAX;
        let mut count = 0;
        for (&code, breaks) in codes.iter().zip(breaks) {
            let (mut carry, mut any) = (0, 0);
            for (word, fitting) in ends.iter_mut().zip(fitting) {
                let longer = *word << 1 | carry | afresh;
                carry = *word >> 63;
                *word = longer & fitting[usize::from(code % 4)];
                any |= *word;
            }
            count += u16::from(any == 0);
            afresh = u64::from(any == 0).wrapping_neg();
            *breaks = count;
        }
    }
}
