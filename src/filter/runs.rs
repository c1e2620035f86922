//! The tests of a *run* of neighbouring windows against one target, under any rules.
//!
//! They go from the cheapest: [`MissingGrams`], letter counts, [`Breaks`], and spans.

use std::ops::Range;

use super::breaks::{self, Breaks};
use super::candidates::Candidates;
use super::counts::CodeCounts;
use super::letters::Planes;
use super::missing_grams::{self, MissingGrams};
use super::simd::Simd;
use super::skipping;
use crate::pattern::{Target, Targets};

pub(super) struct RunTest {
    target: Target,
    pub(super) length: u16,
    max_mismatches: usize,
    missing: MissingGrams,
    breaks: Breaks,
    counts: CodeCounts,
    planes: Planes,
}

#[derive(Default)]
pub(super) struct Scratch {
    missing: missing_grams::Scratch,
    breaks: breaks::Scratch,
}

impl RunTest {
    pub(super) fn new(targets: &Targets, target: Target) -> Self {
        let (alphabet, letters) = (targets.alphabet(), targets.letters(target));
        Self {
            target,
            length: letters.len() as u16,
            max_mismatches: targets.rules(target).max_mismatches,
            missing: MissingGrams::new(targets, target),
            breaks: Breaks::new(targets, target),
            counts: CodeCounts::new(alphabet, letters),
            planes: Planes::new(alphabet, letters),
        }
    }

    /// Tests those windows of the strip that start in `starts`.
    #[inline(always)]
    pub(super) fn test<S: Simd>(
        &self,
        simd: S,
        starts: Range<usize>,
        scratch: &mut Scratch,
        candidates: &mut Candidates,
    ) {
        let (tracks, length) = (candidates.tracks, self.length);
        let starts = starts.start..starts.end.min(candidates.starts_for(length));
        let starts = self.missing.narrow(simd, tracks, starts, &mut scratch.missing);
        // As the window slides, one letter leaves and one enters.
        let excess = |start: usize| {
            let lacking = self.counts.missing_from(tracks.code_counts(start as u16, length));
            lacking.saturating_sub(self.max_mismatches)
        };
        let starts = skipping::narrow(starts, excess);
        if starts.is_empty() {
            return;
        }
        let codes = &tracks.codes[starts.start..starts.end + usize::from(length) - 1];
        for (start, has_few_breaks) in starts.zip(self.breaks.are_few(codes, &mut scratch.breaks)) {
            if has_few_breaks && excess(start) == 0 {
                candidates.test_spans(simd, self.target, self.planes, start as u16, length);
            }
        }
    }
}
