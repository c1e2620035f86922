//! Shared q-grams: for any target under any rules, at a cost that grows with the batch.
//!
//! **Relies on:** a mismatch spoils at most q of a window's q-grams, and a seam q − 1. All the
//! others occur in the target. This is the q-gram lemma, with seams added.
//!
//! So each target has a count of the window's q-grams that it has too. As the window slides, one
//! q-gram enters and one leaves, and a row of a table tells 32 targets at once whether they have
//! it. Runs of windows whose count is high enough then go to a [`RunTest`].

use std::ops::Range;

use super::candidates::Candidates;
use super::letters::Symbols;
use super::missing_grams::most_missing;
use super::openings::Spelling;
use super::runs::{self, RunTest};
use super::simd::Simd;
use crate::pattern::{Target, Targets};
use crate::rules::Rules;

/// The targets that share a table.
pub(super) const TABLE_TARGETS: usize = 32;

pub(super) const LONGEST_GRAM: usize = 8;

/// Counts are looked at once for this many windows, unless one has been high enough.
const STRIDE: usize = 32;

/// The q-grams that every hit shares with its target. It may be 0.
pub(super) fn least_shared(length: usize, rules: Rules, q: usize) -> usize {
    (length + 1).saturating_sub(q + most_missing(length, rules, q))
}

pub(super) struct SharedGrams {
    q: usize,
    /// The q-grams in a window of the longest member. The others count some beyond their end.
    window_grams: usize,
    shortest: u16,
    /// By q-gram, 1 for each member that has it.
    rows: Vec<[u8; TABLE_TARGETS]>,
    needed: [i16; TABLE_TARGETS],
    members: Vec<RunTest>,
}

impl SharedGrams {
    /// For up to [`TABLE_TARGETS`] members, in order of length, with at least `q` letters.
    pub(super) fn new(targets: &Targets, members: &[Target], q: usize) -> Self {
        let spelling = Spelling { alphabet: targets.alphabet(), symbols: Symbols::Codes, q };
        let mut rows = vec![[0; TABLE_TARGETS]; 1 << (2 * q)];
        let mut needed = [i16::MAX; TABLE_TARGETS];
        for (lane, &target) in members.iter().enumerate() {
            let letters = targets.letters(target);
            spelling.each_factor(letters, |gram| rows[gram as usize][lane] = 1);
            needed[lane] = least_shared(letters.len(), targets.rules(target), q) as i16;
        }
        let members: Vec<RunTest> = members.iter().map(|&t| RunTest::new(targets, t)).collect();
        let window_grams = usize::from(members[members.len() - 1].length) + 1 - q;
        Self { q, window_grams, shortest: members[0].length, rows, needed, members }
    }

    #[inline(always)]
    pub(super) fn scan<S: Simd>(
        &self,
        simd: S,
        scratch: &mut runs::Scratch,
        candidates: &mut Candidates,
    ) {
        let (grams, starts) = (&candidates.tracks.grams8[..], candidates.starts_for(self.shortest));
        let mask = (1 << (2 * self.q)) - 1;
        let rows = &self.rows[..=mask];
        let row = |gram: u16| &rows[usize::from(gram) & mask];
        // For each member, its count less what it needs, of the window without its last q-gram.
        let mut surplus = self.needed.map(|needed| -needed);
        for &gram in &grams[..self.window_grams - 1] {
            for (surplus, &has) in surplus.iter_mut().zip(row(gram)) {
                *surplus += i16::from(has);
            }
        }
        let mut runs: [Range<usize>; TABLE_TARGETS] = Default::default();
        for base in (0..starts).step_by(STRIDE) {
            let (firsts, lasts) =
                (&grams[base..][..STRIDE], &grams[base + self.window_grams - 1..]);
            let (at_base, mut highest) = (surplus, [-1; TABLE_TARGETS]);
            for (&first, &last) in firsts.iter().zip(lasts) {
                let (leaving, entering) = (row(first), row(last));
                for lane in 0..TABLE_TARGETS {
                    surplus[lane] += i16::from(entering[lane]);
                    highest[lane] = highest[lane].max(surplus[lane]);
                    surplus[lane] -= i16::from(leaving[lane]);
                }
            }
            if highest == [-1; TABLE_TARGETS] {
                continue;
            }
            for lane in (0..self.members.len()).filter(|&lane| highest[lane] >= 0) {
                let (member, run, mut surplus) =
                    (&self.members[lane], &mut runs[lane], at_base[lane]);
                for (start, (&first, &last)) in (base..).zip(firsts.iter().zip(lasts)) {
                    surplus += i16::from(row(last)[lane]);
                    if surplus >= 0 {
                        // Bridging a short gap costs less than reading a window's length again.
                        if Range::is_empty(run) || start > run.end + usize::from(member.length) / 4
                        {
                            member.test(simd, run.clone(), scratch, candidates);
                            run.start = start;
                        }
                        run.end = start + 1;
                    }
                    surplus -= i16::from(row(first)[lane]);
                }
            }
        }
        for (member, run) in self.members.iter().zip(runs) {
            member.test(simd, run, scratch, candidates);
        }
    }
}
