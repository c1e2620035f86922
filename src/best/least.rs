//! The judge of hits that fall into groups, in which every hit is a rival of every other.

use std::num::NonZero;

use foldhash::HashMap;

use super::judge::Judge;
use crate::hit::Hit;

pub(super) struct LeastInGroup {
    /// A group has the hits of so many consecutive patterns.
    patterns_in_group: NonZero<usize>,
    /// By group, so far.
    least_costs: HashMap<usize, usize>,
}

impl LeastInGroup {
    pub(super) fn new(patterns_in_group: NonZero<usize>) -> Self {
        Self { patterns_in_group, least_costs: HashMap::default() }
    }
}

impl Judge for LeastInGroup {
    fn see(&mut self, hit: &Hit) -> bool {
        let group = hit.pattern / self.patterns_in_group;
        let least = self.least_costs.entry(group).or_insert(usize::MAX);
        *least = hit.cost().min(*least);
        hit.cost() == *least
    }

    fn verdict(&mut self, hit: &Hit, is_over: bool) -> Option<bool> {
        let is_beaten = self.least_costs[&(hit.pattern / self.patterns_in_group)] < hit.cost();
        (is_beaten || hit.cost() == 0 || is_over).then_some(!is_beaten)
    }

    fn restart(&mut self) {
        self.least_costs.clear();
    }
}
