//! Chooses an index for each target. The choice changes speed only.

use std::collections::BTreeMap;

use super::seeds::{Sampling, whole_piece};
use crate::pattern::{Target, Targets};

#[derive(Debug, Default)]
pub(super) struct Plan {
    /// Targets of one length, with the q of their end rows.
    pub(super) by_composition: Vec<(usize, Vec<Target>)>,
    pub(super) by_seeds: Vec<(Sampling, Vec<Target>)>,
}

fn env(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

impl Plan {
    pub(super) fn new(targets: &Targets, max_swaps: usize) -> Self {
        let mut by_length: BTreeMap<usize, Vec<Target>> = BTreeMap::new();
        for target in targets.all() {
            by_length.entry(targets.letters(target).len()).or_default().push(target);
        }
        let mut plan = Self::default();
        let mut seeds = Vec::new();
        let mut shortest = usize::MAX;
        for (length, members) in by_length {
            let piece = whole_piece(length, max_swaps);
            if piece >= env("L", 11) {
                shortest = shortest.min(piece);
                seeds.extend(members);
            } else {
                plan.by_composition.push((env("RQ", 5).min(length), members));
            }
        }
        if !seeds.is_empty() {
            let q = env("SQ", 12).min(shortest);
            plan.by_seeds.push((Sampling { q, step: (shortest - q + 1).min(16) }, seeds));
        }
        plan
    }
}
