//! The geometry of one hit: the pattern above, the window below, and ribbons for the moved blocks.

use serde::Serialize;

use super::tally::Example;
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
    pattern: String,
    window: &'a str,
    width: f64,
    has_letters: bool,
    ribbons: Vec<Ribbon>,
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

impl<'a> Drawing<'a> {
    pub(super) fn new(example: &'a Example) -> Self {
        let Example { locus, file, strand, matched, blocks } = example;
        let has_letters = matched.len() <= MOST_LETTERS;
        let cell = if has_letters { CELL } else { FIXED_WIDTH / matched.len() as f64 };
        let x = |letters: usize| (letters as f64 * cell * 10.0).round() / 10.0;
        let (mut pattern, mut ribbons) = (matched.as_bytes().to_vec(), Vec::new());
        for swap in blocks {
            pattern[swap.span()].rotate_right(swap.left);
            let (start, left, right) = (swap.start, swap.left, swap.right);
            ribbons.push(Ribbon {
                block: 'z',
                top: x(start),
                bottom: x(start + right),
                width: x(left),
            });
            ribbons.push(Ribbon {
                block: 'w',
                top: x(start + left),
                bottom: x(start),
                width: x(right),
            });
        }
        Self {
            locus,
            file,
            strand,
            swaps: blocks.len(),
            class: colour_class(blocks.len()),
            blocks: blocks.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "),
            pattern: String::from_utf8_lossy(&pattern).into(),
            window: matched,
            width: x(matched.len()),
            has_letters,
            ribbons,
        }
    }

    /// About how much of the page the drawing of `example` takes.
    pub(super) fn bytes(example: &Example) -> usize {
        900 + 2 * example.bytes() + 400 * example.blocks.len()
    }
}
