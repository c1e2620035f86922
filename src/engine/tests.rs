//! Every engine against the oracle.

use proptest::prelude::*;

use super::*;
use crate::oracle;

const ENGINES: [Engine; 3] = [Engine::Dawg, Engine::Dp, Engine::Align];

fn triples(alignment: Option<Vec<Swap>>) -> Option<Vec<oracle::Triple>> {
    alignment.map(|swaps| swaps.iter().map(|swap| (swap.start, swap.left, swap.right)).collect())
}

/// Checks all that an engine can say about each window.
fn check_windows(pattern: &[u8], windows: &[Vec<u8>], max_swaps: usize, scratch: &mut Scratch) {
    let matchers = ENGINES.map(|engine| (engine, compile(engine, pattern, max_swaps)));
    for window in windows {
        let case = || format!("{} {} k={max_swaps}", pattern.escape_ascii(), window.escape_ascii());
        let ways = oracle::ways(pattern, window, max_swaps);
        let fewest = ways.iter().position(|&count| count > 0);
        for (engine, matcher) in &matchers {
            assert_eq!(matcher.fewest_swaps(window, scratch), fewest, "{engine:?} {}", case());
            let counted = count_alignments(&**matcher, pattern, window, max_swaps, scratch);
            assert_eq!(counted, ways, "{engine:?} {}", case());
        }
        let cheapest = triples(cheapest_alignment(pattern, window, max_swaps, scratch));
        assert_eq!(cheapest, fewest.and_then(|_| oracle::cheapest(pattern, window)), "{}", case());
    }
}

fn scan(engine: Engine, pattern: &[u8], text: &[u8], max_swaps: usize) -> Vec<(usize, usize)> {
    let mut hits = Vec::new();
    let matcher = compile(engine, pattern, max_swaps);
    matcher.scan(text, &mut Scratch::default(), &mut |start, swaps| hits.push((start, swaps)));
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
    for swap in cheapest_alignment(&pattern, &window, 2, &mut Scratch::default()).unwrap() {
        rebuilt[swap.span()].rotate_left(swap.left);
    }
    assert_eq!(rebuilt, window);
}

#[test]
fn counts_saturate() {
    let pattern = [b'A'; 90];
    let matcher = compile(Engine::Dawg, &pattern, usize::MAX);
    let ways = count_alignments(&*matcher, &pattern, &pattern, usize::MAX, &mut Scratch::default());
    assert_eq!((ways[0], ways[1], ways[20], ways[45]), (1, 91 * 90 * 89 / 6, u64::MAX, 1));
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
