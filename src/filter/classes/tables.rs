//! The rows of every slab.
//!
//! The row of a 4-gram has the forms that contain it. The row of a point and a sum has the forms
//! whose prefix up to that point has that sum: for a window with that sum, they have a cut there.
//!
//! ```text
//! | 256 rows       | `sums` rows    | `sums` rows     | ... | `sums` full rows     |
//! | one per 4-gram | after 1 letter | after 2 letters |     | past the last letter |
//! ```

use rayon::prelude::*;

use super::row::{Row, SLAB, WORDS};
use crate::filter::letters::{self, Planes, Symbols};
use crate::filter::simd::{large_table, prefetch};

/// The most letters in a form.
pub(super) const LONGEST: usize = Planes::LETTERS;

/// Where the rows of a form or a window start, in the words of a slab.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Offsets {
    /// For the 4-gram that starts at each letter.
    pub(super) grams: [u16; LONGEST],
    /// For the point after each letter.
    pub(super) cuts: [u16; LONGEST],
}

#[derive(Clone, Copy)]
pub(in crate::filter) struct Layout {
    length: usize,
    /// Sums are taken modulo this power of two. Fewer give more false cuts.
    sums: u16,
}

impl Layout {
    pub(in crate::filter) fn new(length: usize, max_swaps: usize) -> Self {
        // With one swap, only the runs of cuts at both ends count. A run goes on if the next letter
        // is the same, and the weights of A, C, G and T already differ modulo 8.
        Self { length, sums: if max_swaps <= 1 { 8 } else { 64 } }
    }

    pub(in crate::filter) fn slab_bytes(self) -> usize {
        8 * self.slab_words()
    }

    fn slab_words(self) -> usize {
        self.first_row(self.length + 1).into()
    }

    #[inline(always)]
    fn first_row(self, letter: usize) -> u16 {
        (256 + letter as u16 * self.sums) * WORDS as u16
    }

    /// `sums` are the running sums after each letter, which began at `origin`.
    #[inline(always)]
    pub(super) fn offsets(
        self,
        grams4: &[u8; LONGEST],
        sums: &[u8; LONGEST],
        origin: u8,
    ) -> Offsets {
        let mut offsets = Offsets::default();
        for letter in 0..LONGEST {
            let sum = u16::from(sums[letter].wrapping_sub(origin)) & (self.sums - 1);
            offsets.grams[letter] = u16::from(grams4[letter]) * WORDS as u16;
            offsets.cuts[letter] = self.first_row(letter) + sum * WORDS as u16;
        }
        offsets
    }

    fn enter(self, letters: &[u8], form: usize, slab: &mut [u64]) {
        let (mut grams4, mut sums) = ([0; LONGEST], [0; LONGEST]);
        sums.iter_mut().zip(letters::running_sums(letters, 0)).for_each(|(to, sum)| *to = sum);
        grams4.iter_mut().zip(Symbols::Codes.grams(letters, 4)).for_each(|(to, g)| *to = g as u8);
        let Offsets { grams, cuts } = self.offsets(&grams4, &sums, 0);
        for &row in grams[..self.length - 3].iter().chain(&cuts[..self.length]) {
            slab[usize::from(row) + form / 64] |= 1 << (form % 64);
        }
    }
}

/// A slab's words and some after them. A row at any `u16` offset is in bounds, so needs no check.
type Words = [u64; (1 << 16) + WORDS];

pub(super) struct Tables {
    pub(super) layout: Layout,
    words: Vec<u64>,
    /// Where the first slab starts, so that no row straddles two cache lines.
    aligned: usize,
}

impl Tables {
    /// For the letters of each form, or `None` where a slab has a gap.
    pub(super) fn new(layout: Layout, forms: &[Option<&[u8]>]) -> Self {
        let (slabs, slab_words) = (forms.len().div_ceil(SLAB), layout.slab_words());
        let mut words = large_table::<u64>(slabs * slab_words + size_of::<Words>() / 8);
        let aligned = words.as_ptr().addr().wrapping_neg() % size_of::<Row>() / 8;
        let slabs = words[aligned..].par_chunks_mut(slab_words).zip(forms.par_chunks(SLAB));
        slabs.for_each(|(slab, forms)| {
            slab[layout.first_row(layout.length).into()..].fill(u64::MAX);
            for (form, letters) in forms.iter().enumerate() {
                letters.inspect(|letters| layout.enter(letters, form, slab));
            }
        });
        Self { layout, words, aligned }
    }

    #[inline(always)]
    pub(super) fn slab(&self, slab: usize) -> Slab<'_> {
        let words = &self.words[self.aligned + slab * self.layout.slab_words()..];
        Slab {
            words: words.first_chunk().expect("there is room after the last"),
            layout: self.layout,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Slab<'a> {
    words: &'a Words,
    layout: Layout,
}

impl Slab<'_> {
    #[inline(always)]
    pub(super) fn length(self) -> usize {
        self.layout.length.min(LONGEST)
    }

    #[inline(always)]
    pub(super) fn row(self, offset: u16) -> Row {
        let words = &self.words[offset.into()..];
        Row([words[0], words[1], words[2], words[3]])
    }

    /// Starts to fetch one cache line of the next slab.
    #[inline(always)]
    pub(super) fn prefetch_next(self, line: usize) {
        let words = self.layout.slab_words();
        prefetch(self.words, words + words.min(8 * line));
    }
}
