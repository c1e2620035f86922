//! Each index, with every setting that a plan could give it, against the oracle.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::seeds::{Sampling, whole_piece};
use super::*;
use crate::alphabet::{Alphabet, BLANK};
use crate::options::Strands;
use crate::oracle;
use crate::pattern::Patterns;

const LEVELS: [SimdLevel; 3] = [SimdLevel::Best, SimdLevel::Avx2, SimdLevel::Portable];

/// The protein alphabet takes any letters, and gives one target for each pattern.
fn targets_of(sequences: &[Vec<u8>]) -> Targets {
    let mut patterns = Patterns::new(Alphabet::Protein);
    for (place, sequence) in sequences.iter().enumerate() {
        patterns.push(&place.to_string(), str::from_utf8(sequence).unwrap()).unwrap();
    }
    Targets::new(&patterns, Strands::Both)
}

fn proposals(filter: &Filter, targets: &Targets, tile: Tile) -> BTreeSet<(Target, usize)> {
    let scratch = &mut filter.scratch();
    // What an earlier tile left in the scratch must not matter.
    let earlier: Vec<u8> =
        tile.letters.iter().rev().cycle().take(tile.letters.len() + 99).copied().collect();
    filter.scan(Tile { letters: &earlier, starts: earlier.len() }, scratch, &mut |_, _| ());
    let mut proposed = BTreeSet::new();
    filter.scan(tile, scratch, &mut |target, start| {
        assert!(start < tile.starts && start + targets.letters(target).len() <= tile.letters.len());
        assert!(proposed.insert((target, start)), "target {target} proposed twice at {start}");
    });
    proposed
}

fn assert_lossless(targets: &Targets, max_swaps: usize, plans: &[Plan], tile: Tile) {
    let hits: BTreeSet<(Target, usize)> = (targets.all())
        .flat_map(|target| {
            let hits = oracle::hits(targets.letters(target), tile.letters, max_swaps);
            hits.into_iter().map(move |(start, _)| (target, start))
        })
        .filter(|&(_, start)| start < tile.starts)
        .collect();
    for (plan, level) in plans.iter().flat_map(|plan| LEVELS.map(|level| (plan, level))) {
        let proposed = proposals(&Filter::planned(targets, max_swaps, level, plan), targets, tile);
        let lost: Vec<_> = hits.difference(&proposed).collect();
        assert!(lost.is_empty(), "{level:?} lost {lost:?} with {plan:?}");
    }
}

fn forced_plans(
    rng: &mut fastrand::Rng,
    targets: &Targets,
    length: usize,
    max_swaps: usize,
) -> [Plan; 3] {
    let piece = whole_piece(length, max_swaps);
    let q = rng.usize(1..=piece.min(16));
    let step = if rng.bool() { piece - q + 1 } else { rng.usize(1..=piece - q + 1) };
    let all = || targets.all().collect();
    [
        Plan::new(targets, max_swaps),
        Plan { by_composition: vec![(rng.usize(1..=length.min(7)), all())], ..Plan::default() },
        Plan { by_seeds: vec![(Sampling { q, step }, all())], ..Plan::default() },
    ]
}

#[test]
fn every_pair_of_short_binary_strings() {
    let word = |bits: u32| (0..9).map(|i| b"AT"[(bits >> i & 1) as usize]).collect();
    let words: Vec<Vec<u8>> = (0..1 << 9).map(word).collect();
    let (targets, text) = (targets_of(&words), words.join(&BLANK));
    for max_swaps in [1, usize::MAX] {
        let plans = forced_plans(&mut fastrand::Rng::with_seed(3), &targets, 9, max_swaps);
        assert_lossless(&targets, max_swaps, &plans, Tile { letters: &text, starts: text.len() });
    }
}

#[test]
fn few_random_windows_get_through() {
    let rng = &mut fastrand::Rng::with_seed(5);
    let text = oracle::random_word(rng, b"ACGT", TILE_STARTS);
    for (length, max_swaps) in [(20, 2), (100, 2), (300, usize::MAX)] {
        let batch: Vec<_> = (0..500).map(|_| oracle::random_word(rng, b"ACGT", length)).collect();
        let targets = targets_of(&batch);
        let filter = Filter::new(&targets, max_swaps, SimdLevel::Best);
        let proposed = proposals(&filter, &targets, Tile { letters: &text, starts: text.len() });
        assert!(proposed.len() < text.len() / 100, "{} of length {length}", proposed.len());
    }
}

proptest! {
    #![proptest_config(oracle::seeded(400))]

    #[test]
    fn no_planted_hit_is_lost(
        seed: u64,
        length in prop_oneof![1..20_usize, 20..70_usize, 60..200_usize],
        letters in prop::sample::select(vec![&b"AT"[..], b"ACGT", b"ACGT", b"ACDEFGHIKLMNPQRSTVWY*"]),
        max_swaps in prop_oneof![0..4_usize, 1..3_usize, Just(usize::MAX)],
    ) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let batch: Vec<_> = (0..3).map(|_| oracle::random_pattern(rng, letters, length)).collect();
        let text = oracle::planted_text(rng, &batch, &[letters, &[BLANK]].concat(), 10);
        let tile = Tile { letters: &text, starts: text.len() - rng.usize(..text.len().min(150)) };
        let targets = targets_of(&batch);
        assert_lossless(&targets, max_swaps, &forced_plans(rng, &targets, length, max_swaps), tile);
    }
}
