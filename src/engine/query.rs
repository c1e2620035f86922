//! What an engine is asked, and what it answers.

use crate::alphabet::Alphabet;
use crate::rules::Rules;

/// A non-empty pattern, and what its hits may differ by.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub(crate) letters: &'a [u8],
    pub(crate) alphabet: Alphabet,
    pub(crate) rules: Rules,
}

impl Query<'_> {
    /// Whether this is the paper's problem: only swaps, and letters that match only themselves.
    pub(super) fn is_swaps_only(self) -> bool {
        self.rules.are_swaps_only()
            && self.letters.iter().all(|&letter| self.alphabet.meanings(letter).len() == 1)
    }
}

/// What an alignment takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Distance {
    pub(crate) swaps: usize,
    pub(crate) mismatches: usize,
}

impl Distance {
    pub(super) fn cost(self) -> usize {
        self.swaps + self.mismatches
    }
}

/// The letters read backwards.
pub(super) fn mirrored(letters: &[u8]) -> Vec<u8> {
    letters.iter().rev().copied().collect()
}
