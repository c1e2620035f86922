//! The end index: for short targets with few swaps or mismatches, of any lengths at once.
//!
//! **Relies on:** a hit's first and last q letters do not overlap, so they share its mismatches,
//! and at most one swap touches both. One of the two ends therefore has about half of them or fewer.
//!
//! The index lists every q-gram that such an end can be. A q-gram of the text that is listed names
//! a target and a start, and that one window is tested. If no swap is allowed, that is by its
//! [`flanks`] and then letter by letter. Otherwise it is by its letter counts and then its spans.

mod division;
pub(super) mod flanks;

pub(super) use division::Division;

use rayon::prelude::*;

use super::candidates::Candidates;
use super::counts::ShortCounts;
use super::gram_table::{BATCH, GramTable, Listing, Tagged};
use super::letters::{Planes, Symbols};
use super::openings::{End, Spelling};
use super::simd::Simd;
use crate::pattern::{Target, Targets};
use crate::rules::Rules;
use flanks::Flanked;

pub(super) struct EndIndex {
    spelling: Spelling,
    table: Table,
    members: Vec<Member>,
    /// For each member.
    labels: Vec<(Target, Planes)>,
    max_mismatches: usize,
}

/// Entries name an end by its number: `2i` is the opening of `members[i]`, and `2i + 1` the closing.
enum Table {
    WithSwaps(GramTable<Tagged>),
    WithoutSwaps(GramTable<Flanked>),
}

/// What every entry is tested by. It is small, so that a whole batch stays in the nearest cache.
#[derive(Clone, Copy)]
struct Member {
    /// Unused if no swap is allowed.
    counts: ShortCounts,
    length: u16,
}

impl EndIndex {
    pub(super) fn new(targets: &Targets, members: &[Target], q: usize, division: Division) -> Self {
        let (alphabet, rules) = (targets.alphabet(), targets.rules(members[0]));
        let spelling = Spelling { alphabet, symbols: Symbols::finest(alphabet), q };
        let ends_of = |member: usize| {
            let (letters, rules) =
                (targets.letters(members[member]), targets.rules(members[member]));
            debug_assert!(q <= division.longest_gram(letters.len()));
            debug_assert!(rules.max_swaps == 0 || letters.len() <= ShortCounts::LETTERS);
            let ends = division.ends(Rules { max_swaps: rules.most_swaps(letters.len()), ..rules });
            let number = move |end| 2 * member + usize::from(end == End::Closing);
            ends.into_iter().map(move |(end, rules)| (number(end), end, letters, rules))
        };
        let list_tagged = |member, listing: &mut Listing<Tagged>| {
            for (number, end, letters, rules) in ends_of(member) {
                let add = |gram| listing.add(gram, Tagged::new(number, gram));
                spelling.each_gram(end, letters, rules, add);
            }
        };
        let list_flanked = |member, listing: &mut Listing<Flanked>| {
            for (number, end, letters, rules) in ends_of(member) {
                let entry = Flanked::new(number, alphabet, letters, end, q);
                spelling.each_gram(end, letters, rules, |gram| listing.add(gram, entry));
            }
        };
        let gram_bits = q * spelling.symbols.bits();
        let table = if rules.max_swaps > 0 {
            Table::WithSwaps(GramTable::new(gram_bits, members.len(), list_tagged))
        } else {
            Table::WithoutSwaps(GramTable::new(gram_bits, members.len(), list_flanked))
        };
        let member = |&target: &Target| {
            let letters = targets.letters(target);
            let counts = ShortCounts::new(alphabet, letters);
            let label = (target, Planes::new(alphabet, letters));
            (Member { counts, length: letters.len() as u16 }, label)
        };
        let (members, labels) = members.par_iter().map(member).unzip();
        Self { spelling, table, members, labels, max_mismatches: rules.max_mismatches }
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
            let position = |index: usize| (from + index) as u16;
            match &self.table {
                Table::WithSwaps(table) => table.look_up(
                    simd,
                    grams,
                    #[inline(always)]
                    |i, entries| self.test_counts(simd, entries, grams[i], position(i), candidates),
                ),
                Table::WithoutSwaps(table) => table.look_up(
                    simd,
                    grams,
                    #[inline(always)]
                    |i, entries| self.test_letters(simd, entries, position(i), candidates),
                ),
            }
        }
    }

    /// The member that has the end `number`, and its window's start if that end is at `position`.
    /// A start before the strip wraps around to beyond it, where the tracks are stale but in bounds.
    /// The caller drops such a window by comparing its start with the strip's last.
    #[inline(always)]
    fn window(&self, number: usize, position: u16) -> (Member, u16) {
        let (member, is_closing) = (self.members[number / 2], (number % 2) as u16);
        (member, position.wrapping_sub(is_closing * (member.length - self.spelling.q as u16)))
    }

    #[inline(always)]
    fn test_counts<S: Simd>(
        &self,
        simd: S,
        entries: &[Tagged],
        gram: u32,
        position: u16,
        candidates: &mut Candidates,
    ) {
        let (tracks, max_mismatches) = (candidates.tracks, self.max_mismatches);
        for entry in entries {
            let (member, start) = self.window(entry.number(), position);
            let counts = tracks.short_code_counts(start, member.length);
            if member.counts.missing_from(counts) <= max_mismatches
                && entry.may_be(gram)
                && usize::from(start) < candidates.starts_for(member.length)
            {
                let (target, planes) = self.labels[entry.number() / 2];
                candidates.test_spans(simd, target, planes, start, member.length);
            }
        }
    }

    #[inline(always)]
    fn test_letters<S: Simd>(
        &self,
        simd: S,
        entries: &[Flanked],
        position: u16,
        candidates: &mut Candidates,
    ) {
        let (tracks, max_mismatches) = (candidates.tracks, self.max_mismatches);
        let flanks = flanks::in_text(tracks, position, self.spelling.q);
        for entry in entries {
            if entry.mismatches(flanks[entry.number() % 2]) > max_mismatches {
                continue;
            }
            let (member, start) = self.window(entry.number(), position);
            let (target, planes) = self.labels[entry.number() / 2];
            if planes.mismatches(tracks.planes(simd, start)) <= max_mismatches
                && usize::from(start) < candidates.starts_for(member.length)
            {
                candidates.propose(target, start.into());
            }
        }
    }
}
