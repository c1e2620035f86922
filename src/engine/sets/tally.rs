//! Counting all the alignments of a window that the rules allow.

use foldhash::HashMap;

use super::swaps::Pattern;
use super::table::Table;
use crate::engine::query::Distance;

/// The alignments of one prefix, by their swaps and mismatches.
type Ways = HashMap<Distance, u64>;

/// For each number of swaps, the alignments with exactly that many. Counts stop at `u64::MAX`.
pub(super) fn count_alignments(pattern: &Pattern, window: &[u8], table: &mut Table) -> Vec<u64> {
    let (max_swaps, max_mismatches) = (pattern.most_swaps(), pattern.rules.max_mismatches);
    let mut counts = vec![0_u64; max_swaps + 1];
    if pattern.straight_mismatches(window, usize::MAX).is_none() {
        return counts;
    }
    table.begin(pattern, window);
    let extend = |longer: &mut Ways, shorter: &Ways, step: Distance, steps: u64| {
        for (before, ways) in shorter {
            let swaps = before.swaps + step.swaps;
            let mismatches = before.mismatches + step.mismatches;
            if swaps <= max_swaps && mismatches <= max_mismatches {
                let total = longer.entry(Distance { swaps, mismatches }).or_default();
                *total = total.saturating_add(ways.saturating_mul(steps));
            }
        }
    };

    let free = pattern.free();
    let mut prefixes = vec![Ways::default(); free.end + 1];
    prefixes[free.start].insert(Distance { swaps: 0, mismatches: 0 }, 1);
    // By end and mismatches. A repeat has many swaps that agree in both.
    let mut swaps: HashMap<(usize, usize), u64> = HashMap::default();
    for start in free.clone() {
        let here = std::mem::take(&mut prefixes[start]);
        let letter = Distance { swaps: 0, mismatches: pattern.mismatch(start, window[start]) };
        extend(&mut prefixes[start + 1], &here, letter, 1);

        let open = || here.keys().filter(|before| before.swaps < max_swaps);
        let Some(budget) = open().map(|before| max_mismatches - before.mismatches).max() else {
            continue;
        };
        let is_last = open().all(|before| before.swaps + 1 == max_swaps);
        let first_end = if is_last { table.first_fitting_rest(budget) } else { start };
        pattern.each_swap((window, &table.masks), start, first_end, budget, |swap, inside| {
            *swaps.entry((swap.span().end, inside)).or_default() += 1;
        });
        for ((end, mismatches), steps) in swaps.drain() {
            extend(&mut prefixes[end], &here, Distance { swaps: 1, mismatches }, steps);
        }
    }
    for (distance, ways) in &prefixes[free.end] {
        counts[distance.swaps] = counts[distance.swaps].saturating_add(*ways);
    }
    counts
}
