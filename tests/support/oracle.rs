//! The problem, straight from its definition, and ways to make inputs for it.
//!
//! It shares no code with the product. Both the unit tests and the integration tests include it.

#![allow(dead_code, reason = "each test crate uses a part")]

use std::io::Write;

/// `(start, |z|, |w|)`.
pub type Triple = (usize, usize, usize);

/// The swaps that start at `start` and turn their span of `pattern` into that of `window`.
fn swaps_at(pattern: &[u8], window: &[u8], start: usize) -> Vec<Triple> {
    let mut swaps = Vec::new();
    for middle in start + 1..pattern.len() {
        let z = &pattern[start..middle];
        for end in middle + 1..=pattern.len() {
            let w = &pattern[middle..end];
            if !window[start..].starts_with(w) {
                break;
            }
            if window[start + w.len()..end] == *z {
                swaps.push((start, z.len(), w.len()));
            }
        }
    }
    swaps
}

/// For each number of swaps up to `max_swaps` and half the length, the number of alignments.
pub fn ways(pattern: &[u8], window: &[u8], max_swaps: usize) -> Vec<u64> {
    let costs = max_swaps.min(pattern.len() / 2) + 1;
    let mut ways = vec![vec![0_u64; costs]; pattern.len() + 1];
    ways[0][0] = 1;
    for start in 0..pattern.len() {
        let before = ways[start].clone();
        if before.iter().all(|&count| count == 0) {
            continue;
        }
        let matching = (pattern[start] == window[start]).then_some((start + 1, 0));
        let swapping = swaps_at(pattern, window, start).into_iter().map(|(s, z, w)| (s + z + w, 1));
        for (end, cost) in swapping.chain(matching) {
            for (total, count) in ways[end][cost..].iter_mut().zip(&before) {
                *total = total.saturating_add(*count);
            }
        }
    }
    ways.pop().unwrap()
}

pub fn fewest_swaps(pattern: &[u8], window: &[u8], max_swaps: usize) -> Option<usize> {
    let mut surplus = [0; 256];
    for (&expected, &letter) in pattern.iter().zip(window) {
        surplus[usize::from(expected)] += 1;
        surplus[usize::from(letter)] -= 1;
    }
    if surplus != [0; 256] {
        return None;
    }
    ways(pattern, window, max_swaps).iter().position(|&count| count > 0)
}

/// The least of the alignments with the fewest swaps.
pub fn cheapest(pattern: &[u8], window: &[u8]) -> Option<Vec<Triple>> {
    let mut best: Vec<Option<Vec<Triple>>> = vec![None; pattern.len() + 1];
    best[pattern.len()] = Some(Vec::new());
    for start in (0..pattern.len()).rev() {
        let matching = best[start + 1].clone().filter(|_| pattern[start] == window[start]);
        best[start] = swaps_at(pattern, window, start)
            .into_iter()
            .filter_map(|(s, z, w)| Some([&[(s, z, w)], &best[s + z + w].as_ref()?[..]].concat()))
            .chain(matching)
            .min_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    }
    best.swap_remove(0)
}

/// The start and the fewest swaps of each hit.
pub fn hits(pattern: &[u8], text: &[u8], max_swaps: usize) -> Vec<(usize, usize)> {
    let windows = text.windows(pattern.len()).enumerate();
    windows
        .filter_map(|(start, window)| Some((start, fewest_swaps(pattern, window, max_swaps)?)))
        .collect()
}

pub fn reverse_complement(dna: &[u8]) -> Vec<u8> {
    let complement =
        |base: &u8| b"ACGT".iter().position(|b| b == base).map_or(*base, |i| b"TGCA"[i]);
    dna.iter().rev().map(complement).collect()
}

pub fn random_word(rng: &mut fastrand::Rng, letters: &[u8], length: usize) -> Vec<u8> {
    (0..length).map(|_| letters[rng.usize(..letters.len())]).collect()
}

/// Random letters or, one time in three, a tandem repeat with a few flaws.
pub fn random_pattern(rng: &mut fastrand::Rng, letters: &[u8], length: usize) -> Vec<u8> {
    let mut pattern = random_word(rng, letters, length);
    if rng.usize(..3) == 0 {
        let period = rng.usize(1..5);
        for i in period..length {
            if rng.usize(..length) > 1 {
                pattern[i] = pattern[i - period];
            }
        }
    }
    pattern
}

/// `pattern` after up to `swaps` swaps.
pub fn swapped(rng: &mut fastrand::Rng, pattern: &[u8], swaps: usize) -> Vec<u8> {
    let (length, count) = (pattern.len(), 3 * swaps);
    let mut cuts: Vec<usize> = if rng.usize(..4) == 0 {
        // Evenly spaced cuts leave the shortest whole pieces: the worst case for seeds.
        (1..=count).map(|cut| cut * length / (count + 1)).collect()
    } else {
        (0..count).map(|_| rng.usize(..=length)).collect()
    };
    cuts.sort_unstable();
    let mut window = pattern.to_vec();
    for cut in cuts.chunks(3) {
        window[cut[0]..cut[2]].rotate_left(cut[1] - cut[0]);
    }
    window
}

/// Swapped and nearly right copies of `patterns`, with random gaps between them.
pub fn planted_text(
    rng: &mut fastrand::Rng,
    patterns: &[Vec<u8>],
    letters: &[u8],
    copies: usize,
) -> Vec<u8> {
    let mut text = Vec::new();
    for _ in 0..copies {
        let (pattern, swaps) = (&patterns[rng.usize(..patterns.len())], rng.usize(..4));
        let mut copy = swapped(rng, pattern, swaps);
        if rng.usize(..6) == 0 {
            copy.swap(rng.usize(..pattern.len()), rng.usize(..pattern.len()));
        }
        text.extend(copy);
        let gap = if rng.bool() { 0 } else { rng.usize(..70) };
        text.extend(random_word(rng, letters, gap));
    }
    text
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Property tests run the same cases every time.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(2021),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}
