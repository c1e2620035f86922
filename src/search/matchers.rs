//! Engines, compiled when a target first needs one.
//!
//! Most targets of a large batch seldom get past the filters, and the engine for a long one takes
//! megabytes. So each thread keeps those that it has used, within a budget.

use foldhash::HashMap;

use super::Search;
use crate::engine::{self, Matcher, Scratch};
use crate::pattern::Target;

const BUDGET_BYTES: usize = 16 << 20;

pub(super) struct Matchers<'a> {
    search: &'a Search,
    compiled: HashMap<Target, Box<dyn Matcher>>,
    bytes: usize,
    scratch: Scratch,
}

impl<'a> Matchers<'a> {
    pub(super) fn new(search: &'a Search) -> Self {
        Self { search, compiled: HashMap::default(), bytes: 0, scratch: Scratch::default() }
    }

    pub(super) fn get(&mut self, target: Target) -> (&dyn Matcher, &mut Scratch) {
        if self.bytes > BUDGET_BYTES && !self.compiled.contains_key(&target) {
            self.compiled.clear();
            self.bytes = 0;
        }
        let matcher = self.compiled.entry(target).or_insert_with(|| {
            let Search { targets, engine, max_swaps, .. } = self.search;
            let matcher = engine::compile(*engine, targets.letters(target), *max_swaps);
            self.bytes += matcher.heap_size();
            matcher
        });
        (&**matcher, &mut self.scratch)
    }
}
