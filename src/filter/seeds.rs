//! The seed index: for targets that are long for what they may differ by, of any lengths at once.
//!
//! **Relies on:** k swaps and d mismatches cut a target in at most 3k + d places, so a hit holds one
//! *piece* of at least (m − d) / (3k + d + 1) letters whole. This is the pigeonhole principle.
//!
//! The index lists q-grams of the targets, and the text is sampled so closely that some sample falls
//! within any piece. The piece may have moved, so every window around a sample that is listed is
//! tested: by its signature if no mismatch is allowed, and otherwise as a run, by a [`RunTest`].

use rayon::prelude::*;

use super::candidates::Candidates;
use super::cuts::Candidate;
use super::forms::{self, Form, Forms};
use super::gram_table::{BATCH, GramTable, Listing, Tagged};
use super::letters::{self, Signature, Symbols};
use super::profiles::{Profile, Profiles};
use super::runs::{self, RunTest};
use super::simd::Simd;
use crate::bits::{each_bit, first_bits};
use crate::pattern::{Target, Targets};
use crate::rules::Rules;

/// The letters in the longest piece that is sure to stay whole. `sets` letters of the target count
/// as further mismatches.
pub(super) fn whole_piece(length: usize, rules: Rules, sets: usize) -> usize {
    let rules = Rules { max_mismatches: rules.max_mismatches + sets, ..rules };
    length.saturating_sub(rules.max_mismatches).div_ceil(rules.most_pieces(length))
}

/// How the text is sampled. Every target's whole piece must have `q + step - 1` letters or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sampling {
    /// The letters in a seed, at most 16.
    pub(super) q: usize,
    /// The distance between samples.
    pub(super) step: usize,
}

impl Sampling {
    pub(super) fn suits(self, piece: usize) -> bool {
        piece + 1 >= self.q + self.step
    }

    /// A piece with room for several samples needs only some of its q-grams listed: `step` adjacent
    /// ones out of each `period` meet a sample however the piece lies. A piece with six q-grams, at
    /// step 2, always has one listed q-gram at an even place and one at an odd place:
    ///
    /// ```text
    /// listed   x x . . . . x x . . . .
    /// piece      |---------|
    /// samples  o . o . o . o . o . o .    or each one further on
    /// ```
    pub(super) fn period(self, piece: usize) -> usize {
        debug_assert!(self.suits(piece));
        (piece + 1 - self.q) / self.step * self.step
    }

    fn list(self, letters: &[u8], piece: usize, member: usize, listing: &mut Listing<Tagged>) {
        let listed = (0..self.period(piece)).map(move |phase| phase < self.step).cycle();
        for (gram, is_listed) in Symbols::Codes.grams(letters, self.q).zip(listed) {
            if is_listed {
                listing.add(gram, Tagged::new(member, gram));
            }
        }
    }
}

pub(super) struct SeedIndex {
    sampling: Sampling,
    table: GramTable<Tagged>,
    members: Members,
}

enum Members {
    Forms(Vec<SignedForm>),
    Targets(Vec<RunTest>),
}

struct SignedForm {
    profile: Profile,
    length: u16,
    signature: Signature,
}

pub(super) struct Scratch {
    /// For each member, `origin` plus the first start that has not been tested. It spares a window
    /// a test for each of its seeds.
    untested: Vec<u32>,
    /// Grows by more than any start with each strip, so all older entries then mean "from 0".
    origin: u32,
    runs: runs::Scratch,
}

impl SeedIndex {
    /// For rules that allow no mismatch.
    pub(super) fn of_forms(
        forms: &Forms,
        targets: &Targets,
        sampling: Sampling,
        profiles: &mut Profiles,
    ) -> Self {
        assert!(forms.all().len() <= Tagged::NUMBERS, "the plan's memory budget allows fewer");
        let list = |form: usize, listing: &mut _| {
            let letters = forms.letters(form as Form);
            let rules = targets.rules(forms.target(form as Form));
            sampling.list(letters, whole_piece(letters.len(), rules, 0), form, listing);
        };
        let table = || GramTable::new(2 * sampling.q, forms.all().len(), list);
        let member = |form| {
            let letters = forms.letters(form);
            let (length, signature) = (letters.len() as u16, letters::signature(letters));
            SignedForm { profile: profiles.add(forms, form), length, signature }
        };
        let members = || Members::Forms(forms.all().map(member).collect());
        let (table, members) = rayon::join(table, members);
        Self { sampling, table, members }
    }

