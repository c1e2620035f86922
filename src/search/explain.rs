//! The blocks and the numbers of alignments of a hit, for the formats that show them.

use super::matchers::Matchers;
use super::memo::Memo;
use super::{Match, Search};
use crate::alphabet::reverse_complement;
use crate::engine::{cheapest_alignment, count_alignments};
use crate::hit::{Strand, Swap};

/// How much to work out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Nothing,
    Blocks,
    BlocksAndCounts,
}

pub(crate) struct Explanation {
    /// The window, in the pattern's direction.
    pub(crate) matched: Vec<u8>,
    /// The least of the cheapest alignments, in the pattern's coordinates.
    pub(crate) blocks: Vec<Swap>,
    /// By number of swaps, the alignments. Empty unless they were asked for.
    pub(crate) alignments: Vec<u64>,
}

/// One thread's state for explaining the hits of a [`Search`].
pub(crate) struct Explainer<'a> {
    search: &'a Search,
    detail: Detail,
    matchers: Matchers<'a>,
    known: Memo<Explanation>,
}

impl<'a> Explainer<'a> {
    pub(crate) fn new(search: &'a Search, detail: Detail) -> Self {
        Self { search, detail, matchers: Matchers::new(search), known: Memo::new() }
    }

    pub(crate) fn explain(&mut self, found: &Match) -> &Explanation {
        static NOTHING: Explanation =
            Explanation { matched: Vec::new(), blocks: Vec::new(), alignments: Vec::new() };
        if self.detail == Detail::Nothing {
            return &NOTHING;
        }
        let Match { hit, window, forms } = *found;
        let in_pattern_direction = |letters: &[u8]| {
            let mut letters = letters.to_vec();
            if hit.strand == Strand::Minus {
                reverse_complement(&mut letters);
            }
            letters
        };
        self.known.get_or_insert(forms[0].target, window, || {
            let matched = in_pattern_direction(window);
            let mut blocks: Option<Vec<Swap>> = None;
            let mut alignments: Vec<u64> = Vec::new();
            for form in forms {
                let target = self.search.targets.letters(form.target);
                let (matcher, scratch) = self.matchers.get(form.target);
                if usize::from(form.swaps) == hit.swaps && hit.swaps > 0 {
                    let pattern = in_pattern_direction(target);
                    let cheapest = cheapest_alignment(&pattern, &matched, hit.swaps, scratch);
                    blocks = blocks.into_iter().chain(cheapest).min();
                }
                if self.detail == Detail::BlocksAndCounts {
                    // A set of swaps and a window determine the form, so none is counted twice.
                    let ways =
                        count_alignments(matcher, target, window, self.search.max_swaps, scratch);
                    alignments.resize(ways.len(), 0);
                    for (total, ways) in alignments.iter_mut().zip(ways) {
                        *total = total.saturating_add(ways);
                    }
                }
            }
            Explanation { matched, blocks: blocks.unwrap_or_default(), alignments }
        })
    }
}
