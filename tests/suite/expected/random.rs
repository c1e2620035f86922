//! Small random questions with planted hits.

use fastrand::Rng;
use swapscan::{Alphabet, Strands};

use super::question::Question;
use crate::oracle::{self, Rules};

const IUPAC: &[u8] = b"RYSWKMBDHVN";

/// A question of swaps alone, with patterns of up to `longest` letters.
pub fn random_question(rng: &mut Rng, longest: usize) -> Question {
    let protein = rng.usize(..5) == 0;
    let letters: &[u8] =
        if protein { b"ACDEKLMNU*" } else { [&b"AT"[..], b"ACGT"][rng.usize(..2)] };
    let mut patterns = Vec::new();
    for _ in 0..rng.usize(1..5) {
        let length = rng.usize(1..=longest);
        patterns.push(oracle::random_pattern(rng, letters, length));
    }
    let mut records = Vec::new();
    for _ in 0..rng.usize(1..5) {
        let copies = rng.usize(..5);
        let mut text = oracle::planted_text(rng, &patterns, &[letters, b"NXat"].concat(), copies);
        if !protein && rng.bool() {
            text = oracle::reverse_complement(&text);
        }
        let origin = rng.usize(..=text.len());
        text.rotate_left(origin);
        records.push(string(text));
    }
    if !protein && rng.usize(..3) == 0 {
        let place = rng.usize(..patterns[0].len());
        patterns[0][place] = IUPAC[rng.usize(..IUPAC.len())];
    }
    Question {
        records,
        patterns: patterns.into_iter().map(string).collect(),
        max_swaps: [0, 1, 1, 2, 3, usize::MAX][rng.usize(..6)],
        alphabet: if protein { Alphabet::Protein } else { Alphabet::Dna },
        circular: rng.usize(..3) == 0,
        skip_masked: rng.usize(..4) == 0,
        ..Question::default()
    }
}

/// A question that may use every option, with patterns of up to `longest` letters.
pub fn random_wide_question(rng: &mut Rng, longest: usize) -> Question {
    // The plain letters, those that only patterns get, and those that only records get.
    let (alphabet, plain, sets, odd): (_, &[u8], &[u8], &[u8]) = match rng.usize(..6) {
        0 => (Alphabet::Protein, b"ACDIKLN", b"XB*", b"*X-ak"),
        1 | 2 => (Alphabet::Peptide, b"ILDNEQK", b"JBZX", b"*XBZJU-il"),
        3 => (Alphabet::Dna, b"AT", b"WNNu", b"NR-atu"),
        _ => (Alphabet::Dna, b"ACGT", IUPAC, b"NR-acgU"),
    };
    let mut patterns = Vec::new();
    for _ in 0..rng.usize(1..4) {
        let (length, rarity) = (rng.usize(1..=longest), [2, 10, 1000, 1000][rng.usize(..4)]);
        let mut pattern = oracle::random_pattern(rng, plain, length);
        oracle::sprinkle(rng, &mut pattern, sets, rarity);
        patterns.push(string(pattern));
    }
    let rules = Rules::random(rng, patterns.iter().map(String::len).min().unwrap());
    let [prefix, suffix] = [(); 2].map(|()| {
        let length = [0, 0, 0, 1, 3][rng.usize(..5)];
        string(oracle::random_word(rng, &[plain, sets].concat(), length))
    });
    let strands = [Strands::Both, Strands::Both, Strands::Plus, Strands::Minus][rng.usize(..4)];
    let mut question = Question {
        records: Vec::new(),
        patterns,
        alphabet,
        max_swaps: rules.swaps,
        max_mismatches: rules.mismatches,
        max_span: (rules.max_span < usize::MAX).then_some(rules.max_span),
        min_block: Some(rules.min_block),
        exact_start: rules.exact_start,
        exact_end: rules.exact_end,
        prefix,
        suffix,
        strands: if alphabet == Alphabet::Dna { strands } else { Strands::Both },
        circular: rng.usize(..3) == 0,
        skip_masked: rng.usize(..4) == 0,
    };
    for _ in 0..rng.usize(1..3) {
        let mut text = worn_copies(rng, &question, plain);
        oracle::sprinkle(rng, &mut text, odd, 40);
        let records = broken(rng, text);
        question.records.extend(records);
    }
    question
}

/// Hits and near misses of the question's patterns, with short gaps between them.
fn worn_copies(rng: &mut Rng, question: &Question, letters: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    for _ in 0..rng.usize(1..4) {
        let pattern = question.flanked(rng.choice(&question.patterns).unwrap());
        let copy = oracle::worn(rng, &pattern, question.rules(), question.fits(), letters);
        let is_minus = question.alphabet == Alphabet::Dna && rng.bool();
        text.extend(if is_minus { oracle::reverse_complement(&copy) } else { copy });
        let gap = rng.usize(..4);
        text.extend(oracle::random_word(rng, letters, gap));
    }
    text
}

/// The text as it is, with another origin, or as two records. The break between those takes the
/// place of a letter, so that a search that took it for a mismatch would find a hit across it.
fn broken(rng: &mut Rng, mut text: Vec<u8>) -> Vec<String> {
    let place = rng.usize(..text.len());
    match rng.usize(..3) {
        0 => return vec![string(text[..place].into()), string(text[place + 1..].into())],
        1 => text.rotate_left(place),
        _ => {}
    }
    vec![string(text)]
}

fn string(letters: Vec<u8>) -> String {
    String::from_utf8(letters).unwrap()
}