    /// For any rules. A target is listed by its first form, with its sets as mismatches.
    pub(super) fn of_targets(targets: &Targets, members: &[Target], sampling: Sampling) -> Self {
        let alphabet = targets.alphabet();
        let table = GramTable::new(2 * sampling.q, members.len(), |member, listing| {
            let target = members[member];
            let letters = targets.letters(target);
            let sets = forms::sets(alphabet, letters);
            let piece = whole_piece(letters.len(), targets.rules(target), sets);
            let first: Vec<u8> = forms::form(alphabet, letters, 0).collect();
            sampling.list(&first, piece, member, listing);
        });
        let tests = members.par_iter().map(|&target| RunTest::new(targets, target)).collect();
        Self { sampling, table, members: Members::Targets(tests) }
    }

    pub(super) fn scratch(&self) -> Scratch {
        let members = match &self.members {
            Members::Forms(forms) => forms.len(),
            Members::Targets(targets) => targets.len(),
        };
        Scratch { untested: vec![0; members], origin: 0, runs: runs::Scratch::default() }
    }

    #[inline(always)]
    pub(super) fn scan<S: Simd>(
        &self,
        simd: S,
        scratch: &mut Scratch,
        candidates: &mut Candidates,
    ) {
        scratch.origin = scratch.origin.wrapping_add(1 << 16);
        if scratch.origin == 0 {
            scratch.untested.fill(0);
        }
        let (tracks, Sampling { q, step }) = (candidates.tracks, self.sampling);
        let end = (tracks.length + 1).saturating_sub(q);
        let mut grams = [0; BATCH];
        for from in (0..end).step_by(BATCH * step) {
            let grams = &mut grams[..(end - from).div_ceil(step).min(BATCH)];
            tracks.sample_grams(from, step, q, grams);
            self.table.look_up(
                simd,
                grams,
                #[inline(always)]
                |sample, entries| {
                    let position = from + sample * step;
                    self.test_sample(simd, position, grams[sample], entries, scratch, candidates)
                },
            );
        }
    }

    /// Tests the windows around a sample, for each member that has it as a seed.
    #[inline(always)]
    fn test_sample<S: Simd>(
        &self,
        simd: S,
        position: usize,
        gram: u32,
        entries: &[Tagged],
        scratch: &mut Scratch,
        candidates: &mut Candidates,
    ) {
        let Scratch { untested, origin, runs } = scratch;
        for entries in entries.chunks(64) {
            let mut due = 0;
            for &entry in entries.iter().rev() {
                let is_untested = untested[entry.number()] <= *origin + position as u32;
                due = due << 1 | u64::from(entry.may_be(gram) & is_untested);
            }
            for place in each_bit(due).map(|bit| entries[bit].number()) {
                let first_start = |length: u16| {
                    let first_around = (position + self.sampling.q).saturating_sub(length.into());
                    first_around.max(untested[place].saturating_sub(*origin) as usize)
                };
                let next = match &self.members {
                    Members::Forms(forms) => {
                        let form = &forms[place];
                        form.test(simd, first_start(form.length), position, candidates)
                    }
                    Members::Targets(targets) => {
                        // More samples of the same match will follow, and each test reads a whole
                        // window before it starts. So this one goes some way ahead.
                        let target = &targets[place];
                        let next = position + 1 + usize::from(target.length) / 4;
                        target.test(simd, first_start(target.length)..next, runs, candidates);
                        next
                    }
                };
                untested[place] = *origin + next as u32;
            }
        }
    }
}

impl SignedForm {
    /// Tests the windows that start from `first` to `last`, and as many more as fill the last
    /// vector. Returns the first start that is then untested.
    #[inline(always)]
    fn test<S: Simd>(
        &self,
        simd: S,
        first: usize,
        last: usize,
        candidates: &mut Candidates,
    ) -> usize {
        let Self { profile, length, signature } = *self;
        let starts = candidates.starts_for(length);
        let mut base = first;
        while base <= last {
            let sums = candidates.tracks.signatures(simd, base as u16, length);
            let same = simd.equal(sums[0], simd.splat(signature[0]))
                & simd.equal(sums[1], simd.splat(signature[1]))
                & first_bits(starts.saturating_sub(base));
            for lane in each_bit(same) {
                candidates.offer(simd, Candidate { profile, start: (base + lane) as u16, length });
            }
            base += S::LANES;
        }
        base
    }
}
