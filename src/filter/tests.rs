//! Each kind of index against the oracle, with settings drawn from those that a plan could give it.

use std::collections::BTreeSet;
use std::mem::discriminant;

use proptest::prelude::*;

use super::*;
use crate::alphabet::{BARRIER, BLANK};
use crate::oracle::{self, Rules};
use crate::pattern::Patterns;
use crate::test_cases::Case;

const LEVELS: [SimdLevel; 3] = [SimdLevel::Best, SimdLevel::Avx2, SimdLevel::Portable];

type Windows = BTreeSet<(Target, usize)>;

/// One target for each pattern.
fn targets_of(case: &Case, sequences: &[Vec<u8>]) -> Targets {
    let mut patterns = Patterns::new(case.alphabet);
    for (place, sequence) in sequences.iter().enumerate() {
        patterns.push(&place.to_string(), str::from_utf8(sequence).unwrap()).unwrap();
    }
    Targets::new(&patterns, &case.options())
}

fn whole(letters: &[u8]) -> Tile<'_> {
    Tile { letters, starts: letters.len() }
}

fn proposals(targets: &Targets, plan: &Plan, level: SimdLevel, tile: Tile) -> Windows {
    let filter = Filter::new(targets, plan, level);
    let scratch = &mut filter.scratch();
    // What an earlier tile left in the scratch must not matter.
    let earlier = tile.letters.iter().rev().cycle().take(tile.letters.len() + 99);
    filter.scan(whole(&Vec::from_iter(earlier.copied())), scratch, &mut |_, _| ());
    let mut proposed = Windows::new();
    filter.scan(tile, scratch, &mut |target, start| {
        assert!(start < tile.starts_for(targets.letters(target).len()), "{plan}");
        proposed.insert((target, start));
    });
    proposed
}

fn hits(case: &Case, targets: &Targets, tile: Tile) -> Windows {
    let hits_of = |target| {
        let pattern = targets.letters(target);
        let windows = tile.letters.windows(pattern.len()).take(tile.starts).enumerate();
        windows
            .filter(|(_, window)| case.judge(pattern, window).is_some())
            .map(move |(start, _)| (target, start))
    };
    targets.all().flat_map(hits_of).collect()
}

/// Tries the usual plan, and each kind of index that takes all the targets, with random settings.
fn assert_lossless(rng: &mut fastrand::Rng, targets: &Targets, tile: Tile, hits: &Windows) {
    let mut indexes = Plan::indexes_for_all(targets);
    rng.shuffle(&mut indexes);
    let mut plans = vec![Plan::new(targets, 0, 1 << 18)];
    let mut kinds = std::collections::HashSet::new();
    for index in indexes {
        let division = if let Index::Ends { division, .. } = index { division as u8 } else { 0 };
        if kinds.insert((discriminant(&index), division)) {
            plans.push(Plan::forced(targets, index));
        }
    }
    for (plan, level) in plans.iter().zip(LEVELS.into_iter().cycle().skip(rng.usize(..3))) {
        let proposed = proposals(targets, plan, level, tile);
        let lost: Vec<_> = hits.difference(&proposed).collect();
        assert!(
            lost.is_empty(),
            "{level:?} lost {lost:?} under {:?} with {plan}",
            targets.rules(0)
        );
    }
}

#[test]
fn every_pair_of_short_binary_strings() {
    let rng = &mut fastrand::Rng::with_seed(3);
    let word = |bits: u32| (0..9).map(|i| b"AT"[(bits >> i & 1) as usize]).collect();
    let words: Vec<Vec<u8>> = (0..1 << 9).map(word).collect();
    let text = words.join(&BARRIER);
    for swaps in [1, usize::MAX] {
        let targets = targets_of(&Case::dna(Rules::swaps_only(swaps)), &words);
        let hits_of = |target| {
            let hits = oracle::hits(targets.letters(target), &text, swaps);
            hits.into_iter().map(move |(start, _)| (target, start))
        };
        assert_lossless(rng, &targets, whole(&text), &targets.all().flat_map(hits_of).collect());
    }
}

#[test]
fn hits_are_found_across_strips_and_in_crowded_classes() {
    let rng = &mut fastrand::Rng::with_seed(4);
    for mismatches in [0, 1] {
        let case = Case::dna(Rules { mismatches, ..Rules::swaps_only(1) });
        let mut batch = vec![b"AAAAACCCCCGGGGGTTTTTAC".to_vec(); 600 - 590 * mismatches];
        batch.iter_mut().for_each(|word| rng.shuffle(word));
        let (targets, mut planted) = (targets_of(&case, &batch), Windows::new());
        let mut text = vec![BLANK; STRIP_STARTS - 3000];
        for target in targets.all().cycle().take(1800) {
            let window = case.worn(rng, targets.letters(target));
            planted
                .extend(case.judge(targets.letters(target), &window).map(|_| (target, text.len())));
            text.extend(window);
        }
        assert!(planted.len() > 1000 && text.len() > 2 * STRIP_STARTS);
        assert_lossless(rng, &targets, whole(&text), &planted);
    }
}

#[test]
fn few_random_windows_get_through() {
    let rng = &mut fastrand::Rng::with_seed(5);
    let text = oracle::random_word(rng, b"ACGT", STRIP_STARTS);
    let searches =
        [(20, 2, 0), (100, 2, 0), (300, usize::MAX, 0), (20, 0, 3), (100, 1, 3), (171, 1, 17)];
    for (length, swaps, mismatches) in searches {
        let batch: Vec<_> = (0..500).map(|_| oracle::random_word(rng, b"ACGT", length)).collect();
        let targets =
            targets_of(&Case::dna(Rules { mismatches, ..Rules::swaps_only(swaps) }), &batch);
        let plan = Plan::new(&targets, 1_000_000, 1 << 18);
        let proposed = proposals(&targets, &plan, SimdLevel::Best, whole(&text));
        assert!(proposed.len() < text.len() / 100, "{} with {plan}", proposed.len());
    }
}

fn assert_planted_hits_are_kept(seed: u64, length: usize) {
    let rng = &mut fastrand::Rng::with_seed(seed);
    let case = Case::random(rng, length);
    let spread = 3 * rng.usize(..2);
    let batch: Vec<_> = (0..2).map(|i| case.pattern(rng, length + i * spread)).collect();
    let text = case.text(rng, &batch, if length < 60 { 8 } else { 4 });
    let tile = Tile { letters: &text, starts: text.len() - rng.usize(..text.len().min(50)) };
    let targets = targets_of(&case, &batch);
    assert_lossless(rng, &targets, tile, &hits(&case, &targets, tile));
}

proptest! {
    #![proptest_config(oracle::seeded(300))]

    #[test]
    fn no_planted_hit_is_lost(
        seed: u64,
        length in prop_oneof![6 => 1..20_usize, 6 => 20..36_usize, 2 => 36..70_usize, 1 => 60..140_usize],
    ) {
        assert_planted_hits_are_kept(seed, length);
    }
}

proptest! {
    #![proptest_config(oracle::seeded(400))]

    /// Beyond 192 letters, breaks are counted in a loop of their own.
    #[test]
    #[ignore = "the oracle takes a minute; .ci/run runs it"]
    fn no_planted_hit_of_a_longer_target_is_lost(
        seed: u64,
        length in prop_oneof![4 => 1..20_usize, 4 => 20..36_usize, 2 => 36..70_usize, 1 => 60..200_usize],
    ) {
        assert_planted_hits_are_kept(seed, length);
    }
}
