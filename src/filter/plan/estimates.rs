//! The work and the memory that each index would take for a group.

use super::groups::Group;
use super::index::Index;
use super::prices::{Step, Work};
use crate::filter::counts::ShortCounts;
use crate::filter::ends::{Division, flanks};
use crate::filter::letters::{Planes, Symbols};
use crate::filter::missing_grams::most_missing;
use crate::filter::seeds::{Sampling, whole_piece};
use crate::filter::{classes, composition, shared_grams, spans};
use crate::rules::Rules;

/// What is known of the text before it is read.
#[derive(Clone, Copy)]
pub(super) struct Text {
    pub(super) letters: f64,
    pub(super) chunk_size: usize,
}

pub(super) struct Estimate {
    pub(super) work: Work,
    pub(super) bytes: f64,
}

/// Human DNA is as diverse as random text over this many letters...
const DNA_LETTERS: f64 = 3.7;
/// ...and human proteins, seen as 4-bit residues, over this many.
const RESIDUE_LETTERS: f64 = 13.5;

/// The chance that two q-grams of human DNA are equal because both are from a common repeat is
/// `REPEAT_CHANCE`, times `REPEAT_IDENTITY` for each letter.
const REPEAT_CHANCE: f64 = 1.3e-5;
const REPEAT_IDENTITY: f64 = 0.8;

/// Of the forms in a window's class, the share that a slab passes: with one swap, two, and more.
const PASSING_REACH: [f64; 3] = [0.0001, 0.001, 0.008];

/// End rows of this size are read half as fast as small ones.
const CACHED_ROW_BYTES: f64 = 4e6;

/// In a table of so many q-grams, nearly every question misses the cache.
const UNCACHED_GRAMS: f64 = 8e6;

/// Seeds of one match follow each other, and one test of breaks serves about this many.
const SEEDS_PER_MATCH: f64 = 4.0;

/// Of the seeds in human DNA, the share that lies in a close copy of its target.
const LOOKING_ALIKE: f64 = 0.1;

/// Shared q-grams come in runs, so their count varies this much more than independent ones would.
const CLUMPING: f64 = 2.5;

/// The work of an index that does not depend on its members.
pub(super) fn pass(index: Index) -> Work {
    match index {
        Index::FormSeeds(sampling) | Index::TargetSeeds(sampling) => {
            Work::of(&[(Step::Sample, 1.0 / sampling.step as f64)])
        }
        Index::Ends { .. } => Work::of(&[(Step::Sample, 1.0)]),
        Index::Composition { .. } | Index::Classes { .. } | Index::SharedGrams { .. } => {
            Work::default()
        }
    }
}

/// What `group` adds to the index, or `None` if the index cannot take it.
pub(super) fn estimate(index: Index, group: &Group, text: Text) -> Option<Estimate> {
    index.keeps_every_hit_of(group).then(|| match index {
        Index::Composition { q, .. } => by_composition(group, q, text),
        Index::Classes { .. } => by_classes(group, text),
        Index::FormSeeds(sampling) => by_form_seeds(group, sampling, text),
        Index::TargetSeeds(sampling) => by_target_seeds(group, sampling, text),
        Index::Ends { q, division } => by_ends(group, q, division, text),
        Index::SharedGrams { q, .. } => by_shared_grams(group, q, text),
    })
}

fn at_least_one(expected: f64) -> f64 {
    1.0 - (-expected).exp()
}

/// The work of having an engine decide so many windows.
pub(super) fn verdicts(group: &Group, windows: f64) -> Work {
    let differences = group.swaps().min(3) * (1 + group.rules.max_mismatches);
    let letters = windows * (group.length * differences) as f64;
    Work::of(&[(Step::Verdict, windows), (Step::VerdictLetter, letters)])
}

/// The work of the last tests of so many windows: their spans, or else an engine.
fn last_tests(group: &Group, windows: f64) -> Work {
    if !spans::suit(group.length, group.rules) {
        return verdicts(group, windows);
    }
    let shapes = group.length.min(group.rules.max_span).pow(2) as f64 / 2.0;
    let levels = (1.0 + group.rules.max_mismatches as f64).powf(1.5);
    Work::of(&[(Step::Spans, windows), (Step::SpanShape, windows * shapes * levels)])
}

/// A form's letters and its profile.
fn form_bytes(group: &Group) -> f64 {
    100.0 + 4.0 * group.length as f64
}

