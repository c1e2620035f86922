//! Missing 4-grams: a quick first test of a run of windows against one target.
//!
//! **Relies on:** a mismatch spoils at most q of a window's q-grams, and a seam q − 1. All the
//! others occur in the target.
//!
//! One vector step marks dozens of the text's 4-grams that the target lacks. Their count changes by
//! at most one from window to window, so most windows are skipped.

use std::ops::Range;

use super::letters::Symbols;
use super::openings::Spelling;
use super::simd::{self, ByteSet, Simd};
use super::skipping;
use super::tracks::Tracks;
use crate::bits::first_bits;
use crate::pattern::{Target, Targets};
use crate::rules::Rules;

/// The most q-grams of a hit that can be missing from its target.
pub(super) fn most_missing(length: usize, rules: Rules, q: usize) -> usize {
    let by_a_swap = (3 * (q - 1)).min(rules.max_span.saturating_add(q - 1));
    rules.most_swaps(length) * by_a_swap + rules.max_mismatches * q
}

pub(super) struct MissingGrams {
    present: ByteSet,
    /// The 4-grams in a window.
    grams: usize,
    most_missing: usize,
}

/// For each 64 4-grams of a run: a bit for each that is missing, and how many are before them.
#[derive(Default)]
pub(super) struct Scratch(Vec<(u64, usize)>);

impl MissingGrams {
    pub(super) fn new(targets: &Targets, target: Target) -> Self {
        let (letters, mut present) = (targets.letters(target), ByteSet::default());
        Spelling { alphabet: targets.alphabet(), symbols: Symbols::Codes, q: 4 }
            .each_factor(letters, |gram| simd::insert(&mut present, gram as u8));
        let most_missing = most_missing(letters.len(), targets.rules(target), 4);
        Self { present, grams: letters.len().saturating_sub(3), most_missing }
    }

    /// What is left of `starts` without the windows at either end that miss too many.
    #[inline(always)]
    pub(super) fn narrow<S: Simd>(
        &self,
        simd: S,
        tracks: &Tracks,
        starts: Range<usize>,
        Scratch(words): &mut Scratch,
    ) -> Range<usize> {
        words.clear();
        let mut total = 0;
        for base in (starts.start..=starts.end + self.grams).step_by(64) {
            let mut present = 0;
            for lane in (0..64).step_by(S::LANES) {
                present |=
                    simd.in_set(&self.present, simd.load(&tracks.grams4[base + lane..])) << lane;
            }
            words.push((!present, total));
            total += present.count_zeros() as usize;
        }
        let before = |position: usize| {
            let (missing, total) = words[(position - starts.start) / 64];
            total + (missing & first_bits((position - starts.start) % 64)).count_ones() as usize
        };
        let excess =
            |start| (before(start + self.grams) - before(start)).saturating_sub(self.most_missing);
        skipping::narrow(starts.clone(), excess)
    }
}
