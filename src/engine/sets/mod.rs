//! The set engine: swaps together with mismatches, letter sets, and bounds on where swaps fall.
//!
//! **Idea.** A [`table`] holds the least mismatches of each prefix. It starts with no swaps, and
//! each round allows one more: from every prefix that the last round improved, it tries the
//! [`swaps`] that the remaining mismatches can pay for. The last round only tries swaps that end
//! late enough for the rest of the window to fit as it is.
//!
//! **Cost.** A block of random letters runs out of mismatches within O(d + log m) letters, and 64
//! blocks are tried at once. That makes O(m (d + log m) / 64) steps for each start of a swap. The
//! worst case, a run of one letter, is O(m³) for a round.
//!
//! **Example.** The pattern `ACGTT` and the window `AGTCA` have the rows `0 0 1 2 3 4` with no
//! swap, and `0 0 1 1 0 1` with one: `C|GT` has become `GT|C`, and the last letter is wrong. With
//! one mismatch allowed, that is a hit of cost 2.

mod alignment;
mod swaps;
pub(super) mod table;
mod tally;

pub(super) use alignment::cheapest_alignment;

use super::matcher::Matcher;
use super::query::{Distance, Query};
use super::scratch::Scratch;
use swaps::Pattern;

pub(super) struct Sets(Pattern);

impl Sets {
    pub(super) fn new(query: Query) -> Self {
        Self(Pattern::new(query))
    }
}

impl Matcher for Sets {
    fn distance(&self, window: &[u8], scratch: &mut Scratch) -> Option<Distance> {
        let (pattern, table) = (&self.0, &mut scratch.sets);
        let (max_swaps, max_mismatches) = (pattern.most_swaps(), pattern.rules.max_mismatches);
        if max_swaps == 0 {
            let mismatches = pattern.straight_mismatches(window, max_mismatches)?;
            return Some(Distance { swaps: 0, mismatches });
        }
        let mismatches = pattern.straight_mismatches(window, usize::MAX)?;
        let mut best = (mismatches <= max_mismatches).then_some(Distance { swaps: 0, mismatches });
        // The mismatches that an alignment with so many swaps may have, if it is to cost less.
        let budget = |best: Option<Distance>, swaps: usize| {
            let cheaper = best.map_or(usize::MAX, Distance::cost).checked_sub(swaps + 1)?;
            (swaps <= max_swaps).then_some(cheaper.min(max_mismatches))
        };
        let mut swaps = 1;
        while let Some(allowed) = budget(best, swaps) {
            if swaps == 1 {
                table.begin(pattern, window);
            }
            let is_last = budget(best, swaps + 1).is_none();
            if !table.allow_another_swap(pattern, window, allowed, is_last) {
                break;
            }
            let mismatches = table.least()[window.len()].into();
            if mismatches <= allowed {
                best = Some(Distance { swaps, mismatches });
            }
            swaps += 1;
        }
        best
    }

    fn scan(&self, text: &[u8], scratch: &mut Scratch, report: &mut dyn FnMut(usize, Distance)) {
        for (start, window) in text.windows(self.0.len()).enumerate() {
            if let Some(distance) = self.distance(window, scratch) {
                report(start, distance);
            }
        }
    }

    fn count_alignments(&self, window: &[u8], scratch: &mut Scratch) -> Vec<u64> {
        tally::count_alignments(&self.0, window, &mut scratch.sets)
    }

    fn heap_size(&self) -> usize {
        size_of::<Self>() + self.0.heap_size()
    }
}
