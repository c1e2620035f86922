//! The judge of overlapping hits of one pattern: a sliding minimum, in constant time for each hit.
//!
//! The windows of a pattern have one length, so they end in the order in which they start. For each
//! pattern, a queue holds the hits that reach the current start and that no later hit has beaten.
//! Their costs never fall from front to back. A new hit beats those at the back that cost more, and
//! takes their role, since it reaches at least as far. It is itself beaten if the front costs less.
//!
//! With overlapping hits of costs 1, 3 and 2, the queue goes from `1` to `1 3` to `1 2`. The 2 is
//! beaten too, but it stays, to beat a later 3 that the 1 does not reach.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::judge::Judge;
use crate::hit::Hit;

/// Below this many queues, those that no longer reach the current start are not looked for.
const FEW_QUEUES: usize = 64;

#[derive(Default)]
pub(super) struct LeastAtLocus {
    /// By pattern.
    queues: HashMap<usize, VecDeque<Rival>>,
    queues_after_pruning: usize,
    current_start: u64,
    /// For each hit that still needs a verdict, whether it is beaten.
    beaten: VecDeque<bool>,
    verdicts_given: u64,
}

struct Rival {
    end: u64,
    cost: usize,
    /// How many hits of the record came before it.
    serial: u64,
}

impl LeastAtLocus {
    /// Keeps memory in step with the hits at hand, and not with all the patterns that ever hit.
    fn prune(&mut self) {
        if self.queues.len() > FEW_QUEUES.max(2 * self.queues_after_pruning) {
            let start = self.current_start;
            self.queues.retain(|_, queue| queue.back().is_some_and(|last| last.end > start));
            self.queues_after_pruning = self.queues.len();
        }
    }
}

impl Judge for LeastAtLocus {
    fn see(&mut self, hit: &Hit) -> bool {
        debug_assert!(hit.start >= self.current_start, "hits come in order");
        self.current_start = hit.start;
        self.prune();

        let cost = hit.cost();
        let queue = self.queues.entry(hit.pattern).or_default();
        while queue.pop_front_if(|rival| rival.end <= hit.start).is_some() {}
        while let Some(loser) = queue.pop_back_if(|rival| rival.cost > cost) {
            // One that was beaten before may have had its verdict.
            if let Some(waiting) = loser.serial.checked_sub(self.verdicts_given) {
                self.beaten[waiting as usize] = true;
            }
        }
        let serial = self.verdicts_given + self.beaten.len() as u64;
        self.beaten.push_back(queue.front().is_some_and(|cheapest| cheapest.cost < cost));
        queue.push_back(Rival { end: hit.end, cost, serial });
        true
    }

    fn verdict(&mut self, hit: &Hit, is_over: bool) -> Option<bool> {
        let is_safe = hit.cost() == 0 || hit.end <= self.current_start || is_over;
        let is_beaten = self.beaten.pop_front_if(|is_beaten| *is_beaten || is_safe)?;
        self.verdicts_given += 1;
        Some(!is_beaten)
    }

    fn restart(&mut self) {
        debug_assert!(self.beaten.is_empty(), "every hit has had its verdict");
        *self = Self::default();
    }
}
