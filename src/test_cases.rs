//! Random searches for the unit tests, in the terms of both the product and the oracle.

use fastrand::Rng;

use crate::alphabet::{Alphabet, BARRIER, BLANK};
use crate::options::{Options, Strands};
use crate::oracle::{self, Fits, Rules, Verdict};

pub(crate) struct Case {
    pub(crate) alphabet: Alphabet,
    pub(crate) rules: Rules,
    fits: Fits,
    letters: &'static [u8],
    /// What patterns may have beside the letters.
    sets: &'static [u8],
}

impl Case {
    pub(crate) fn dna(rules: Rules) -> Self {
        Self {
            alphabet: Alphabet::Dna,
            rules,
            fits: oracle::dna_fits,
            letters: b"ACGT",
            sets: b"RYSWKMBDHVN",
        }
    }

    /// For patterns of `length` letters or more.
    pub(crate) fn random(rng: &mut Rng, length: usize) -> Self {
        let dna = Self::dna(Rules::random(rng, length));
        match rng.usize(..6) {
            0 => Self { letters: b"AT", ..dna },
            1 => {
                let (alphabet, fits) = (Alphabet::Protein, oracle::protein_fits);
                Self { alphabet, fits, letters: b"ACDEFGHIKLMNPQRSTVWY*", sets: b"JX", ..dna }
            }
            2 => {
                let (alphabet, fits) = (Alphabet::Peptide, oracle::peptide_fits);
                Self { alphabet, fits, letters: b"ILJDNBEQZKVXU", sets: b"BZX", ..dna }
            }
            _ => dna,
        }
    }

    pub(crate) fn options(&self) -> Options {
        let Rules { swaps, mismatches, max_span, min_block, exact_start, exact_end } = self.rules;
        Options {
            max_swaps: swaps,
            max_mismatches: mismatches,
            max_span: Some(max_span),
            min_block,
            exact_start,
            exact_end,
            strands: Strands::Plus,
            ..Options::default()
        }
    }

    pub(crate) fn pattern(&self, rng: &mut Rng, length: usize) -> Vec<u8> {
        // Long repeats would take the oracle too long.
        let make = if length < 50 { oracle::random_pattern } else { oracle::random_word };
        let mut pattern = make(rng, self.letters, length);
        let rarity = [usize::MAX, usize::MAX, length, 4][rng.usize(..4)];
        oracle::sprinkle(rng, &mut pattern, self.sets, rarity);
        pattern
    }

    /// A normalized window that is a hit of `pattern`, or nearly one.
    pub(crate) fn worn(&self, rng: &mut Rng, pattern: &[u8]) -> Vec<u8> {
        let mut window = oracle::worn(rng, pattern, self.rules, self.fits, self.letters);
        oracle::sprinkle(rng, &mut window, &[BLANK, BLANK, BARRIER], 8 * pattern.len());
        window
    }

    /// Worn copies of `patterns`, with random gaps between them.
    pub(crate) fn text(&self, rng: &mut Rng, patterns: &[Vec<u8>], copies: usize) -> Vec<u8> {
        let mut text = Vec::new();
        for pattern in patterns.iter().cycle().take(copies) {
            text.extend(self.worn(rng, pattern));
            let gap = rng.usize(..2) * rng.usize(..40);
            text.extend(oracle::random_word(rng, self.letters, gap));
        }
        text
    }

    pub(crate) fn judge(&self, pattern: &[u8], window: &[u8]) -> Option<Verdict> {
        oracle::judge(pattern, window, self.rules, self.fits).filter(|_| !window.contains(&BARRIER))
    }
}
