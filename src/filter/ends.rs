//! The end index: for short targets with few swaps or mismatches, of any lengths at once.
//!
//! **Relies on:** a hit's first and last q letters do not overlap, so they share its mismatches,
//! and at most one swap touches both. One of the two ends therefore has about half of them or fewer.
//!
//! The index lists every q-gram that such an end can be. A q-gram of the text that is listed names
//! a target and a start, and that one window is tested: letter by letter if no swap is allowed,
//! and otherwise by its letter counts.

use rayon::prelude::*;

use super::candidates::Candidates;
use super::gram_table::{BATCH, Entry, GramTable, Pair};
use super::letters::{CodeCounts, Planes, Symbols};
use super::openings::{End, Spelling};
use super::simd::Simd;
use crate::pattern::{Target, Targets};
use crate::rules::Rules;

/// How the differences of a hit are divided between its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Division {
    /// Only openings are listed, with all that is allowed. The ends may then overlap.
    None,
    /// With 3 mismatches, one end has at most 1. With 4, the opening has 2 or the closing 1.
    Mismatches,
    /// With 2 swaps, one end is touched by at most 1.
    Swaps,
}

impl Division {
    /// The ends to list, and what each may differ by.
    pub(super) fn ends(self, rules: Rules) -> Vec<(End, Rules)> {
        let Rules { max_swaps: k, max_mismatches: d, .. } = rules;
        match self {
            Self::None => vec![(End::Opening, rules)],
            Self::Mismatches => vec![
                (End::Opening, Rules { max_mismatches: d / 2, ..rules }),
                (End::Closing, Rules { max_mismatches: d.saturating_sub(1) / 2, ..rules }),
            ],
            Self::Swaps => vec![
                (End::Opening, Rules { max_swaps: k.div_ceil(2), ..rules }),
                (End::Closing, Rules { max_swaps: k / 2, ..rules }),
            ],
        }
    }

    /// The longest q-grams that it works with.
    pub(super) fn longest_gram(self, length: usize) -> usize {
        if self == Self::None { length } else { length / 2 }
    }
}

pub(super) struct EndIndex {
    spelling: Spelling,
    /// Its member `2i` is the opening of `members[i]`, and `2i + 1` the closing.
    table: GramTable,
    members: Vec<Member>,
    allows_swaps: bool,
    max_mismatches: usize,
}

struct Member {
    planes: Planes,
    counts: CodeCounts,
    target: Target,
    length: u16,
}

impl EndIndex {
    pub(super) fn new(targets: &Targets, members: &[Target], q: usize, division: Division) -> Self {
        let alphabet = targets.alphabet();
        let spelling = Spelling { alphabet, symbols: Symbols::finest(alphabet), q };
        let pairs_of = |(place, &target): (usize, &Target)| {
            let (letters, rules) = (targets.letters(target), targets.rules(target));
            debug_assert!(q <= division.longest_gram(letters.len()));
            let rules = Rules { max_swaps: rules.most_swaps(letters.len()), ..rules };
            let mut pairs = Vec::new();
            for (end, rules) in division.ends(rules) {
                let member = 2 * place + usize::from(end == End::Closing);
                spelling.each_gram(end, letters, rules, |gram| pairs.push(Pair::new(gram, member)));
            }
            pairs
        };
        let member = |&target: &Target| {
            let letters = targets.letters(target);
            let (planes, counts) =
                (Planes::new(alphabet, letters), CodeCounts::new(alphabet, letters));
            Member { planes, counts, target, length: letters.len() as u16 }
        };
        let rules = targets.rules(members[0]);
        Self {
            spelling,
            table: GramTable::new(members.par_iter().enumerate().flat_map_iter(pairs_of).collect()),
            members: members.par_iter().map(member).collect(),
            allows_swaps: rules.max_swaps > 0,
            max_mismatches: rules.max_mismatches,
        }
    }

    #[inline(always)]
    pub(super) fn scan<S: Simd>(&self, simd: S, candidates: &mut Candidates) {
        let (tracks, Spelling { symbols, q, .. }) = (candidates.tracks, self.spelling);
        let end = (tracks.length + 1).saturating_sub(q);
        let mut grams = [0; BATCH];
        for from in (0..end).step_by(BATCH) {
            let grams = &mut grams[..BATCH.min(end - from)];
            match symbols {
                Symbols::Codes => tracks.sample_grams(from, 1, q, grams),
                Symbols::Residues => {
                    let rolled = Symbols::Residues.grams(&candidates.letters()[from..], q);
                    grams.iter_mut().zip(rolled).for_each(|(gram, rolled)| *gram = rolled);
                }
            }
            self.table.look_up(
                simd,
                grams,
                #[inline(always)]
                |place, entries| {
                    for &entry in entries {
                        self.test(simd, entry, grams[place], (from + place) as u16, candidates);
                    }
                },
            );
        }
    }

    /// Tests the window that an entry names, for the q-gram at `position`.
    #[inline(always)]
    fn test<S: Simd>(
        &self,
        simd: S,
        entry: Entry,
        gram: u32,
        position: u16,
        candidates: &mut Candidates,
    ) {
        let (member, tracks) = (&self.members[entry.member() / 2], candidates.tracks);
        let is_closing = (entry.member() % 2) as u16;
        // A start before the strip wraps around to beyond it, and is rejected below.
        let start = position.wrapping_sub(is_closing * (member.length - self.spelling.q as u16));
        let least_mismatches = if self.allows_swaps {
            member.counts.missing_from(tracks.code_counts(simd, start, member.length))
        } else {
            member.planes.mismatches(tracks.planes(simd, start))
        };
        if least_mismatches > self.max_mismatches
            || !entry.may_be(gram)
            || usize::from(start) >= candidates.starts_for(member.length)
        {
            return;
        }
        if self.allows_swaps && self.max_mismatches == 0 {
            candidates.test_spans(simd, member.target, member.planes, start, member.length);
        } else {
            candidates.propose(member.target, start.into());
        }
    }
}
