//! The swaps of a hit's cheapest alignment.

use super::swaps::Pattern;
use super::table::Table;
use crate::engine::query::{Distance, Query, mirrored};
use crate::hit::Swap;

/// Of the alignments at `distance`, which is the window's least, the least as a list of swaps.
pub(in crate::engine) fn cheapest_alignment(
    query: Query,
    window: &[u8],
    distance: Distance,
    table: &mut Table,
) -> Option<Vec<Swap>> {
    let rests = least_of_suffixes(query, window, distance, table);
    let pattern = Pattern::new(query);
    table.begin(&pattern, window);

    let mut alignment = Vec::with_capacity(distance.swaps);
    let (mut start, mut budget) = (pattern.free().start, distance.mismatches);
    for rest in rests.iter().rev() {
        let rest_from = |end: usize| usize::from(rest[window.len() - end]);
        let mut first_end = start;
        let (swap, inside) = loop {
            let useful = first_end.max(table.first_useful_end(start));
            first_end = (useful..=window.len()).find(|&end| rest_from(end) <= budget)?;
            let mut least: Option<(Swap, usize)> = None;
            pattern.each_swap((window, &table.masks), start, first_end, budget, |swap, inside| {
                let is_less = least.is_none_or(|(other, _)| swap < other);
                if is_less && inside + rest_from(swap.span().end) <= budget {
                    least = Some((swap, inside));
                }
            });
            if let Some(least) = least {
                break least;
            }
            budget = budget.checked_sub(pattern.mismatch(start, window[start]))?;
            start += 1;
        };
        alignment.push(swap);
        start = swap.span().end;
        budget -= inside;
    }
    Some(alignment)
}

/// For each number of swaps below that of `distance`, the least mismatches of each suffix, by its
/// length. They are those of the prefixes of the mirror images.
fn least_of_suffixes(
    query: Query,
    window: &[u8],
    distance: Distance,
    table: &mut Table,
) -> Vec<Vec<u16>> {
    let (letters, window) = (mirrored(query.letters), mirrored(window));
    let pattern = Pattern::new(Query { letters: &letters, rules: query.rules.mirrored(), ..query });
    table.begin(&pattern, &window);
    let round = |swaps: usize| {
        if swaps > 0 {
            table.allow_another_swap(&pattern, &window, distance.mismatches, false);
        }
        table.least().to_vec()
    };
    (0..distance.swaps).map(round).collect()
}
