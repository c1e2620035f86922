//! End rows: which forms allow a window to open, and to close, with a given q-gram.
//!
//! **Relies on:** a hit opens and closes with q-grams that [`openings`](super::openings) lists.
//!
//! Forms are in *panels* of up to 64, and a row has a bit for each form of a panel. So two loads and
//! an AND test them all:
//!
//! ```text
//! form            0 1 2 3
//! opening ACGTA   0 1 1 0
//! closing TGACA   1 1 0 0    a window with these ends can only be a hit of form 1
//! ```

use rayon::prelude::*;

use super::forms::{Form, Forms};
use super::letters::Symbols;
use super::openings::{End, Spelling};
use super::simd::prefetch;
use crate::pattern::Targets;

pub(super) const PANEL_FORMS: usize = 64;

pub(super) struct EndRows {
    q: usize,
    /// For each panel, the opening row of each q-gram, and then the closing row of each.
    rows: Vec<u64>,
}

/// Where an opening row and a closing row are.
#[derive(Clone, Copy, Default)]
pub(super) struct Place([usize; 2]);

impl EndRows {
    /// `q` is at most 8, and at most the length of the forms.
    pub(super) fn new(forms: &Forms, targets: &Targets, panels: &[Vec<Form>], q: usize) -> Self {
        debug_assert!(q <= 8 && panels.iter().all(|panel| panel.len() <= PANEL_FORMS));
        let spelling = Spelling { alphabet: targets.alphabet(), symbols: Symbols::Codes, q };
        let grams = 1 << (2 * q);
        let mut rows = vec![0; panels.len() * 2 * grams];
        rows.par_chunks_mut(2 * grams).zip(panels).for_each(|(rows, panel)| {
            for (end, rows) in [End::Opening, End::Closing].into_iter().zip(rows.chunks_mut(grams))
            {
                for (bit, &form) in panel.iter().enumerate() {
                    let (letters, rules) = (forms.letters(form), targets.rules(forms.target(form)));
                    spelling.each_gram(end, letters, rules, |gram| rows[gram as usize] |= 1 << bit);
                }
            }
        });
        Self { q, rows }
    }

    pub(super) fn q(&self) -> usize {
        self.q
    }

    /// Finds the rows of a window's two ends for a panel, and starts to fetch them. The ends are
    /// given as 8-grams, of which the first q letters count.
    #[inline(always)]
    pub(super) fn locate(&self, panel: u32, opening: u16, closing: u16) -> Place {
        let grams = 1 << (2 * self.q);
        let row = |first: usize, gram: u16| first + (usize::from(gram) & (grams - 1));
        let openings = panel as usize * 2 * grams;
        let place = Place([row(openings, opening), row(openings + grams, closing)]);
        place.0.into_iter().for_each(|row| prefetch(&self.rows, row));
        place
    }

    /// The forms that allow both ends.
    #[inline(always)]
    pub(super) fn allowing(&self, Place([opening, closing]): Place) -> u64 {
        self.rows[opening] & self.rows[closing]
    }
}
