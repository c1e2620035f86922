//! A pattern made ready for Algorithm 2.

use super::automaton::Automaton;
use crate::engine::algorithm::SwapCount;

pub(super) struct Pattern {
    pub(super) letters: Box<[u8]>,
    /// The most swaps in a hit.
    pub(super) bound: SwapCount,
    pub(super) automaton: Automaton,
}

impl Pattern {
    pub(super) fn new(letters: &[u8], bound: SwapCount) -> Self {
        Self { letters: letters.into(), bound, automaton: Automaton::new(letters) }
    }

    pub(super) fn heap_size(&self) -> usize {
        self.letters.len() + self.automaton.heap_size()
    }
}
