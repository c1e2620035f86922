//! End rows: which targets allow a window to open, and to close, with a given q-gram.
//!
//! **Relies on:** a hit opens and closes with q-grams that [`openings`](super::openings) lists.
//!
//! A row has a bit for each target, so two loads and an AND test dozens of targets at once. If the
//! opening row of `ACGTAC` is `0110`, and the closing row of `TTGACA` is `0011`, then a window with
//! those ends can only be a hit of the target in bit 1.

use rayon::prelude::*;

use super::forms::{Form, Forms};
use super::letters::Symbols;
use super::openings::{End, Spelling};
use crate::pattern::Targets;

/// The targets whose bits share one word of each row.
pub(super) const TARGETS_PER_WORD: usize = 64;

pub(super) struct EndRows {
    q: usize,
    row_words: usize,
    /// The opening row of each q-gram, then the closing row of each.
    words: Vec<u64>,
}

impl EndRows {
    /// Rows with a word for each group of targets. `q` is at most 8 and at most their length.
    pub(super) fn new(forms: &Forms, targets: &Targets, groups: &[Vec<Form>], q: usize) -> Self {
        debug_assert!(q <= 8 && groups.iter().all(|group| group.len() <= TARGETS_PER_WORD));
        let (rows, row_words) = (2 << (2 * q), groups.len());
        let mut words = vec![0; rows * row_words];
        // Columns are made a slab at a time, so that memory is not doubled for a huge batch.
        const SLAB: usize = 128;
        for (slab, groups) in groups.chunks(SLAB).enumerate() {
            let columns: Vec<Vec<u64>> =
                groups.par_iter().map(|group| column(forms, targets, group, q)).collect();
            for (row, words) in words.chunks_exact_mut(row_words).enumerate() {
                for (word, column) in words[slab * SLAB..].iter_mut().zip(&columns) {
                    *word = column[row];
                }
            }
        }
        Self { q, row_words, words }
    }

    pub(super) fn q(&self) -> usize {
        self.q
    }

    /// The targets of one word that allow both ends. The ends are given as 8-grams, of which the
    /// first q letters count.
    #[inline(always)]
    pub(super) fn allow(&self, opening: u16, closing: u16, word: u32) -> u64 {
        let grams = 1 << (2 * self.q);
        let opening = usize::from(opening) & (grams - 1);
        let closing = usize::from(closing) & (grams - 1) | grams;
        let word_of = |row| self.words[row * self.row_words + word as usize];
        word_of(opening) & word_of(closing)
    }
}

/// The word of one group in every row.
fn column(forms: &Forms, targets: &Targets, group: &[Form], q: usize) -> Vec<u64> {
    let spelling = Spelling { alphabet: targets.alphabet(), symbols: Symbols::Codes, q };
    let mut column = vec![0; 2 << (2 * q)];
    let (openings, closings) = column.split_at_mut(1 << (2 * q));
    for (bit, &form) in group.iter().enumerate() {
        let (letters, rules) = (forms.letters(form), targets.rules(forms.target(form)));
        spelling
            .each_gram(End::Opening, letters, rules, |gram| openings[gram as usize] |= 1 << bit);
        spelling
            .each_gram(End::Closing, letters, rules, |gram| closings[gram as usize] |= 1 << bit);
    }
    column
}
