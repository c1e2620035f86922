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
mod pattern;
mod stream;
mod weight;
mod window;

use std::ops::ControlFlow;

use super::algorithm::{Algorithm, SwapCount, reachable, swap_bound};
use super::query::mirrored;
use crate::hit::Swap;
use pattern::Pattern;

pub(super) struct Dawg(Pattern);

#[derive(Default)]
pub(super) struct Scratch {
    prefixes: window::Prefixes,
    history: stream::History,
}

impl Dawg {
    pub(super) fn new(pattern: &[u8], bound: SwapCount) -> Self {
        Self(Pattern::new(pattern, bound))
    }
}

impl Algorithm for Dawg {
    type Scratch = Scratch;

    fn fewest_swaps(&self, window: &[u8], scratch: &mut Scratch) -> Option<usize> {
        reachable(scratch.prefixes.align(&self.0, window))
    }

    fn scan(&self, text: &[u8], scratch: &mut Scratch, report: &mut dyn FnMut(usize, usize)) {
        let Scratch { prefixes, history } = scratch;
        history.each_full_prefix(&self.0, text, |end| {
            let start = end - self.0.letters.len();
            if let Some(swaps) = reachable(prefixes.align(&self.0, &text[start..end])) {
                report(start, swaps);
            }
        });
    }

    fn each_swap(&self, window: &[u8], scratch: &mut Scratch, visit: &mut dyn FnMut(Swap)) {
        let prefixes = &mut scratch.prefixes;
        prefixes.align(&self.0, window);
        for end in (2..=window.len()).filter(|&end| reachable(prefixes.cost(end)).is_some()) {
            prefixes.swaps_ending_at(&self.0.automaton, end, end, |swap| {
                visit(swap);
                ControlFlow::Continue(())
            });
        }
    }

    fn heap_size(&self) -> usize {
        size_of::<Self>() + self.0.heap_size()
    }
}

/// Of the alignments with the fewest swaps, the least as a list of `(start, |z|, |w|)`.
pub(super) fn cheapest_alignment(
    pattern: &[u8],
    window: &[u8],
    max_swaps: usize,
    scratch: &mut Scratch,
) -> Option<Vec<Swap>> {
    // Choosing swaps from the left needs the cost of each suffix, so align the mirror images.
    let mirror = Pattern::new(&mirrored(pattern), swap_bound(pattern, max_swaps));
    let suffixes = &mut scratch.prefixes;
    let cost = reachable(suffixes.align(&mirror, &mirrored(window)))?;

    let mut alignment = Vec::with_capacity(cost);
    let mut rest = pattern.len();
    while alignment.len() < cost {
        let start = pattern.len() - rest;
        let mut least: Option<Swap> = None;
        // Swaps after dearer suffixes cannot help, and a repeat has a great many of them.
        let last_start = suffixes.longest_cheaper(suffixes.cost(rest))?;
        suffixes.swaps_ending_at(&mirror.automaton, rest, last_start, |image| {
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
