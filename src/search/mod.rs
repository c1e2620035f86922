//! Filters, then an engine, on one piece of text. No files and no threads.

mod explain;
mod matchers;
mod memo;

pub(crate) use explain::{Detail, Explainer, Explanation};

use crate::alphabet::Alphabet;
use crate::filter::{self, Filter, TILE_STARTS, Tile};
use crate::hit::Hit;
use crate::options::{Engine, Options};
use crate::pattern::{Patterns, Target, Targets};
use matchers::Matchers;
use memo::Memo;

/// The hits that a thread holds before it shortens its tile.
const HELD_HITS: usize = 1 << 17;

/// A batch made ready for searching. Threads share it.
pub(crate) struct Search {
    targets: Targets,
    filter: Option<Filter>,
    engine: Engine,
    max_swaps: usize,
    longest: usize,
    alphabet: Alphabet,
    skip_masked: bool,
}

impl Search {
    pub(crate) fn new(patterns: &Patterns, options: &Options) -> Self {
        let targets = Targets::new(patterns, options.strands);
        let Options { engine, max_swaps, simd, skip_masked, .. } = *options;
        let filter = options.filter.then(|| Filter::new(&targets, max_swaps, simd));
        let (longest, alphabet) = (patterns.longest(), patterns.alphabet());
        Self { targets, filter, engine, max_swaps, longest, alphabet, skip_masked }
    }
}

/// A window that is a hit of one target. The order is that of the output.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Found {
    start: u16,
    length: u16,
    target: Target,
    swaps: u16,
}

/// A hit, in the coordinates of the text that was searched.
pub(crate) struct Match<'a> {
    pub(crate) hit: Hit,
    pub(crate) window: &'a [u8],
    /// The forms of the pattern that the window matches.
    forms: &'a [Found],
}

/// One thread's state for a [`Search`].
pub(crate) struct Searcher<'a> {
    search: &'a Search,
    filter: Option<(&'a Filter, filter::Scratch)>,
    matchers: Matchers<'a>,
    /// The engine's verdicts. A repeat shows it the same few windows over and over.
    verdicts: Memo<Option<usize>>,
    held: Held,
}

impl<'a> Searcher<'a> {
    pub(crate) fn new(search: &'a Search) -> Self {
        Self {
            search,
            filter: search.filter.as_ref().map(|filter| (filter, filter.scratch())),
            matchers: Matchers::new(search),
            verdicts: Memo::new(),
            held: Held::default(),
        }
    }

    /// Prepares letters as they are in a file for [`search`](Self::search).
    pub(crate) fn normalize(&self, text: &mut [u8]) {
        self.search.alphabet.normalize(text, self.search.skip_masked);
    }

    /// Visits the hits that start in the first `starts` letters of a normalized text, in the order
    /// of the output. Stops at the visitor's first error.
    pub(crate) fn search<E>(
        &mut self,
        text: &[u8],
        starts: usize,
        mut visit: impl FnMut(Match) -> Result<(), E>,
    ) -> Result<(), E> {
        let search = self.search;
        let origin = |found: &Found| {
            (found.start, search.targets.pattern(found.target), search.targets.strand(found.target))
        };
        let (mut from, mut tile_starts) = (0, TILE_STARTS);
        while from < starts {
            let starts = tile_starts.min(starts - from);
            let letters = &text[from..text.len().min(from + starts + search.longest - 1)];
            self.search_tile(Tile { letters, starts });
            self.held.found.sort_unstable();
            for forms in self.held.found.chunk_by(|a, b| origin(a) == origin(b)) {
                let (start, pattern, strand) = origin(&forms[0]);
                let window = &letters[start.into()..][..forms[0].length.into()];
                let start = (from + usize::from(start)) as u64;
                let swaps = forms.iter().fold(u16::MAX, |least, form| least.min(form.swaps)).into();
                let hit = Hit { start, end: start + window.len() as u64, pattern, strand, swaps };
                visit(Match { hit, window, forms })?;
            }
            from += self.held.starts;
            tile_starts = (self.held.starts * 3).div_ceil(2).min(TILE_STARTS);
        }
        Ok(())
    }

    fn search_tile(&mut self, tile: Tile) {
        let Self { search, filter, matchers, verdicts, held } = self;
        let targets = &search.targets;
        held.reset(tile.starts);
        let Some((filter, scratch)) = filter else {
            for target in targets.all() {
                let length = targets.letters(target).len();
                let text = &tile.letters[..tile.letters.len().min(held.starts + length - 1)];
                let (matcher, scratch) = matchers.get(target);
                matcher.scan(text, scratch, &mut |start, swaps| {
                    held.add(start, length, target, swaps)
                });
            }
            return;
        };
        filter.scan(tile, scratch, &mut |target, start| {
            if start >= held.starts {
                return;
            }
            let window = &tile.letters[start..][..targets.letters(target).len()];
            let verdict = verdicts.get_or_insert(target, window, || {
                let (matcher, scratch) = matchers.get(target);
                matcher.fewest_swaps(window, scratch)
            });
            if let Some(swaps) = *verdict {
                held.add(start, window.len(), target, swaps);
            }
        });
    }
}

/// The hits of a tile, which wait to be sorted. If there are too many, the tile is cut short, and
/// the next one starts at the cut.
#[derive(Default)]
struct Held {
    found: Vec<Found>,
    /// The starts that the tile still covers, at least one.
    starts: usize,
}

impl Held {
    fn reset(&mut self, starts: usize) {
        self.found.clear();
        self.starts = starts;
    }

    fn add(&mut self, start: usize, length: usize, target: Target, swaps: usize) {
        while self.found.len() >= HELD_HITS && self.starts > 1 {
            self.starts /= 2;
            self.found.retain(|found| usize::from(found.start) < self.starts);
        }
        if start < self.starts {
            let (start, length, swaps) = (start as u16, length as u16, swaps as u16);
            self.found.push(Found { start, length, target, swaps });
        }
    }
}
