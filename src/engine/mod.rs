//! The engines, which decide every hit: the paper's three algorithms, and the set engine for
//! what the paper does not cover.
//!
//! An engine knows one pattern and nothing of files, threads, strands or filters. As in the paper,
//! a swap turns `zw` in the pattern into `wz` in the text. Unlike the paper, positions count from
//! 0: "prefix `i`" has `i` letters.

mod align;
mod dawg;
mod dp;
mod exact;
mod sets;
#[cfg(test)]
mod tests;

use crate::alphabet::Alphabet;
use crate::hit::Swap;
use crate::limits;
use crate::options::Engine;
use crate::rules::Rules;
use exact::Exact;

/// A non-empty pattern, and what its hits may differ by.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub(crate) letters: &'a [u8],
    pub(crate) alphabet: Alphabet,
    pub(crate) rules: Rules,
}

impl Query<'_> {
    /// Whether this is the paper's problem: only swaps, and letters that match only themselves.
    fn is_exact(self) -> bool {
        self.rules.are_swaps_only()
            && self.letters.iter().all(|&letter| self.alphabet.meanings(letter).len() == 1)
    }
}

/// What an alignment takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Distance {
    pub(crate) swaps: usize,
    pub(crate) mismatches: usize,
}

impl Distance {
    fn cost(self) -> usize {
        self.swaps + self.mismatches
    }
}

/// An engine, compiled for one query. Texts are normalized, and windows have the pattern's length.
pub(crate) trait Matcher: Send {
    /// That of the window's cheapest alignment, if it is a hit.
    fn distance(&self, window: &[u8], scratch: &mut Scratch) -> Option<Distance>;

    /// Reads all of `text`, and reports the start and the distance of each hit, in order.
    fn scan(&self, text: &[u8], scratch: &mut Scratch, report: &mut dyn FnMut(usize, Distance));

    /// For each number of swaps that is allowed, the alignments with exactly that many. Counts
    /// stop at `u64::MAX`.
    fn count_alignments(&self, window: &[u8], scratch: &mut Scratch) -> Vec<u64>;

    /// Roughly the bytes that the compiled query holds.
    fn heap_size(&self) -> usize;
}

/// Compiles `query` for `engine` if it is the paper's problem, and otherwise for the set engine.
pub(crate) fn compile(engine: Engine, query: Query) -> Box<dyn Matcher> {
    if query.is_exact() {
        compile_exact(engine, query.letters, query.rules.max_swaps)
    } else {
        Box::new(sets::Sets::new(query))
    }
}

fn compile_exact(engine: Engine, letters: &[u8], max_swaps: usize) -> Box<dyn Matcher> {
    let (pattern, bound) = (letters.into(), cost_bound(letters, max_swaps));
    match engine {
        Engine::Dawg => {
            Box::new(Exact { algorithm: dawg::Dawg::new(letters, bound), pattern, bound })
        }
        Engine::Dp => Box::new(Exact { algorithm: dp::Dp::new(letters, bound), pattern, bound }),
        Engine::Align => {
            Box::new(Exact { algorithm: align::Aligner::new(letters, bound), pattern, bound })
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
    } else if query.is_exact() {
        dawg::cheapest_alignment(query.letters, window, distance.swaps, scratch)
    } else {
        sets::cheapest_alignment(query, window, distance, &mut scratch.sets)
    };
    debug_assert!(swaps.is_some(), "a hit has an alignment");
    swaps.unwrap_or_default()
}

fn mirrored(letters: &[u8]) -> Vec<u8> {
    letters.iter().rev().copied().collect()
}

/// In the paper's algorithms, the fewest swaps that align a prefix. Patterns are short enough for
/// it to fit.
type Cost = u16;

/// The cost of a prefix that has no alignment within the bound.
const UNREACHABLE: Cost = Cost::MAX;

/// One of the paper's algorithms, compiled for one pattern of any bytes.
trait Algorithm {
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
    sets: sets::Table,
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
