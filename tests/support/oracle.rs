//! The problem, straight from its definition, and ways to make inputs for it.
//!
//! It shares no code with the product. Both the unit tests and the integration tests include it.

#![allow(dead_code, reason = "each test crate uses a part")]

use std::collections::BTreeMap;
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

/// What a hit may differ by.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    pub swaps: usize,
    pub mismatches: usize,
    pub max_span: usize,
    pub min_block: usize,
    pub exact_start: usize,
    pub exact_end: usize,
}

impl Rules {
    pub fn swaps_only(swaps: usize) -> Self {
        Self {
            swaps,
            mismatches: 0,
            max_span: usize::MAX,
            min_block: 1,
            exact_start: 0,
            exact_end: 0,
        }
    }

    /// Random bounds, each in force one time in four, for patterns of `length` letters or more.
    pub fn random(rng: &mut fastrand::Rng, length: usize) -> Self {
        let mut rules = Self::swaps_only([0, 1, 1, 1, 2, 2, 3, usize::MAX][rng.usize(..8)]);
        rules.mismatches = [0, 0, 1, 1, 2, 3, length / 8][rng.usize(..7)].min(length - 1);
        let mut sometimes = |value: &mut usize, choices: std::ops::Range<usize>| {
            if rng.usize(..4) == 0 {
                *value = rng.usize(choices);
            }
        };
        sometimes(&mut rules.min_block, 2..4);
        sometimes(&mut rules.max_span, 2 * rules.min_block..2 * rules.min_block + 6);
        sometimes(&mut rules.exact_start, 1..6);
        sometimes(&mut rules.exact_end, 1..10);
        rules
    }
}

/// Whether a pattern's letter matches a text's.
pub type Fits = fn(u8, u8) -> bool;

pub fn dna_fits(code: u8, base: u8) -> bool {
    match base {
        b'A' => matches!(code, b'A' | b'R' | b'W' | b'M' | b'D' | b'H' | b'V' | b'N'),
        b'C' => matches!(code, b'C' | b'Y' | b'S' | b'M' | b'B' | b'H' | b'V' | b'N'),
        b'G' => matches!(code, b'G' | b'R' | b'S' | b'K' | b'B' | b'D' | b'V' | b'N'),
        b'T' => matches!(code, b'T' | b'Y' | b'W' | b'K' | b'B' | b'D' | b'H' | b'N'),
        _ => false,
    }
}

pub fn protein_fits(letter: u8, residue: u8) -> bool {
    letter == residue
}

pub fn peptide_fits(letter: u8, residue: u8) -> bool {
    match letter {
        b'I' | b'L' | b'J' => b"ILJ".contains(&residue),
        b'B' => b"BDN".contains(&residue),
        b'Z' => b"ZEQ".contains(&residue),
        b'X' => residue.is_ascii_uppercase(),
        _ => letter == residue,
    }
}

/// All that is known of a hit.
#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    /// The swaps of the cheapest alignment.
    pub blocks: Vec<Triple>,
    /// Its mismatches: a position in the window, and the pattern's letter that lands there.
    pub wrong: Vec<(usize, u8)>,
    /// By number of swaps, the alignments, where there are any.
    pub ways: BTreeMap<usize, u64>,
}

