//! One of the paper's algorithms as a [`Matcher`], and the paper's variant (d): counting the
//! alignments of a window from the swaps that the algorithm finds in it.

use super::algorithm::{Algorithm, SwapCount};
use super::matcher::Matcher;
use super::query::Distance;
use super::scratch::Scratch;

pub(super) struct SwapsOnly<A> {
    pub(super) algorithm: A,
    pub(super) pattern: Box<[u8]>,
    pub(super) bound: SwapCount,
}

impl<A: Algorithm + Send> Matcher for SwapsOnly<A>
where
    Scratch: AsMut<A::Scratch>,
{
    fn distance(&self, window: &[u8], scratch: &mut Scratch) -> Option<Distance> {
        let swaps = self.algorithm.fewest_swaps(window, scratch.as_mut())?;
        Some(Distance { swaps, mismatches: 0 })
    }

    fn scan(&self, text: &[u8], scratch: &mut Scratch, report: &mut dyn FnMut(usize, Distance)) {
        let mut report = |start, swaps| report(start, Distance { swaps, mismatches: 0 });
        self.algorithm.scan(text, scratch.as_mut(), &mut report);
    }

    fn count_alignments(&self, window: &[u8], scratch: &mut Scratch) -> Vec<u64> {
        let (pattern, costs) = (&*self.pattern, usize::from(self.bound) + 1);
        let mut ways = Vec::with_capacity((pattern.len() + 1) * costs);
        ways.resize(costs, 0);
        ways[0] = 1;
        let mut tally = Tally { pattern, window, costs, ways, swaps_from: vec![0; pattern.len()] };
        self.algorithm.each_swap(window, scratch.as_mut(), &mut |swap| {
            tally.finish_rows_before(swap.span().end);
            tally.swaps_from[swap.start] += 1;
        });
        tally.finish_rows_before(pattern.len() + 1);
        tally.ways.split_off(pattern.len() * costs)
    }

    fn heap_size(&self) -> usize {
        self.pattern.len() + self.algorithm.heap_size()
    }
}

struct Tally<'a> {
    pattern: &'a [u8],
    window: &'a [u8],
    costs: usize,
    /// A row for each finished prefix: its alignments by cost.
    ways: Vec<u64>,
    /// By start, the swaps that end the next prefix. A repeat has many with the same span.
    swaps_from: Vec<u64>,
}

impl Tally<'_> {
    fn finish_rows_before(&mut self, prefix: usize) {
        while self.ways.len() < prefix * self.costs {
            let end = self.ways.len() / self.costs;
            self.ways.resize((end + 1) * self.costs, 0);
            let (earlier, row) = self.ways.split_at_mut(end * self.costs);
            if self.pattern[end - 1] == self.window[end - 1] {
                row.copy_from_slice(&earlier[(end - 1) * self.costs..]);
            }
            for (swaps, before) in self.swaps_from.iter_mut().zip(earlier.chunks_exact(self.costs))
            {
                if *swaps > 0 {
                    for (ways, before) in row[1..].iter_mut().zip(before) {
                        *ways = ways.saturating_add(before.saturating_mul(*swaps));
                    }
                    *swaps = 0;
                }
            }
        }
    }
}