fn by_composition(group: &Group, q: usize, text: Text) -> Estimate {
    let (length, forms) = (group.length as f64, group.count() * group.forms);
    let same_counts = forms / group.classes();
    let same_slot =
        same_counts + forms / composition::slots_for(forms as usize, group.length) as f64;
    // A window is kept if each of three 8-bit sums is some form's.
    let kept = at_least_one(same_counts).max(at_least_one(forms / 256.0).powi(3));
    let rows = 4_f64.powi(q as i32);
    let listed = group.end_grams(q, group.rules, 4.0) / group.gram_forms(q);
    let row_bytes = (forms / 64.0).ceil() * 16.0 * rows;
    // Longer q-grams reject more, until the rows outgrow the cache.
    let passing =
        at_least_one(listed / rows).sqrt() * (1.0 + (row_bytes / CACHED_ROW_BYTES).min(2.0));
    let work = Work::of(&[
        (Step::Signature, 1.0),
        (Step::EndRows, kept),
        (Step::BucketLetter, same_slot * length * passing),
        (Step::FormLetter, forms * length / text.letters),
        (Step::RowGram, forms * 2.0 * listed / text.letters),
        (Step::RowByte, row_bytes / text.letters),
    ]);
    Estimate { work, bytes: row_bytes + forms * form_bytes(group) }
}

fn by_classes(group: &Group, text: Text) -> Estimate {
    let (length, forms) = (group.length as f64, group.count() * group.forms);
    let same_counts = forms / group.classes();
    let slabs = at_least_one(same_counts) + same_counts / classes::SLAB as f64;
    let slab_bytes = classes::Layout::new(group.length, group.swaps()).slab_bytes() as f64;
    // Slabs are about four fifths full.
    let bytes = slab_bytes * (1.25 * forms / classes::SLAB as f64).ceil();
    let tile = text.chunk_size.min(classes::TILE_STARTS) as f64;
    let mut work = Work::of(&[
        (Step::Sorting, 1.0),
        (Step::SlabByte, (bytes / tile).min(slabs * length * 64.0)),
        (Step::RowByte, bytes / text.letters),
        (Step::ClassRow, slabs * length * if group.swaps() == 2 { 2.0 } else { 1.0 }),
        (Step::FormLetter, forms * length / text.letters),
    ]);
    work += last_tests(group, same_counts * PASSING_REACH[group.swaps().clamp(1, 3) - 1]);
    Estimate { work, bytes: bytes + forms * (50.0 + length) }
}

/// How many seeds the strings of a group list, and how many of those each letter of text meets.
fn seeds(group: &Group, strings: f64, piece: usize, sampling: Sampling) -> (f64, f64) {
    let Sampling { q, step } = sampling;
    let period = sampling.period(piece) as f64;
    let sampled = strings * (group.length + 1 - q) as f64 / period;
    let equal = DNA_LETTERS.powi(-(q as i32)) + REPEAT_CHANCE * REPEAT_IDENTITY.powi(q as i32);
    (sampled * step as f64, sampled * equal)
}

/// An entry's share of a table's offsets and its Bloom filter.
const SLOT_BYTES: f64 = 2.0;

/// A listed q-gram's share of a table, and of the list that the table is made from.
const TABLE_GRAM_BYTES: f64 = 16.0;

fn by_form_seeds(group: &Group, sampling: Sampling, text: Text) -> Estimate {
    let (length, forms) = (group.length as f64, group.count() * group.forms);
    let (listed, met) = seeds(group, forms, whole_piece(group.length, group.rules, 0), sampling);
    let work = Work::of(&[
        (Step::SeedEntry, met),
        (Step::SeedWindow, met * length),
        (Step::FormLetter, forms * length / text.letters),
        (Step::TableGram, listed / text.letters),
    ]);
    Estimate { work, bytes: listed * TABLE_GRAM_BYTES + forms * form_bytes(group) }
}

fn break_words(group: &Group) -> f64 {
    (group.length * group.length.div_ceil(64)) as f64
}

/// The chance that the test of missing 4-grams leaves any of the windows around a chance seed.
fn chance_of_few_missing(group: &Group) -> f64 {
    let grams = group.length.saturating_sub(3) as f64;
    let missing = 1.0 - at_least_one(grams * group.gram_forms(4) / DNA_LETTERS.powi(4));
    let allowed = most_missing(group.length, group.rules, 4) as f64;
    // The seed itself is not missing, and the best of many windows counts.
    let variance = 2.0 * CLUMPING * grams * missing * (1.0 - missing);
    tail(0.8 * grams * missing - allowed, variance).max(LOOKING_ALIKE)
}

