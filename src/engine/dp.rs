//! Algorithm 1: dynamic programming.
//!
//! **Idea.** Two tables have a row for each prefix `i` of the pattern and a column for each
//! position `j` of the text. `F[i, j]` is the length of the longest suffix that the two share, and
//! `Q[i, j]` is the cost of aligning the prefix so that it ends at `j`. An alignment ends in a
//! matching letter, at the cost `Q[i-1, j-1]`, or in a swap whose blocks `F` vouches for, at one
//! more than the cost before the swap. A swap spans at most m letters, so m + 1 columns suffice.
//!
//! **Cost.** O(n m³) time at worst and 4 m² bytes. Loops stop at the lengths in `F`, which brings
//! random text down to about O(n m log m).
//!
//! **Example.** For the pattern `ACGT` and the text `AGTC`, `F[2, 4] = 1` places `z = C` and
//! `F[4, 3] = 2` places `w = GT`, so `Q[4, 4] = Q[1, 1] + 1 = 1`.

use std::ops::RangeInclusive;

use super::algorithm::{Algorithm, SwapCount, UNREACHABLE, reachable};
use crate::hit::Swap;

pub(super) struct Dp {
    pattern: Box<[u8]>,
    bound: SwapCount,
}

/// The last columns of `F` and `Q`, in a ring.
#[derive(Default)]
pub(super) struct Columns {
    rows: usize,
    /// One less than the number of columns, which is a power of two.
    ring_mask: usize,
    f: Vec<u16>,
    q: Vec<SwapCount>,
    /// The largest entry of the newest column of `F`.
    longest_factor: usize,
}

impl Columns {
    fn reset(&mut self, length: usize) {
        self.rows = length + 1;
        self.ring_mask = self.rows.next_power_of_two() - 1;
        let cells = self.rows * (self.ring_mask + 1);
        self.f.resize(cells, 0);
        self.q.resize(cells, UNREACHABLE);
        self.f[..self.rows].fill(0);
        self.q[..self.rows].fill(UNREACHABLE);
        self.q[0] = 0;
    }

    fn cell(&self, i: usize, j: usize) -> usize {
        (j & self.ring_mask) * self.rows + i
    }

    fn f(&self, i: usize, j: usize) -> usize {
        self.f[self.cell(i, j)].into()
    }

    fn q(&self, i: usize, j: usize) -> SwapCount {
        self.q[self.cell(i, j)]
    }
}

impl Dp {
    pub(super) fn new(pattern: &[u8], bound: SwapCount) -> Self {
        Self { pattern: pattern.into(), bound }
    }

    /// Fills column `j` of `F`, and the given rows of `Q`.
    fn fill_column(
        &self,
        columns: &mut Columns,
        j: usize,
        letter: u8,
        rows: RangeInclusive<usize>,
    ) {
        let top = columns.cell(0, j);
        (columns.f[top], columns.q[top]) = (0, 0);
        columns.longest_factor = 0;
        for (i, &expected) in (1..).zip(&self.pattern) {
            let shared = if expected == letter { columns.f(i - 1, j - 1) + 1 } else { 0 };
            columns.f[top + i] = shared as u16;
            columns.longest_factor = columns.longest_factor.max(shared);
        }
        for i in rows {
            let mut cost = if columns.f(i, j) > 0 { columns.q(i - 1, j - 1) } else { UNREACHABLE };
            // A swap costs at least 1, so it cannot improve on a match that costs 1 or 0.
            if cost > 1 {
                self.swaps_ending_at(columns, i, j, |_, before| cost = cost.min(before + 1));
            }
            columns.q[top + i] = cost;
        }
    }

    /// Visits each affordable swap that ends prefix `i` in the newest column `j`, with the cost
    /// before it.
    fn swaps_ending_at(
        &self,
        columns: &Columns,
        i: usize,
        j: usize,
        mut visit: impl FnMut(Swap, SwapCount),
    ) {
        for left in 1..=columns.longest_factor.min(i - 1) {
            for right in 1..=columns.f(i, j - left).min(i - left) {
                let start = i - left - right;
                let before = columns.q(start, j - left - right);
                if columns.f(i - right, j) >= left && before < self.bound {
                    visit(Swap { start, left, right }, before);
                }
            }
        }
    }
}

impl Algorithm for Dp {
    type Scratch = Columns;

    fn fewest_swaps(&self, window: &[u8], columns: &mut Columns) -> Option<usize> {
        columns.reset(window.len());
        // A single window needs only the diagonal of `Q`.
        for (j, &letter) in (1..).zip(window) {
            self.fill_column(columns, j, letter, j..=j);
        }
        reachable(columns.q(window.len(), window.len()))
    }

    fn scan(&self, text: &[u8], columns: &mut Columns, report: &mut dyn FnMut(usize, usize)) {
        let length = self.pattern.len();
        columns.reset(length);
        for (j, &letter) in (1..).zip(text) {
            self.fill_column(columns, j, letter, 1..=length);
            if let Some(swaps) = reachable(columns.q(length, j)) {
                report(j - length, swaps);
            }
        }
    }

    fn each_swap(&self, window: &[u8], columns: &mut Columns, visit: &mut dyn FnMut(Swap)) {
        columns.reset(window.len());
        for (j, &letter) in (1..).zip(window) {
            self.fill_column(columns, j, letter, j..=j);
            self.swaps_ending_at(columns, j, j, |swap, _| visit(swap));
        }
    }

    fn heap_size(&self) -> usize {
        size_of::<Self>() + self.pattern.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn columns_after(pattern: &[u8], text: &[u8]) -> Columns {
        let mut columns = Columns::default();
        Dp::new(pattern, 2).scan(text, &mut columns, &mut |_, _| ());
        columns
    }

    #[test]
    fn f_sets_of_example_3() {
        let columns = columns_after(b"cattcatgatcat", b"atcat");
        let f_set = |k| (0..=13).filter(|&i| columns.f(i, 5) >= k).collect::<Vec<_>>();
        assert_eq!(f_set(3), [3, 7, 13]);
        assert_eq!(f_set(2), [3, 7, 10, 13]);
    }

    #[test]
    fn q_diagonal_of_example_2() {
        let columns = columns_after(b"gtgaccgtccag", b"ggatcccagcgt");
        let costs: Vec<_> =
            (0..=12).filter_map(|i| Some((i, reachable(columns.q(i, i))?))).collect();
        assert_eq!(costs, [(0, 0), (1, 0), (4, 1), (5, 1), (6, 1), (12, 2)]);
    }
}
