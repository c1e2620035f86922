//! Engines, compiled when a target first needs one.
//!
//! Most targets of a large batch seldom get past the filters, and the engine for a long one takes
//! megabytes. So each thread keeps those that it has used, within a budget.

use foldhash::HashMap;

use crate::engine::{self, Matcher, Query, Scratch};
use crate::options::Engine;
use crate::pattern::{Target, Targets};

const BUDGET_BYTES: usize = 16 << 20;

pub(super) struct Matchers {
    engine: Engine,
    compiled: HashMap<Target, Box<dyn Matcher>>,
    bytes: usize,
    scratch: Scratch,
}

impl Matchers {
    pub(super) fn new(engine: Engine) -> Self {
        Self { engine, compiled: HashMap::default(), bytes: 0, scratch: Scratch::default() }
    }

    pub(super) fn get(
        &mut self,
        targets: &Targets,
        target: Target,
    ) -> (&dyn Matcher, &mut Scratch) {
        if self.bytes > BUDGET_BYTES && !self.compiled.contains_key(&target) {
            self.compiled.clear();
            self.bytes = 0;
        }
        let matcher = self.compiled.entry(target).or_insert_with(|| {
            let (letters, rules) = (targets.letters(target), targets.rules(target));
            let query = Query { letters, alphabet: targets.alphabet(), rules };
            let matcher = engine::compile(self.engine, query);
            self.bytes += matcher.heap_size();
            matcher
        });
        (&**matcher, &mut self.scratch)
    }
}
