//! Every engine against the oracle.

use proptest::prelude::*;

use super::*;
use crate::alphabet::Alphabet;
use crate::oracle;
use crate::rules::Rules;
use crate::test_cases::Case;

const ENGINES: [Engine; 3] = [Engine::Dawg, Engine::Dp, Engine::Align];

fn triples(alignment: Option<Vec<Swap>>) -> Option<Vec<oracle::Triple>> {
    alignment.map(|swaps| swaps.iter().map(|swap| (swap.start, swap.left, swap.right)).collect())
}

/// Checks all that an engine can say about each window.
fn check_windows(pattern: &[u8], windows: &[Vec<u8>], max_swaps: usize, scratch: &mut Scratch) {
    let matchers = ENGINES.map(|engine| (engine, compile_swaps_only(engine, pattern, max_swaps)));
    for window in windows {
        let case = || format!("{} {} k={max_swaps}", pattern.escape_ascii(), window.escape_ascii());
        let ways = oracle::ways(pattern, window, max_swaps);
        let fewest = ways.iter().position(|&count| count > 0);
        for (engine, matcher) in &matchers {
            assert_eq!(
                matcher.distance(window, scratch).map(|d| d.swaps),
                fewest,
                "{engine:?} {}",
                case()
            );
            let counted = matcher.count_alignments(window, scratch);
            assert_eq!(counted, ways, "{engine:?} {}", case());
        }
        let cheapest =
            triples(dawg::cheapest_alignment(pattern, window, max_swaps, scratch.as_mut()));
        assert_eq!(cheapest, fewest.and_then(|_| oracle::cheapest(pattern, window)), "{}", case());
    }
}

fn scan(engine: Engine, pattern: &[u8], text: &[u8], max_swaps: usize) -> Vec<(usize, usize)> {
    let mut hits = Vec::new();
    let matcher = compile_swaps_only(engine, pattern, max_swaps);
    matcher
        .scan(text, &mut Scratch::default(), &mut |start, found| hits.push((start, found.swaps)));
    hits
}

#[test]
fn known_cases() {
    let cases = [
        ("gtgaccgtccag", "ggatcccagcgt", Some(2)),
        // Keeping only an attempt's shortest closing gives 2 here.
        ("acaac", "caaca", Some(1)),
        // Keeping only its longest closing loses this.
        ("acaacacc", "caaccaac", Some(2)),
        // A swap may span a balanced cut.
        ("acag", "agac", Some(1)),
        // Swaps cannot overlap.
        ("acg", "gca", None),
        ("a", "a", Some(0)),
        ("a", "c", None),
    ];
    for (pattern, window, fewest) in cases {
        let (pattern, window) = (pattern.as_bytes(), window.as_bytes());
        assert_eq!(oracle::fewest_swaps(pattern, window, usize::MAX), fewest);
        for max_swaps in [0, 1, 2, usize::MAX] {
            check_windows(pattern, &[window.to_vec()], max_swaps, &mut Scratch::default());
            let hit = fewest.filter(|&swaps| swaps <= max_swaps).map(|swaps| (0, swaps));
            for engine in ENGINES {
                assert_eq!(scan(engine, pattern, window, max_swaps), Vec::from_iter(hit));
            }
        }
    }
}

#[test]
fn every_pair_of_short_binary_strings() {
    let mut scratch = Scratch::default();
    for length in 1..=8 {
        let word = |bits: u32| (0..length).map(|i| b'a' + (bits >> i & 1) as u8).collect();
        let words: Vec<Vec<u8>> = (0..1 << length).map(word).collect();
        for pattern in &words {
            for max_swaps in [1, usize::MAX] {
                check_windows(pattern, &words, max_swaps, &mut scratch);
            }
        }
    }
}

#[test]
fn a_pattern_may_hold_every_byte() {
    let pattern: Vec<u8> = (0..=255).collect();
    let text = [&[7], &pattern[100..], &pattern[..100], &[7]].concat();
    for engine in ENGINES {
        assert_eq!(scan(engine, &pattern, &text, 1), [(1, 1)]);
    }
}

#[test]
fn the_dawg_takes_the_longest_pattern() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pattern = oracle::random_word(&mut rng, b"ACGT", limits::PATTERN_LENGTH);
    let mut window = pattern.clone();
    window[10..3000].rotate_left(1000);
    window[5000..9000].rotate_left(77);
    let text = [b"N", &window[..], b"N"].concat();
    assert_eq!(scan(Engine::Dawg, &pattern, &text, usize::MAX), [(1, 2)]);
    assert_eq!(scan(Engine::Dawg, &pattern, &text, 1), []);

    let mut rebuilt = pattern.clone();
    for swap in dawg::cheapest_alignment(&pattern, &window, 2, Scratch::default().as_mut()).unwrap()
    {
        rebuilt[swap.span()].rotate_left(swap.left);
    }
    assert_eq!(rebuilt, window);
}

