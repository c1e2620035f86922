//! End rows: which targets allow a window to open, and to close, with a given q-gram.
//!
//! A row has a bit for each target, so two loads and an AND test dozens of targets at once.

use rayon::prelude::*;

use super::tracks;
use crate::pattern::{Target, Targets};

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
    pub(super) fn new(
        targets: &Targets,
        groups: &[Vec<Target>],
        max_swaps: usize,
        q: usize,
    ) -> Self {
        let (rows, row_words) = (2 << (2 * q), groups.len());
        let mut words = vec![0; rows * row_words];
        // Columns are made a slab at a time, so that memory is not doubled for a huge batch.
        const SLAB: usize = 128;
        for (slab, groups) in groups.chunks(SLAB).enumerate() {
            let columns: Vec<Vec<u64>> =
                groups.par_iter().map(|group| column(targets, group, max_swaps, q)).collect();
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
fn column(targets: &Targets, group: &[Target], max_swaps: usize, q: usize) -> Vec<u64> {
    let grams = 1 << (2 * q);
    let mut column = vec![0; 2 * grams];
    let mut mirrored = vec![0; grams];
    for (bit, &target) in group.iter().enumerate() {
        let codes = targets.letters(target).iter().map(|&letter| tracks::code(letter));
        Openings::new(codes.clone(), q, 1 << bit, &mut column).list(0, 0, max_swaps);
        Openings::new(codes.rev(), q, 1 << bit, &mut mirrored).list(0, 0, max_swaps);
    }
    for (gram, bits) in mirrored.into_iter().enumerate() {
        let reversed = (0..q).fold(0, |reversed, i| reversed << 2 | gram >> (2 * i) & 3);
        column[grams + reversed] = bits;
    }
    column
}

/// Marks the first q letters of every window that is within some swaps of one target.
struct Openings<'a> {
    /// The 8-gram at each position of the target, padded with zeros at its end.
    octets: Vec<u16>,
    q: usize,
    bit: u64,
    rows: &'a mut [u64],
}

impl<'a> Openings<'a> {
    fn new(codes: impl Iterator<Item = u8>, q: usize, bit: u64, rows: &'a mut [u64]) -> Self {
        let mut octets: Vec<u16> = codes.map(u16::from).collect();
        for i in (1..octets.len()).rev() {
            octets[i - 1] |= octets[i] << 2;
        }
        Self { octets, q, bit, rows }
    }

    fn factor(&self, start: usize, length: usize) -> usize {
        usize::from(self.octets[start]) & ((1 << (2 * length)) - 1)
    }

    /// Lists the openings that continue `gram`, an alignment of the first `done` letters.
    fn list(&mut self, done: usize, gram: usize, swaps_left: usize) {
        let (q, length) = (self.q, self.octets.len());
        if done == q {
            self.rows[gram] |= self.bit;
            return;
        }
        self.list(done + 1, gram | self.factor(done, 1) << (2 * done), swaps_left);
        if swaps_left == 0 {
            return;
        }
        let room = q - done;
        for right in 1..=room {
            // The opening shows `w`, and then as much of `z` as there is room for.
            let rest = self.factor(done, room - right) << (2 * right);
            for left in 1..(length + 1).saturating_sub(done + right) {
                let shown = self.factor(done + left, right) | rest;
                if left + right >= room {
                    self.rows[gram | shown << (2 * done)] |= self.bit;
                } else {
                    let swapped = shown & ((1 << (2 * (left + right))) - 1);
                    self.list(done + left + right, gram | swapped << (2 * done), swaps_left - 1);
                }
            }
        }
    }
}
