//! A batch made ready for searching, and each thread's means to search a text with it.

use std::sync::Mutex;

use super::held::HeldHits;
use super::matchers::Matchers;
use super::memo::Memo;
use crate::alphabet::BARRIER;
use crate::engine::Distance;
use crate::filter::{self, Filter, Plan, STRIP_STARTS, Tile};
use crate::hit::Hit;
use crate::options::{Engine, Options};
use crate::pattern::{Patterns, Target, Targets};

/// A batch made ready for searching. Threads share it.
pub(crate) struct Search {
    pub(super) targets: Targets,
    filter: Option<Filter>,
    pub(super) engine: Engine,
    longest: usize,
    skip_masked: bool,
    /// What [`with_searcher`](Self::with_searcher) keeps between calls.
    idle: Mutex<Vec<Box<Workspace>>>,
}

impl Search {
    /// `letters` is about how many will be searched, which decides what tables are worth making.
    pub(crate) fn new(patterns: &Patterns, options: &Options, letters: u64) -> Self {
        let targets = Targets::new(patterns, options);
        let filter = options.filter.then(|| {
            let plan = Plan::new(&targets, letters, options.chunk_size);
            Filter::new(&targets, &plan, options.simd)
        });
        Self {
            targets,
            filter,
            engine: options.engine,
            longest: options.window_length(patterns.longest()),
            skip_masked: options.skip_masked,
            idle: Mutex::default(),
        }
    }

    /// Lends a searcher that an earlier call may have used. Making one costs far more than
    /// searching a short text.
    pub(crate) fn with_searcher<T>(&self, work: impl FnOnce(&mut Searcher) -> T) -> T {
        // Never waits: in the child of a fork, the thread that holds the lock no longer exists.
        let used = self.idle.try_lock().ok().and_then(|mut idle| idle.pop());
        let mut searcher = match used {
            Some(workspace) => Searcher { search: self, workspace },
            None => Searcher::new(self),
        };
        let result = work(&mut searcher);
        if let Ok(mut idle) = self.idle.try_lock() {
            idle.push(searcher.workspace);
        }
        result
    }
}

/// A hit with its window, in the coordinates of the text that was searched.
#[derive(Clone, Copy)]
pub(crate) struct WindowHit<'a> {
    pub(crate) hit: Hit,
    pub(crate) window: &'a [u8],
    pub(super) target: Target,
}

/// One thread's means to do a [`Search`].
pub(crate) struct Searcher<'a> {
    search: &'a Search,
    workspace: Box<Workspace>,
}

struct Workspace {
    filter: Option<filter::Scratch>,
    matchers: Matchers,
    /// The engine's answers. A repeat shows it the same few windows over and over.
    distances: Memo<Option<Distance>>,
    held: HeldHits,
}

impl<'a> Searcher<'a> {
    pub(crate) fn new(search: &'a Search) -> Self {
        let workspace = Workspace {
            filter: search.filter.as_ref().map(Filter::scratch),
            matchers: Matchers::new(search.engine),
            distances: Memo::new(),
            held: HeldHits::default(),
        };
        Self { search, workspace: Box::new(workspace) }
    }

    /// Prepares letters as they are in a file for [`search`](Self::search).
    pub(crate) fn normalize(&self, text: &mut [u8]) {
        self.search.targets.alphabet().normalize(text, self.search.skip_masked);
    }

    /// Visits the hits that start in the first `starts` letters of a normalized text, in the order
    /// of the output. Stops at the visitor's first error.
    pub(crate) fn search<E>(
        &mut self,
        text: &[u8],
        starts: usize,
        mut visit: impl FnMut(WindowHit) -> Result<(), E>,
    ) -> Result<(), E> {
        let Search { targets, filter, longest, .. } = self.search;
        let full_tile = filter.as_ref().map_or(STRIP_STARTS, Filter::tile_starts);
        let (mut from, mut tile_starts) = (0, full_tile);
        while from < starts {
            let starts = tile_starts.min(starts - from);
            let letters = &text[from..text.len().min(from + starts + longest - 1)];
            self.search_tile(Tile { letters, starts });
            let held = &mut self.workspace.held;
            for found in held.in_order() {
                let window = &letters[found.start as usize..][..found.length.into()];
                let start = from as u64 + u64::from(found.start);
                let hit = Hit {
                    start,
                    end: start + u64::from(found.length),
                    pattern: targets.pattern(found.target),
                    strand: targets.strand(found.target),
                    swaps: found.swaps.into(),
                    mismatches: found.mismatches.into(),
                };
                debug_assert!(!window.contains(&BARRIER), "no window leaves its record");
                visit(WindowHit { hit, window, target: found.target })?;
            }
            from += held.starts();
            tile_starts = (held.starts() * 3).div_ceil(2).min(full_tile);
        }
        Ok(())
    }

    fn search_tile(&mut self, tile: Tile) {
        let targets = &self.search.targets;
        let Workspace { filter: scratch, matchers, distances, held } = &mut *self.workspace;
        held.reset(tile.starts);
        let (Some(filter), Some(scratch)) = (&self.search.filter, scratch) else {
            for target in targets.all() {
                let length = targets.letters(target).len();
                let text = &tile.letters[..tile.letters.len().min(held.starts() + length - 1)];
                let (matcher, scratch) = matchers.get(targets, target);
                matcher.scan(text, scratch, &mut |start, distance| {
                    held.add(start, length, target, distance)
                });
            }
            return;
        };
        filter.scan(tile, scratch, &mut |target, start| {
            if start >= held.starts() {
                return;
            }
            let window = &tile.letters[start..][..targets.letters(target).len()];
            let distance = distances.get_or_insert(target, window, || {
                let (matcher, scratch) = matchers.get(targets, target);
                matcher.distance(window, scratch)
            });
            if let Some(distance) = *distance {
                held.add(start, window.len(), target, distance);
            }
        });
    }
}