#[test]
fn counts_saturate() {
    let pattern = [b'A'; 90];
    let matcher = compile_swaps_only(Engine::Dawg, &pattern, usize::MAX);
    let ways = matcher.count_alignments(&pattern, &mut Scratch::default());
    assert_eq!((ways[0], ways[1], ways[20], ways[45]), (1, 91 * 90 * 89 / 6, u64::MAX, 1));
}

/// Checks all that the set engine can say about a window.
fn check_sets(case: &Case, pattern: &[u8], window: &[u8], scratch: &mut Scratch) {
    let query = Query { letters: pattern, alphabet: case.alphabet, rules: case.options().rules() };
    let (matcher, verdict) = (sets::Sets::new(query), case.judge(pattern, window));
    let name = format!("{} {} {:?}", pattern.escape_ascii(), window.escape_ascii(), case.rules);
    let distance =
        verdict.as_ref().map(|v| Distance { swaps: v.blocks.len(), mismatches: v.wrong.len() });
    assert_eq!(matcher.distance(window, scratch), distance, "{name}");

    let counted = matcher.count_alignments(window, scratch).into_iter().enumerate();
    let ways = verdict.as_ref().map(|verdict| verdict.ways.clone()).unwrap_or_default();
    assert_eq!(
        Vec::from_iter(counted.filter(|&(_, ways)| ways > 0)),
        Vec::from_iter(ways),
        "{name}"
    );

    if let (Some(verdict), Some(distance)) = (verdict, distance) {
        let cheapest = sets::cheapest_alignment(query, window, distance, &mut scratch.sets);
        assert_eq!(triples(cheapest), Some(verdict.blocks), "{name}");
    }
}

#[test]
fn the_set_engine_on_every_pair_of_short_binary_strings() {
    let word = |bits: u32| (0..6).map(|i| b"AC"[(bits >> i & 1) as usize]).collect();
    let (words, scratch): (Vec<Vec<u8>>, _) =
        ((0..1 << 6).map(word).collect(), &mut Scratch::default());
    for (swaps, mismatches) in [(1, 1), (2, 0), (3, 2)] {
        let case = Case::dna(oracle::Rules { mismatches, ..oracle::Rules::swaps_only(swaps) });
        for pattern in &words {
            words.iter().for_each(|window| check_sets(&case, pattern, window, scratch));
        }
    }
}

/// Every swap inside the run fits, and none of them helps. Trying them all takes minutes.
#[test]
fn a_long_run_of_one_letter_is_explained() {
    // A letter set takes the set engine, which is cubic in such a run.
    for (length, last) in [(9000, 'G'), (900, 'N')] {
        let run = "A".repeat(length);
        let (pattern, window) = (format!("CGT{run}TC{last}"), format!("GCT{run}CTG"));
        let rules = Rules::swaps_only(2);
        let query = Query { letters: pattern.as_bytes(), alphabet: Alphabet::Dna, rules };
        let scratch = &mut Scratch::default();
        let distance = compile(Engine::Dawg, query).distance(window.as_bytes(), scratch).unwrap();
        let cheapest = cheapest_alignment(query, window.as_bytes(), distance, scratch);
        assert_eq!(triples(Some(cheapest)).unwrap(), [(0, 1, 1), (length + 3, 1, 1)]);
    }
}

proptest! {
    #![proptest_config(oracle::seeded(1500))]

    #[test]
    fn the_set_engine_on_worn_windows(
        seed: u64,
        length in prop_oneof![30 => 1..24_usize, 8 => 24..50_usize, 1 => 125..200_usize],
    ) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let case = Case::random(rng, length);
        let (pattern, scratch) = (case.pattern(rng, length), &mut Scratch::default());
        for _ in 0..3 {
            check_sets(&case, &pattern, &case.worn(rng, &pattern), scratch);
        }
    }
}

proptest! {
    #![proptest_config(oracle::seeded(150))]

    #[test]
    fn planted_windows_and_texts(
        seed: u64,
        length in prop_oneof![1..24_usize, 24..70_usize, 62..135_usize],
        letters in 2..=5_usize,
        max_swaps in prop_oneof![0..4_usize, Just(usize::MAX)],
    ) {
        let (rng, letters) = (&mut fastrand::Rng::with_seed(seed), &b"ACGTX"[..letters]);
        let pattern = oracle::random_pattern(rng, letters, length);
        let windows: Vec<_> = (0..4).map(|swaps| oracle::swapped(rng, &pattern, swaps)).collect();
        check_windows(&pattern, &windows, max_swaps, &mut Scratch::default());

        let text = oracle::planted_text(rng, std::slice::from_ref(&pattern), letters, 3);
        let hits = oracle::hits(&pattern, &text, max_swaps);
        for engine in ENGINES {
            prop_assert_eq!(&scan(engine, &pattern, &text, max_swaps), &hits, "{:?}", engine);
        }
    }
}
