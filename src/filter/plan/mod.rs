//! Chooses an index for each target. The choice changes speed only.
//!
//! Targets fall into [`groups`]. Only an [`index`] that keeps every hit may take a group. The
//! [`estimates`] count the steps that each index would take for a group, and the [`prices`] turn
//! steps into time. Each group starts in the best index that it would have to itself. Then the
//! shared index that saves the most time is opened, again and again, until none repays its pass
//! over the text.

mod estimates;
mod groups;
mod index;
mod prices;

pub(super) use index::Index;

use std::collections::BTreeMap;
use std::fmt;

use crate::pattern::{Target, Targets};
use crate::rules::Rules;
use estimates::{Text, estimate};
use groups::Group;
use prices::Work;

/// The tables of all indexes may take this much for each target, within these bounds.
const BYTES_PER_TARGET: f64 = 5e3;
const LEAST_BYTES: f64 = 9e7;
const MOST_BYTES: f64 = 6e8;

/// What a byte beyond the budget counts as, in nanoseconds for every letter of text. So another
/// 100 MB are taken only to save about a hundred times the time of `gzip -dc`.
const OVER_BUDGET_PRICE: f64 = 1e-5;

/// Likewise a byte beyond [`MOST_BYTES`]. If every index has some, the one with the fewest wins.
const LAST_RESORT_PRICE: f64 = 1.0;

/// An end index is made as several, if making it whole would take more than twice its budget
/// or more than this.
const MOST_MAKING_BYTES: f64 = 3.6e8;

/// A table is made for at least so much text, and must repay its making within so much.
const TEXT_LETTERS: std::ops::RangeInclusive<u64> = 50_000..=300_000_000;

pub(crate) struct Plan {
    groups: Vec<Group>,
    /// For each group.
    choices: Vec<Index>,
    /// The bytes that all tables may take.
    budget: f64,
    text: Text,
}

/// One index to be made, and its targets.
pub(super) struct Assignment {
    pub(super) index: Index,
    /// In order of length.
    pub(super) members: Vec<Target>,
}

impl Plan {
    /// For about so many `letters`, in chunks of `chunk_size`.
    pub(crate) fn new(targets: &Targets, letters: u64, chunk_size: usize) -> Self {
        let text = Text { letters: Self::horizon(letters) as f64, chunk_size };
        let count = targets.all().len() as f64;
        let budget = (count * BYTES_PER_TARGET).clamp(LEAST_BYTES, MOST_BYTES);
        let mut plan = Self { groups: Group::all(targets), choices: Vec::new(), budget, text };
        plan.choose(count);
        plan
    }

    /// The amount of text that a plan for `letters` is best for.
    pub(crate) fn horizon(letters: u64) -> u64 {
        letters.clamp(*TEXT_LETTERS.start(), *TEXT_LETTERS.end())
    }

    fn choose(&mut self, targets: f64) {
        let time = |index: Index, group: &Group| {
            let share = (group.count() / targets).max(0.5 / self.groups.len() as f64);
            let Some(estimate) = estimate(index, group, self.text) else { return f64::INFINITY };
            let over = |bytes: f64| (estimate.bytes - bytes * share).max(0.0);
            let time = estimate.work.nanoseconds()
                + over(self.budget) * OVER_BUDGET_PRICE
                + over(MOST_BYTES) * LAST_RESORT_PRICE;
            if time.is_nan() { f64::INFINITY } else { time }
        };
        let best_alone = |group: &Group| {
            let timed = Index::private(group).map(|index| (index, time(index, group)));
            timed.reduce(|best, other| if other.1 < best.1 { other } else { best })
        };
        let mut best: Vec<(Index, f64)> = self.groups.iter().filter_map(best_alone).collect();
        let offers: Vec<Offer> = Index::shared()
            .map(|index| Offer {
                index,
                pass: estimates::pass(index).nanoseconds(),
                times: self.groups.iter().map(|group| time(index, group)).collect(),
            })
            .collect();
        while let Some(offer) =
            offers.iter().max_by(|a, b| a.saving(&best).total_cmp(&b.saving(&best)))
            && offer.saving(&best) > 0.0
        {
            for (best, &time) in best.iter_mut().zip(&offer.times) {
                if time < best.1 {
                    *best = (offer.index, time);
                }
            }
        }
        self.choices = best.into_iter().map(|(index, _)| index).collect();

        // An index that was opened for many groups may be left with a few that suit another.
        for places in self.groups_by_index().into_values() {
            let total =
                |offer: &Offer| offer.pass + places.iter().map(|&g| offer.times[g]).sum::<f64>();
            if offers.iter().any(|offer| offer.index == self.choices[places[0]])
                && let Some(offer) = offers.iter().min_by(|a, b| total(a).total_cmp(&total(b)))
            {
                places.iter().for_each(|&place| self.choices[place] = offer.index);
            }
        }
    }

