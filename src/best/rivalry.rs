//! Which hits are rivals.

use std::num::NonZero;

use serde::{Deserialize, Serialize};

use super::judge::Judge;
use super::least::LeastInGroup;
use super::locus::LeastAtLocus;
use crate::hit::Hit;
use crate::options::Best;

/// All that a run or a merge must know to choose among hits. A part's header stores it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Rivalry {
    #[serde(with = "StoredBest")]
    scope: Best,
    /// The size of the batch. Each round of its shuffles is numbered after it, and competes only
    /// with itself, so that shuffles never change a real count.
    patterns: NonZero<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Best", rename_all = "lowercase")]
enum StoredBest {
    Locus,
    Pattern,
    Record,
}

impl Rivalry {
    /// `None` if every hit is kept.
    pub(crate) fn new(best: Option<Best>, patterns: usize) -> Option<Self> {
        Some(Self { scope: best?, patterns: NonZero::new(patterns)? })
    }

    /// Whether rivals are always in the same record.
    pub(crate) fn is_within_records(self) -> bool {
        self.scope != Best::Pattern
    }

    /// Leaves the best of the hits of one sequence.
    pub(crate) fn select(self, hits: &mut Vec<Hit>) {
        let mut judge = self.judge();
        hits.retain(|hit| judge.see(hit));
        hits.retain(|hit| judge.verdict(hit, true) == Some(true));
    }

    pub(super) fn judge(self) -> Box<dyn Judge> {
        match self.scope {
            Best::Locus => Box::new(LeastAtLocus::default()),
            Best::Pattern => Box::new(LeastInGroup::new(NonZero::<usize>::MIN)),
            Best::Record => Box::new(LeastInGroup::new(self.patterns)),
        }
    }

    pub(super) fn is_shuffled(self, hit: &Hit) -> bool {
        hit.pattern >= self.patterns.get()
    }
}
