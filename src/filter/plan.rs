//! Chooses an index for each target. The choice changes speed only.
//!
//! Costs are in nanoseconds for each letter of text. They are rough fits to scans of human DNA, and
//! need only rank two indexes that differ severalfold.

use std::collections::BTreeMap;

use super::composition::slots_for;
use super::end_rows::TARGETS_PER_WORD;
use super::seeds::{Sampling, whole_piece};
use crate::pattern::{Target, Targets};

#[derive(Debug, Default)]
pub(super) struct Plan {
    /// Targets of one length, with the q of their end rows.
    pub(super) by_composition: Vec<(usize, Vec<Target>)>,
    pub(super) by_seeds: Vec<(Sampling, Vec<Target>)>,
}

/// The targets of one length.
struct Group {
    length: usize,
    /// The letters that every hit shares with its target in one piece.
    piece: usize,
    members: Vec<Target>,
}

/// Groups share a seed index if their pieces lie between the same two of these lengths. So a short
/// pattern never shortens the seeds of much longer ones.
const TIERS: [usize; 6] = [8, 10, 12, 15, 20, 31];

/// A longer target allows nearly any end, so its rows would cost their making and reject little.
const LONGEST_WITH_ROWS: usize = 400;

/// A seed takes about 20 bytes while its index is built.
const MAX_SEEDS: usize = 1 << 24;

impl Plan {
    pub(super) fn new(targets: &Targets, max_swaps: usize) -> Self {
        let mut by_length: BTreeMap<usize, Vec<Target>> = BTreeMap::new();
        for target in targets.all() {
            by_length.entry(targets.letters(target).len()).or_default().push(target);
        }
        let mut tiers: BTreeMap<usize, Vec<Group>> = BTreeMap::new();
        for (length, members) in by_length {
            let piece = whole_piece(length, max_swaps);
            let tier = TIERS.partition_point(|&shortest| shortest <= piece);
            tiers.entry(tier).or_default().push(Group { length, piece, members });
        }

        let (mut plan, mut unseeded) = (Self::default(), Vec::new());
        for groups in tiers.into_values() {
            let (sampling, cost) = best_sampling(&groups);
            if cost < groups.iter().map(composition_cost).sum() {
                let members = groups.into_iter().flat_map(|group| group.members).collect();
                plan.by_seeds.push((sampling, members));
            } else {
                unseeded.extend(groups);
            }
        }
        let q = row_gram(&unseeded);
        let q_for = |length: usize| if length > LONGEST_WITH_ROWS { 1 } else { q.min(length) };
        plan.by_composition =
            unseeded.into_iter().map(|group| (q_for(group.length), group.members)).collect();
        plan
    }
}

/// Longer q-grams reject more, but each letter makes the end rows four times as large.
fn row_gram(groups: &[Group]) -> usize {
    let words: usize = groups.iter().map(|g| g.members.len().div_ceil(TARGETS_PER_WORD)).sum();
    let bytes = |q: usize| words * 16 * 4_usize.pow(q as u32);
    // While the rows can fit the cache, that matters most. Beyond it, memory is the only bound.
    [(6, 1 << 20), (5, 640 << 20)]
        .into_iter()
        .find(|&(q, most)| bytes(q) <= most)
        .map_or(4, |(q, _)| q)
}

fn composition_cost(group: &Group) -> f64 {
    let (length, count) = (group.length as f64, group.members.len() as f64);
    // Letter counts each spread as the square root of the length, and three of them are free.
    let same_counts = count / (3.0 * length.powf(1.5));
    let same_slot = same_counts + count / slots_for(group.members.len(), group.length) as f64;
    let at_least_one = |expected: f64| 1.0 - (-expected).exp();
    let kept = at_least_one(same_counts).max(at_least_one(count / 256.0).powi(3));
    let is_exact = group.piece == group.length && group.length <= LONGEST_WITH_ROWS;
    // The longer a target is, the more ends it allows.
    let target = if is_exact { 0.03 } else { length / 40.0 };
    0.1 + 2.8 * kept + same_slot * target
}

fn best_sampling(groups: &[Group]) -> (Sampling, f64) {
    const MAX_STEP: usize = 16;
    let piece = groups.iter().map(|group| group.piece).min().unwrap_or(1);
    let priced = |q: usize| {
        let sampling = Sampling { q, step: (piece + 1 - q).min(MAX_STEP) };
        (sampling, seed_cost(groups, sampling))
    };
    (2..=piece.min(16)).map(priced).fold(priced(1), |a, b| if b.1 < a.1 { b } else { a })
}

fn seed_cost(groups: &[Group], sampling: Sampling) -> f64 {
    let Sampling { q, step } = sampling;
    // Two q-grams are equal by chance, or because both are from a common repeat.
    let equal = 3.7_f64.powi(-(q as i32)) + 1.3e-5 * 0.8_f64.powi(q as i32);
    let (mut seeds, mut cost) = (0, 1.6 / step as f64);
    for group in groups {
        let listed =
            group.members.len() * (group.length + 1 - q) * step / sampling.period(group.piece);
        seeds += listed;
        cost += listed as f64 / step as f64 * equal * (16.0 + group.length as f64 / 16.0);
    }
    if seeds > MAX_SEEDS { f64::INFINITY } else { cost }
}
