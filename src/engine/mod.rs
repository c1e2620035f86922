//! The paper's three algorithms, over any bytes.
//!
//! An engine knows one pattern and nothing of files, threads, strands or filters. As in the paper,
//! a swap turns `zw` in the pattern into `wz` in the text, and the *cost* of a prefix of the
//! pattern is the fewest swaps that align it. Unlike the paper, positions count from 0: "prefix
//! `i`" has `i` letters.

mod align;
mod dawg;
mod dp;
mod tally;
#[cfg(test)]
mod tests;

pub(crate) use dawg::cheapest_alignment;
pub(crate) use tally::count_alignments;

use crate::hit::Swap;
use crate::limits;
use crate::options::Engine;

/// A number of swaps. Patterns are short enough for it to fit.
type Cost = u16;

/// The cost of a prefix that has no alignment within the bound.
const UNREACHABLE: Cost = Cost::MAX;

/// An engine, compiled for one non-empty pattern. Every `window` has the pattern's length.
pub(crate) trait Matcher {
    /// The fewest swaps that turn the pattern into `window`, if the bound allows that many.
    fn fewest_swaps(&self, window: &[u8], scratch: &mut Scratch) -> Option<usize>;

    /// Reads all of `text`, and reports the start and the fewest swaps of each hit, in order.
    fn scan(&self, text: &[u8], scratch: &mut Scratch, report: &mut dyn FnMut(usize, usize));

    /// Visits each swap that fits `window` and starts after a prefix cheap enough to allow one
    /// more. Swaps come once each, in the order of their ends.
    fn each_swap(&self, window: &[u8], scratch: &mut Scratch, visit: &mut dyn FnMut(Swap));

    /// Roughly the bytes that the compiled pattern holds.
    fn heap_size(&self) -> usize;
}

/// One thread's working memory. It grows to fit the longest pattern and is then reused.
#[derive(Default)]
pub(crate) struct Scratch {
    dawg: dawg::Scratch,
    dp: dp::Columns,
    align: align::Scratch,
}

/// Compiles `pattern` for alignments of at most `max_swaps` swaps.
pub(crate) fn compile(engine: Engine, pattern: &[u8], max_swaps: usize) -> Box<dyn Matcher> {
    let bound = cost_bound(pattern, max_swaps);
    match engine {
        Engine::Dawg => Box::new(dawg::Dawg::new(pattern, bound)),
        Engine::Dp => Box::new(dp::Dp::new(pattern, bound)),
        Engine::Align => Box::new(align::Aligner::new(pattern, bound)),
    }
}

/// The longest pattern that `engine` takes.
pub(crate) fn length_limit(engine: Engine) -> usize {
    match engine {
        Engine::Dawg => limits::PATTERN_LENGTH,
        Engine::Dp | Engine::Align => limits::TABLE_ENGINE_PATTERN_LENGTH,
    }
}

/// A swap takes two letters or more, so a larger bound means the same as half the length.
fn cost_bound(pattern: &[u8], max_swaps: usize) -> Cost {
    max_swaps.min(pattern.len() / 2) as Cost
}

fn reachable(cost: Cost) -> Option<usize> {
    (cost != UNREACHABLE).then_some(cost.into())
}

/// Numbers the distinct letters of a pattern, so that tables by letter stay narrow.
struct Classes {
    of_letter: [u8; 256],
    /// The number of classes. All letters that the pattern lacks share the last one.
    count: usize,
}

impl Classes {
    fn new(pattern: &[u8]) -> Self {
        let mut seen = [false; 256];
        let mut distinct = Vec::new();
        for &letter in pattern {
            if !std::mem::replace(&mut seen[usize::from(letter)], true) {
                distinct.push(letter);
            }
        }
        // With 256 distinct letters this wraps, but then no letter keeps the value.
        let mut of_letter = [distinct.len() as u8; 256];
        for (class, &letter) in distinct.iter().enumerate() {
            of_letter[usize::from(letter)] = class as u8;
        }
        Self { of_letter, count: distinct.len() + 1 }
    }

    fn of(&self, letter: u8) -> usize {
        self.of_letter[usize::from(letter)].into()
    }
}
