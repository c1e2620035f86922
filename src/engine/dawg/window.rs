//! Algorithm 2 on a single window, where only one prefix can end at each position.

use std::ops::ControlFlow;

use super::automaton::{Automaton, Configuration};
use super::pattern::Pattern;
use super::weight::imbalance_after;
use crate::bits;
use crate::engine::algorithm::{SwapCount, UNREACHABLE};
use crate::hit::Swap;

/// What is known of each prefix of the window that was aligned last.
#[derive(Default)]
pub(super) struct Prefixes {
    configurations: Vec<Configuration>,
    costs: Vec<SwapCount>,
    /// The prefixes that are cheap enough to be followed by a swap.
    open: Vec<u64>,
    /// By cost: the longest open prefix that costs no more.
    longest_open: Vec<usize>,
}

impl Prefixes {
    /// Finds the cost of every prefix, and returns that of the whole pattern.
    pub(super) fn align(&mut self, pattern: &Pattern, window: &[u8]) -> SwapCount {
        self.reset(window.len());
        let mut configuration = Configuration::default();
        let mut imbalance = 0_u64;
        let mut cost = 0;
        self.record(0, cost, pattern.bound);
        for (end, (&expected, &letter)) in (1..).zip(pattern.letters.iter().zip(window)) {
            configuration = pattern.automaton.step(configuration, letter);
            self.configurations[end] = configuration;
            imbalance = imbalance_after(imbalance, expected, letter);
            if imbalance != 0 {
                cost = UNREACHABLE;
                continue;
            }
            debug_assert!(cost == UNREACHABLE || letter == expected, "weights are distinct");
            // A swap costs at least 1, so it cannot improve on a match that costs 1 or 0.
            if cost > 1 {
                cost = self.cheaper_by_a_swap(&pattern.automaton, end, cost);
            }
            self.record(end, cost, pattern.bound);
        }
        cost
    }

    pub(super) fn cost(&self, prefix: usize) -> SwapCount {
        self.costs[prefix]
    }

    /// The longest open prefix that costs less than `cost`.
    pub(super) fn longest_cheaper(&self, cost: SwapCount) -> Option<usize> {
        self.longest_open.get(usize::from(cost) - 1).or(self.longest_open.last()).copied()
    }

    fn reset(&mut self, length: usize) {
        self.configurations.resize(length + 1, Configuration::default());
        self.costs.clear();
        self.costs.resize(length + 1, UNREACHABLE);
        self.open.clear();
        self.open.resize(bits::words_for(length), 0);
        self.longest_open.clear();
    }

    fn record(&mut self, prefix: usize, cost: SwapCount, bound: SwapCount) {
        self.costs[prefix] = cost;
        if cost < bound {
            bits::insert(&mut self.open, prefix);
            if self.longest_open.len() == usize::from(cost) {
                self.longest_open.push(prefix);
            }
            self.longest_open[cost.into()..].fill(prefix);
        }
    }

    /// The least of `cost` and the costs of the alignments that end in a swap at `end`.
    fn cheaper_by_a_swap(
        &self,
        automaton: &Automaton,
        end: usize,
        mut cost: SwapCount,
    ) -> SwapCount {
        if let Some(last_start) = self.longest_cheaper(cost - 1) {
            self.swaps_ending_at(automaton, end, last_start, |swap| {
                cost = cost.min(self.costs[swap.start] + 1);
                if cost == 1 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        }
        cost
    }

    /// Visits the swaps that end at `end` and follow an open prefix of at most `last_start` letters.
    pub(super) fn swaps_ending_at(
        &self,
        automaton: &Automaton,
        end: usize,
        last_start: usize,
        mut visit: impl FnMut(Swap) -> ControlFlow<()>,
    ) {
        let mut z = self.configurations[end];
        while z.length > 0 {
            // In the pattern `z` must end before `end`, to leave room for `w`.
            if usize::from(automaton.node(z.state).first_end) >= end {
                z = automaton.follow_link(z);
                continue;
            }
            let left = usize::from(z.length);
            let w_end = end - left;
            let before_z = self.configurations[w_end];
            let last = last_start.min(w_end - 1);
            // The configuration's length is a quick upper bound on the longest `w`.
            if w_end - usize::from(before_z.length) <= last {
                let first = w_end - automaton.common_suffix(before_z, end);
                for from in (first..last + 1).step_by(64) {
                    // Bit i is for the start `from + i`: its prefix is open, the pattern has `z`
                    // right after it, and it is no later than `last`.
                    let starts = bits::word_at(&self.open, from)
                        & bits::word_at(automaton.end_pos(z.state), from + left)
                        & bits::first_bits(last + 1 - from);
                    for bit in bits::each_bit(starts) {
                        let start = from + bit;
                        if visit(Swap { start, left, right: w_end - start }).is_break() {
                            return;
                        }
                    }
                }
            }
            z = automaton.shorten(z);
        }
    }
}