    fn groups_by_index(&self) -> BTreeMap<Index, Vec<usize>> {
        let mut by_index: BTreeMap<Index, Vec<usize>> = BTreeMap::new();
        for (place, &index) in self.choices.iter().enumerate() {
            by_index.entry(index).or_default().push(place);
        }
        by_index
    }

    pub(super) fn assignments(&self) -> Vec<Assignment> {
        let mut assignments = Vec::new();
        for (index, places) in self.groups_by_index() {
            let (mut members, mut bytes) = (Vec::new(), 0.0);
            for group in places.into_iter().map(|place| &self.groups[place]) {
                let bytes_each = match index {
                    Index::Ends { q, division } => estimates::end_making_bytes(group, q, division),
                    _ => 0.0,
                };
                for &member in &group.members {
                    if bytes > MOST_MAKING_BYTES.min(2.0 * self.budget) {
                        assignments
                            .push(Assignment { index, members: std::mem::take(&mut members) });
                        bytes = 0.0;
                    }
                    members.push(member);
                    bytes += bytes_each;
                }
            }
            assignments.push(Assignment { index, members });
        }
        assignments
    }

    fn work(&self, index: Index, places: &[usize]) -> Work {
        let mut work = estimates::pass(index);
        for added in places.iter().filter_map(|&g| estimate(index, &self.groups[g], self.text)) {
            work += added.work;
        }
        work
    }

    /// The expected time of one core for each letter of text, with the hits that chance gives.
    pub(crate) fn nanoseconds(&self) -> f64 {
        let mut work = Work::default();
        for (index, places) in self.groups_by_index() {
            work += self.work(index, &places);
        }
        for group in &self.groups {
            work += estimates::verdicts(group, group.chance_of_hit(group.rules) * group.count());
        }
        work.nanoseconds()
    }

    /// A target of which most windows are hits, only because of what the rules allow.
    pub(crate) fn swamped(&self) -> Option<Target> {
        let is_swamped = |group: &&Group| {
            group.chance_of_hit(Rules::swaps_only(0)) < 0.5
                && group.chance_of_hit(group.rules) > 0.9
        };
        self.groups.iter().find(is_swamped).map(|group| group.members[0])
    }
}

#[cfg(test)]
impl Plan {
    /// Every index that takes all the targets, in little time and memory.
    pub(super) fn indexes_for_all(targets: &Targets) -> Vec<Index> {
        let Self { groups, text, .. } = Self::new(targets, 0, 1 << 18);
        let takes = |index: Index, group: &Group| {
            estimate(index, group, text)
                .is_some_and(|e| e.bytes < 1e5 + 1e3 * group.count() && e.work.nanoseconds() < 1e4)
        };
        let indexes = Index::private(&groups[0]).chain(Index::shared());
        indexes.filter(|&index| groups.iter().all(|group| takes(index, group))).collect()
    }

    pub(super) fn forced(targets: &Targets, index: Index) -> Self {
        let mut plan = Self::new(targets, 0, 1 << 18);
        plan.choices.fill(index);
        plan
    }
}

/// What a shared index would cost each group.
struct Offer {
    index: Index,
    pass: f64,
    times: Vec<f64>,
}

impl Offer {
    fn saving(&self, best: &[(Index, f64)]) -> f64 {
        let savings = best.iter().zip(&self.times).map(|((_, now), time)| (now - time).max(0.0));
        savings.sum::<f64>() - self.pass
    }
}

/// A line for each index, with its targets, and under it a line for each step that it takes.
/// `benches/genome/scan.rs` reads this.
impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "set-up is spread over {} letters", self.text.letters)?;
        for (index, places) in self.groups_by_index() {
            let targets: usize = places.iter().map(|&g| self.groups[g].members.len()).sum();
            let [shortest, longest] = [0, places.len() - 1].map(|i| self.groups[places[i]].length);
            let work = self.work(index, &places);
            let time = work.nanoseconds();
            writeln!(
                f,
                "{index:?}: {targets} targets of {shortest} to {longest} letters, {time:.2} ns a letter"
            )?;
            for (step, times, price) in work.steps() {
                writeln!(f, "\t{step:?}\t{times:.3e} x {price} ns")?;
            }
        }
        Ok(())
    }
}
