//! Algorithm 2: matching with the pattern's directed acyclic word graph (DAWG).
//!
//! **Idea.** Both blocks of a swap are factors of the pattern. Feeding the text to the DAWG gives,
//! at each position, a *configuration*: the longest factor that ends there. Its suffix links and
//! end-pos sets say where in the pattern every shorter factor ends too. So a swap that ends here
//! is found from two configurations, this one for `z` and the one `|z|` letters back for `w`. Sets
//! of positions are bit masks, so all the places of a block are tried in one shift and AND.
//!
//! **Cost.** Factors of random text are about log m letters long, which gives O(n log² m) on
//! average. The worst case is O(m³) for a window. End-pos sets take m²/4 bytes.
//!
//! **Example.** For the pattern `ACGT` and the window `AGTC`, the last configuration is `C`, with
//! end-pos {2}. One letter back it is `GT`, with end-pos {4}. So `z = C` is followed by `w = GT`
//! in the pattern, after the prefix `A` that costs nothing: one swap.

mod automaton;
mod stream;
mod window;

use std::ops::ControlFlow;

use super::{Algorithm, Cost, cost_bound, mirrored, reachable};
use crate::hit::Swap;
use automaton::Automaton;

pub(super) struct Dawg {
    pattern: Box<[u8]>,
    bound: Cost,
    automaton: Automaton,
}

#[derive(Default)]
pub(super) struct Scratch {
    prefixes: window::Prefixes,
    history: stream::History,
}

impl Dawg {
    pub(super) fn new(pattern: &[u8], bound: Cost) -> Self {
        Self { pattern: pattern.into(), bound, automaton: Automaton::new(pattern) }
    }
}

impl Algorithm for Dawg {
    fn fewest_swaps(&self, window: &[u8], scratch: &mut super::Scratch) -> Option<usize> {
        reachable(scratch.dawg.prefixes.align(self, window))
    }

    fn scan(
        &self,
        text: &[u8],
        scratch: &mut super::Scratch,
        report: &mut dyn FnMut(usize, usize),
    ) {
        let Scratch { prefixes, history } = &mut scratch.dawg;
        history.each_full_prefix(self, text, |end| {
            let start = end - self.pattern.len();
            if let Some(swaps) = reachable(prefixes.align(self, &text[start..end])) {
                report(start, swaps);
            }
        });
    }

    fn each_swap(&self, window: &[u8], scratch: &mut super::Scratch, visit: &mut dyn FnMut(Swap)) {
        let prefixes = &mut scratch.dawg.prefixes;
        prefixes.align(self, window);
        for end in (2..=window.len()).filter(|&end| reachable(prefixes.cost(end)).is_some()) {
            prefixes.swaps_ending_at(&self.automaton, end, end, |swap| {
                visit(swap);
                ControlFlow::Continue(())
            });
        }
    }

    fn heap_size(&self) -> usize {
        size_of::<Self>() + self.pattern.len() + self.automaton.heap_size()
    }
}

/// Of the alignments with the fewest swaps, the least as a list of `(start, |z|, |w|)`.
pub(super) fn cheapest_alignment(
    pattern: &[u8],
    window: &[u8],
    max_swaps: usize,
    scratch: &mut super::Scratch,
) -> Option<Vec<Swap>> {
    // Choosing swaps from the left needs the cost of each suffix, so align the mirror images.
    let dawg = Dawg::new(&mirrored(pattern), cost_bound(pattern, max_swaps));
    let suffixes = &mut scratch.dawg.prefixes;
    let cost = reachable(suffixes.align(&dawg, &mirrored(window)))?;

    let mut alignment = Vec::with_capacity(cost);
    let mut rest = pattern.len();
    while alignment.len() < cost {
        let start = pattern.len() - rest;
        let mut least: Option<Swap> = None;
        // Swaps after dearer suffixes cannot help, and a repeat has a great many of them.
        let last_start = suffixes.longest_cheaper(suffixes.cost(rest))?;
        suffixes.swaps_ending_at(&dawg.automaton, rest, last_start, |image| {
            if suffixes.cost(image.start) + 1 == suffixes.cost(rest) {
                let swap = Swap { start, left: image.right, right: image.left };
                least = Some(least.map_or(swap, |other| other.min(swap)));
            }
            ControlFlow::Continue(())
        });
        rest -= least.map_or(1, |swap| swap.span().len());
        alignment.extend(least);
    }
    Some(alignment)
}

/// A random-looking number for each letter. Strings with equal letter counts have equal sums, so
/// a prefix whose sum differs from the text's has no alignment and needs no search.
///
/// No two letters share a weight. So if two prefixes in a row have the text's sums, the letter
/// between them matches, and [`window`] need not compare it.
fn weight(letter: u8) -> u64 {
    static WEIGHTS: [u64; 256] = {
        let mut weights = [0; 256];
        let mut state = 0x9E37_79B9_7F4A_7C15_u64;
        let mut letter = 0;
        while letter < 256 {
            state = (state ^ (state >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            weights[letter] = state;
            letter += 1;
        }
        weights
    };
    WEIGHTS[usize::from(letter)]
}

#[test]
fn no_two_letters_share_a_weight() {
    assert_eq!((0..=255).map(weight).collect::<std::collections::BTreeSet<_>>().len(), 256);
}
