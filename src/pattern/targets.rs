//! What a text is searched for: each pattern between its prefix and suffix, on each strand.
//!
//! A window's reverse complement is a hit of a pattern exactly when the window is a hit of the
//! pattern's reverse complement, under the mirrored rules. So the text is read once, on its plus
//! strand.

use super::batch::Patterns;
use crate::alphabet::{Alphabet, reverse_complement};
use crate::hit::Strand;
use crate::options::{Options, Strands};
use crate::rules::Rules;

/// An index in [`Targets`]. Targets are ordered by pattern and then by strand, as rows are.
pub(crate) type Target = u32;

pub(crate) struct Targets {
    alphabet: Alphabet,
    /// Those of the plus strand.
    rules: Rules,
    strands: &'static [Strand],
    letters: Vec<u8>,
    /// Where each target starts in `letters`, and where the last one ends.
    offsets: Vec<usize>,
}

impl Targets {
    /// `options` must have been checked against the patterns.
    pub(crate) fn new(patterns: &Patterns, options: &Options) -> Self {
        let alphabet = patterns.alphabet();
        let strands: &[Strand] = match (alphabet, options.strands) {
            (Alphabet::Protein | Alphabet::Peptide, _) => &[Strand::Unstranded],
            (Alphabet::Dna, Strands::Both) => &[Strand::Plus, Strand::Minus],
            (Alphabet::Dna, Strands::Plus) => &[Strand::Plus],
            (Alphabet::Dna, Strands::Minus) => &[Strand::Minus],
        };
        let [prefix, suffix] = options.affixes(alphabet);
        let (mut letters, mut offsets) = (Vec::new(), vec![0]);
        for (_, sequence) in patterns.iter() {
            for &strand in strands {
                let offset = letters.len();
                for part in [&prefix, sequence, &suffix] {
                    letters.extend_from_slice(part.as_bytes());
                }
                if strand == Strand::Minus {
                    reverse_complement(&mut letters[offset..]);
                }
                offsets.push(letters.len());
            }
        }
        Self { alphabet, rules: options.rules(), strands, letters, offsets }
    }

    pub(crate) fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    pub(crate) fn all(&self) -> std::ops::Range<Target> {
        0..(self.offsets.len() - 1) as Target
    }

    pub(crate) fn letters(&self, target: Target) -> &[u8] {
        &self.letters[self.offsets[target as usize]..self.offsets[target as usize + 1]]
    }

    pub(crate) fn rules(&self, target: Target) -> Rules {
        if self.strand(target) == Strand::Minus { self.rules.mirrored() } else { self.rules }
    }

    /// The rules that hold on either strand: those of every target, but with no exact ends.
    pub(crate) fn common_rules(&self) -> Rules {
        Rules { exact_start: 0, exact_end: 0, ..self.rules }
    }

    /// The index in the batch of the pattern that the target comes from.
    pub(crate) fn pattern(&self, target: Target) -> usize {
        target as usize / self.strands.len()
    }

    pub(crate) fn strand(&self, target: Target) -> Strand {
        self.strands[target as usize % self.strands.len()]
    }
}
