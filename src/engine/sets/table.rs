//! The least mismatches of each prefix of one window, for one more swap in each round.
//!
//! A *row* has an entry for each prefix, from the empty one to the whole window. For the pattern
//! `ACGTT` and the window `AGTCA`, the first round leaves these rows:
//!
//! ```text
//! prefix     0 1 2 3 4 5
//! straight   0 0 1 2 3 4    no swap
//! earlier    0 0 1 2 3 4    the round before
//! least      0 0 1 1 0 1    C|G becomes G|C in prefix 3, and C|GT becomes GT|C in prefix 4
//! ```
//!
//! The next round starts swaps only after the prefixes at which `least` is below `earlier`. The
//! others have had their turn.

use super::swaps::{Pattern, WindowMasks};

#[derive(Default)]
pub(in crate::engine) struct Table {
    pub(super) masks: WindowMasks,
    /// The mismatches without any swap. They never fall, so the row can be searched by halving.
    straight: Vec<u16>,
    /// The least mismatches with the swaps allowed so far. Beyond the budget they may be too high.
    least: Vec<u16>,
    /// The same, a round earlier.
    earlier: Vec<u16>,
    /// Room for the row that a round makes.
    next: Vec<u16>,
}

impl Table {
    /// Starts on a window whose exact ends fit, with no swaps allowed.
    pub(super) fn begin(&mut self, pattern: &Pattern, window: &[u8]) {
        pattern.index_window(window, &mut self.masks);
        self.straight.clear();
        self.straight.push(0);
        let mut mismatches = 0;
        self.straight.extend(window.iter().enumerate().map(|(position, &letter)| {
            mismatches += pattern.mismatch(position, letter) as u16;
            mismatches
        }));
        self.least.clone_from(&self.straight);
        self.earlier.clear();
        self.earlier.resize(window.len() + 1, u16::MAX);
    }

    pub(super) fn least(&self) -> &[u16] {
        &self.least
    }

    /// The first position from which the rest of the window, unswapped, is within `budget`.
    pub(super) fn first_fitting_rest(&self, budget: usize) -> usize {
        let all = self.straight[self.straight.len() - 1];
        self.straight.partition_point(|&before| usize::from(all - before) > budget)
    }

    /// The first end at which a swap from `start` covers a mismatch. One that covers none is never
    /// part of a cheapest alignment. The result is past the window if no mismatch follows.
    pub(super) fn first_useful_end(&self, start: usize) -> usize {
        self.straight.partition_point(|&before| before <= self.straight[start])
    }

    /// Does a round, and says whether it improved any prefix. The budget must never grow from one
    /// round to the next. After a last round, only the entry for the whole window is right.
    pub(super) fn allow_another_swap(
        &mut self,
        pattern: &Pattern,
        window: &[u8],
        budget: usize,
        is_last: bool,
    ) -> bool {
        let mut next = std::mem::take(&mut self.next);
        next.clone_from(&self.least);
        let mut improved = false;
        for start in pattern.free() {
            let before = self.least[start];
            if usize::from(before) > budget || before == self.earlier[start] {
                continue;
            }
            let budget = budget - usize::from(before);
            let mut first_end = self.first_useful_end(start);
            if is_last {
                first_end = first_end.max(self.first_fitting_rest(budget));
            }
            pattern.each_swap((window, &self.masks), start, first_end, budget, |swap, inside| {
                let (least, mismatches) = (&mut next[swap.span().end], before + inside as u16);
                improved |= mismatches < *least;
                *least = mismatches.min(*least);
            });
        }
        if improved {
            for end in 1..next.len() {
                let last_letter = self.straight[end] - self.straight[end - 1];
                next[end] = next[end].min(next[end - 1] + last_letter);
            }
        }
        let earlier = std::mem::replace(&mut self.least, next);
        self.next = std::mem::replace(&mut self.earlier, earlier);
        improved
    }
}
