//! The engines, which decide every hit: the paper's three algorithms, and the set engine for
//! what the paper does not cover.
//!
//! An engine knows one pattern and nothing of files, threads, strands or filters. As in the paper,
//! a swap turns `zw` in the pattern into `wz` in the text. Unlike the paper, positions count from
//! 0: "prefix `i`" has `i` letters.

mod algorithm;
mod align;
mod dawg;
mod dp;
mod letter_classes;
mod matcher;
mod query;
mod scratch;
mod sets;
mod swaps_only;
#[cfg(test)]
mod tests;

pub(crate) use matcher::Matcher;
pub(crate) use query::{Distance, Query};
pub(crate) use scratch::Scratch;

use crate::hit::Swap;
use crate::limits;
use crate::options::Engine;
use algorithm::swap_bound;
use swaps_only::SwapsOnly;

/// Compiles `query` for `engine` if it is the paper's problem, and otherwise for the set engine.
pub(crate) fn compile(engine: Engine, query: Query) -> Box<dyn Matcher> {
    if query.is_swaps_only() {
        compile_swaps_only(engine, query.letters, query.rules.max_swaps)
    } else {
        Box::new(sets::Sets::new(query))
    }
}

fn compile_swaps_only(engine: Engine, letters: &[u8], max_swaps: usize) -> Box<dyn Matcher> {
    let (pattern, bound) = (letters.into(), swap_bound(letters, max_swaps));
    match engine {
        Engine::Dawg => {
            Box::new(SwapsOnly { algorithm: dawg::Dawg::new(letters, bound), pattern, bound })
        }
        Engine::Dp => {
            Box::new(SwapsOnly { algorithm: dp::Dp::new(letters, bound), pattern, bound })
        }
        Engine::Align => {
            Box::new(SwapsOnly { algorithm: align::Aligner::new(letters, bound), pattern, bound })
        }
    }
}

/// The swaps of the cheapest alignment of a hit at `distance`.
pub(crate) fn cheapest_alignment(
    query: Query,
    window: &[u8],
    distance: Distance,
    scratch: &mut Scratch,
) -> Vec<Swap> {
    let swaps = if distance.swaps == 0 {
        Some(Vec::new())
    } else if query.is_swaps_only() {
        dawg::cheapest_alignment(query.letters, window, distance.swaps, scratch.as_mut())
    } else {
        sets::cheapest_alignment(query, window, distance, &mut scratch.sets)
    };
    debug_assert!(swaps.is_some(), "a hit has an alignment");
    swaps.unwrap_or_default()
}

/// The longest pattern that `engine` takes.
pub(crate) fn length_limit(engine: Engine) -> usize {
    match engine {
        Engine::Dawg => limits::PATTERN_LENGTH,
        Engine::Dp | Engine::Align => limits::TABLE_ENGINE_PATTERN_LENGTH,
    }
}