/// Follows every alignment that `rules` allow. `None` if there is none.
pub fn judge(pattern: &[u8], window: &[u8], rules: Rules, fits: Fits) -> Option<Verdict> {
    let length = pattern.len();
    let (low, high) = (rules.exact_start, length.saturating_sub(rules.exact_end));
    let wrong = |letters: &[u8], at: usize| {
        let wrong = letters.iter().zip(&window[at..]).filter(|(x, y)| !fits(**x, **y));
        wrong.take(rules.mismatches + 1).count()
    };
    // For each prefix, by swaps and mismatches: how many alignments it has, and the least.
    type Alignments = BTreeMap<(usize, usize), (u64, Vec<Triple>)>;
    let mut prefixes = vec![Alignments::new(); length + 1];
    prefixes[0].insert((0, 0), (1, Vec::new()));
    for start in 0..length {
        let before = std::mem::take(&mut prefixes[start]);
        let mut step = |end: usize, swap: Option<Triple>, more: usize| {
            for (&(swaps, mismatches), (ways, least)) in &before {
                let after = (swaps + usize::from(swap.is_some()), mismatches + more);
                if after.0 <= rules.swaps && after.1 <= rules.mismatches {
                    let blocks: Vec<Triple> = least.iter().copied().chain(swap).collect();
                    let known = prefixes[end].entry(after).or_insert_with(|| (0, blocks.clone()));
                    known.0 = known.0.saturating_add(*ways);
                    if blocks < known.1 {
                        known.1 = blocks;
                    }
                }
            }
        };
        let is_free = (low..high).contains(&start);
        if is_free || fits(pattern[start], window[start]) {
            step(start + 1, None, wrong(&pattern[start..=start], start));
        }
        if !is_free || before.keys().all(|&(swaps, _)| swaps == rules.swaps) {
            continue;
        }
        for middle in start + rules.min_block..high {
            let mut in_w = 0;
            for end in middle + 1..=high.min(start.saturating_add(rules.max_span)) {
                in_w += wrong(&pattern[end - 1..end], start + end - 1 - middle);
                if in_w > rules.mismatches {
                    break;
                }
                let inside = in_w + wrong(&pattern[start..middle], start + end - middle);
                if end - middle >= rules.min_block && inside <= rules.mismatches {
                    step(end, Some((start, middle - start, end - middle)), inside);
                }
            }
        }
    }

    let whole = &prefixes[length];
    let cheapest = whole.keys().min_by_key(|&&(swaps, mismatches)| (swaps + mismatches, swaps))?;
    let (blocks, mut swapped) = (whole[cheapest].1.clone(), pattern.to_vec());
    for &(start, left, right) in &blocks {
        swapped[start..start + left + right].rotate_left(left);
    }
    let wrong = swapped.into_iter().enumerate().filter(|&(i, letter)| !fits(letter, window[i]));
    let mut ways = BTreeMap::new();
    for (&(swaps, _), &(count, _)) in whole {
        let total: &mut u64 = ways.entry(swaps).or_default();
        *total = total.saturating_add(count);
    }
    Some(Verdict { blocks, wrong: wrong.collect(), ways })
}

/// A window that is a hit under `rules`, or nearly one. Its letters are from `letters`.
pub fn worn(
    rng: &mut fastrand::Rng,
    pattern: &[u8],
    rules: Rules,
    fits: Fits,
    letters: &[u8],
) -> Vec<u8> {
    let low = rules.exact_start.min(pattern.len());
    let free = low..pattern.len().saturating_sub(rules.exact_end).max(low);
    let (mut window, swaps) = (pattern.to_vec(), rules.swaps.min(rng.usize(1..5)));
    if rules.max_span < pattern.len() && rng.usize(..8) > 0 {
        for _ in 0..swaps {
            let start = rng.usize(free.start..=free.end);
            let end = free.end.min(start + rng.usize(2..=rules.max_span));
            window[start..end].rotate_left(rng.usize(..=end - start));
        }
    } else {
        window.splice(free.clone(), swapped(rng, &pattern[free], swaps));
    }
    for letter in &mut window {
        let fitting = letters.iter().filter(|&&other| fits(*letter, other));
        *letter = rng.choice(Vec::from_iter(fitting)).map_or(*letter, |other| *other);
    }
    // Evenly spaced mismatches are the worst case for most filters.
    let (wrong, even) = (rules.mismatches + usize::from(rng.usize(..6) == 0), rng.bool());
    for number in 1..=wrong {
        let place =
            if even { number * window.len() / (wrong + 1) } else { rng.usize(..window.len()) };
        window[place] = letters[rng.usize(..letters.len())];
    }
    window
}

/// Replaces about one letter in `rarity` by one of `others`.
pub fn sprinkle(rng: &mut fastrand::Rng, word: &mut [u8], others: &[u8], rarity: usize) {
    for letter in word {
        if rng.usize(..rarity) == 0 {
            *letter = others[rng.usize(..others.len())];
        }
    }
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
