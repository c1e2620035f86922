//! The geometry of one hit: the pattern above, the window below, ribbons for the moved blocks,
//! and marks for the mismatches.

use serde::Serialize;

use super::edits::Edits;
use super::pattern::Example;
use crate::hit::{Substitution, Swap};
use crate::output::colour_class;

/// The width of a letter.
const CELL: f64 = 14.0;

/// A longer window is drawn without its letters, at a fixed width.
const MOST_LETTERS: usize = 64;
const FIXED_WIDTH: f64 = 490.0;

#[derive(Serialize)]
pub(super) struct Drawing<'a> {
    locus: &'a str,
    file: &'a str,
    strand: &'a str,
    swaps: usize,
    class: usize,
    /// `start:|z|:|w|` for each swap.
    blocks: String,
    substitutions: String,
    pattern: String,
    window: &'a str,
    width: f64,
    has_letters: bool,
    ribbons: Vec<Ribbon>,
    marks: Vec<Mark>,
}

/// A block, on its way from `top` in the pattern to `bottom` in the window.
#[derive(Serialize)]
struct Ribbon {
    /// `z` or `w`.
    block: char,
    top: f64,
    bottom: f64,
    width: f64,
}

/// A letter at `top` in the pattern, and the one at `bottom` in the window that it does not match.
#[derive(Serialize)]
struct Mark {
    top: f64,
    bottom: f64,
    width: f64,
}

impl<'a> Drawing<'a> {
    pub(super) fn new(example: &'a Example) -> Self {
        let Example { locus, file, strand, matched, edits } = example;
        let has_letters = matched.len() <= MOST_LETTERS;
        let cell = if has_letters { CELL } else { FIXED_WIDTH / matched.len() as f64 };
        let x = |letters: usize| (letters as f64 * cell * 10.0).round() / 10.0;
        let ribbons = |&Swap { start, left, right }: &Swap| {
            [
                Ribbon { block: 'z', top: x(start), bottom: x(start + right), width: x(left) },
                Ribbon { block: 'w', top: x(start + left), bottom: x(start), width: x(right) },
            ]
        };
        let sources = edits.sources(matched.len());
        let mark = |&Substitution { position, .. }: &Substitution| Mark {
            top: x(sources[position]),
            bottom: x(position),
            width: x(1),
        };
        Self {
            locus,
            file,
            strand,
            swaps: edits.swaps.len(),
            class: colour_class(edits.swaps.len()),
            blocks: listed(&edits.swaps),
            substitutions: listed(&edits.substitutions),
            pattern: edits.undo(matched),
            window: matched,
            width: x(matched.len()),
            has_letters,
            ribbons: edits.swaps.iter().flat_map(ribbons).collect(),
            marks: edits.substitutions.iter().map(mark).collect(),
        }
    }

    /// About how much of the page the drawing of `example` takes.
    pub(super) fn bytes(example: &Example) -> usize {
        let Edits { swaps, substitutions } = &example.edits;
        900 + 2 * example.bytes() + 400 * swaps.len() + 100 * substitutions.len()
    }
}

fn listed(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}
