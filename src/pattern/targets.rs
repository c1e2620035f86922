//! The plain strings that a text is searched for: each form of each pattern, on each strand.
//!
//! A window's reverse complement is a hit of a pattern exactly when the window is a hit of the
//! pattern's reverse complement. So the text is read once, on its plus strand.

use super::{Patterns, forms};
use crate::alphabet::{Alphabet, reverse_complement};
use crate::hit::Strand;
use crate::options::Strands;

/// A place in [`Targets`]. Targets are ordered by pattern and then by strand, as rows are.
pub(crate) type Target = u32;

pub(crate) struct Targets {
    letters: Vec<u8>,
    entries: Vec<Entry>,
}

struct Entry {
    offset: u32,
    pattern: u32,
    length: u16,
    strand: Strand,
}

impl Targets {
    pub(crate) fn new(patterns: &Patterns, strands: Strands) -> Self {
        let alphabet = patterns.alphabet;
        let strands: &[Strand] = match (alphabet, strands) {
            (Alphabet::Protein | Alphabet::Peptide, _) => &[Strand::Unstranded],
            (Alphabet::Dna, Strands::Both) => &[Strand::Plus, Strand::Minus],
            (Alphabet::Dna, Strands::Plus) => &[Strand::Plus],
            (Alphabet::Dna, Strands::Minus) => &[Strand::Minus],
        };
        let mut letters = Vec::with_capacity(patterns.form_letters * strands.len());
        let mut entries = Vec::with_capacity(patterns.forms * strands.len());
        for (pattern, sequence) in (0..).zip(patterns.sequences.iter().map(str::as_bytes)) {
            for &strand in strands {
                for form in 0..forms::count(alphabet, sequence) {
                    let offset = letters.len();
                    forms::write(alphabet, sequence, form, &mut letters);
                    if strand == Strand::Minus {
                        reverse_complement(&mut letters[offset..]);
                    }
                    let (offset, length) = (offset as u32, sequence.len() as u16);
                    entries.push(Entry { offset, pattern, length, strand });
                }
            }
        }
        Self { letters, entries }
    }

    pub(crate) fn all(&self) -> std::ops::Range<Target> {
        0..self.entries.len() as Target
    }

    pub(crate) fn letters(&self, target: Target) -> &[u8] {
        let entry = &self.entries[target as usize];
        &self.letters[entry.offset as usize..][..entry.length.into()]
    }

    /// The place in the batch of the pattern that the target comes from.
    pub(crate) fn pattern(&self, target: Target) -> usize {
        self.entries[target as usize].pattern as usize
    }

    pub(crate) fn strand(&self, target: Target) -> Strand {
        self.entries[target as usize].strand
    }
}