fn by_target_seeds(group: &Group, sampling: Sampling, text: Text) -> Estimate {
    let piece = whole_piece(group.length, group.rules, group.sets);
    let (listed, met) = seeds(group, group.count(), piece, sampling);
    let runs = met / SEEDS_PER_MATCH.min(sampling.q as f64 / 4.0).max(1.0);
    let (length, counted) = (group.length as f64, runs * chance_of_few_missing(group));
    // A run has about as many windows as letters, and counts differ by about the root of that.
    let read = counted * at_least_one(group.chance_of_counts() * length).max(LOOKING_ALIKE);
    let work = Work::of(&[
        (Step::SeedEntry, met),
        (Step::MissingGrams, runs),
        (Step::Counts, counted * length.sqrt() * (length / ShortCounts::LETTERS as f64).ceil()),
        (Step::BreakWord, read * break_words(group)),
        (Step::FormLetter, group.count() * length / text.letters),
        (Step::TableGram, listed / text.letters),
    ]);
    Estimate { work, bytes: listed * TABLE_GRAM_BYTES }
}

/// The q-grams that an end index lists for one member.
fn end_grams(group: &Group, q: usize, division: Division) -> f64 {
    let symbols = f64::from(1 << Symbols::finest(group.alphabet).bits());
    let ends = division.ends(Rules { max_swaps: group.swaps(), ..group.rules });
    ends.into_iter().map(|(_, rules)| group.end_grams(q, rules, symbols)).sum()
}

fn by_ends(group: &Group, q: usize, division: Division, text: Text) -> Estimate {
    let symbols = Symbols::finest(group.alphabet);
    let listed = group.count() * end_grams(group, q, division);
    let letters = if symbols == Symbols::Codes { DNA_LETTERS } else { RESIDUE_LETTERS };
    let met = listed / letters.powi(q as i32);
    let mut work = Work::of(&[
        (Step::FarSample, (listed / UNCACHED_GRAMS).min(1.0)),
        (Step::Slot, at_least_one(met)),
        (Step::TableGram, listed / text.letters),
    ]);
    if group.rules.max_swaps == 0 {
        // Of the entries, those that pass when so many letters beside the end are compared.
        let passing = |letters: usize| {
            let compared = (group.length - q).min(letters).saturating_sub(group.sets / 2);
            let mean = compared as f64 * 0.75;
            met * tail(mean - group.rules.max_mismatches as f64, mean / 4.0)
        };
        work += Work::of(&[(Step::Flank, met), (Step::EndLetters, passing(flanks::FLANK_LETTERS))]);
        work += verdicts(group, passing(Planes::LETTERS - q));
    } else {
        work += Work::of(&[(Step::Counts, met)]);
        work += last_tests(group, met * group.chance_of_counts());
    }
    // Large tables are made a part at a time, so that little more than their entries counts.
    Estimate { work, bytes: listed * (end_entry_bytes(group) + SLOT_BYTES) }
}

/// While a table is made, each entry of a member is also in the listing, with its hash.
pub(super) fn end_making_bytes(group: &Group, q: usize, division: Division) -> f64 {
    end_grams(group, q, division) * (2.0 * end_entry_bytes(group) + SLOT_BYTES + 4.0)
}

fn end_entry_bytes(group: &Group) -> f64 {
    if group.rules.max_swaps == 0 { 8.0 } else { 4.0 }
}

/// Roughly the chance that a normal variable is `distance` or more from its mean, on one side.
fn tail(distance: f64, variance: f64) -> f64 {
    if distance <= 0.0 { 1.0 } else { (-distance * distance / (2.0 * variance)).exp() / 2.0 }
}

fn by_shared_grams(group: &Group, q: usize, text: Text) -> Estimate {
    let grams = (group.length + 1 - q) as f64;
    let chance = at_least_one(grams * group.gram_forms(q) / DNA_LETTERS.powi(q as i32));
    let needed = shared_grams::least_shared(group.length, group.rules, q) as f64;
    let by_count = tail(needed - 0.5 - grams * chance, CLUMPING * grams * chance * (1.0 - chance));
    // Far out the normal curve is too hopeful: one long match by chance gives that many.
    let by_one_match = (grams * chance * DNA_LETTERS.powf(1.0 - needed)).min(1.0);
    let passing = group.count() * by_count.max(by_one_match);
    let tables = (group.count() / shared_grams::TABLE_TARGETS as f64).max(0.5);
    let bytes = tables * shared_grams::TABLE_TARGETS as f64 * 4_f64.powi(q as i32);
    let mut work = Work::of(&[
        (Step::SharedRow, tables * (1.0 + (bytes / tables / 3e5).min(3.0))),
        (Step::BreakWord, passing * break_words(group) / SEEDS_PER_MATCH),
        (Step::RowByte, bytes / text.letters),
    ]);
    work += last_tests(group, passing * group.chance_of_counts());
    Estimate { work, bytes }
}
