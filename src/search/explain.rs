//! The blocks, the mismatches and the numbers of alignments of a hit, for what shows them.

use super::matchers::Matchers;
use super::memo::Memo;
use super::searcher::{Search, WindowHit};
use crate::alphabet::reverse_complement;
use crate::engine::{Distance, Query, cheapest_alignment};
use crate::hit::{Strand, Substitution, Swap};

/// How much to work out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Nothing,
    Blocks,
    BlocksAndCounts,
}

/// All positions and letters are in the pattern's direction.
pub(crate) struct Explanation {
    /// The window.
    pub(crate) matched: Vec<u8>,
    /// The swaps of the cheapest alignment.
    pub(crate) blocks: Vec<Swap>,
    /// Its mismatches.
    pub(crate) substitutions: Vec<Substitution>,
    /// By number of swaps, the alignments. Empty unless they were asked for.
    pub(crate) alignments: Vec<u64>,
}

/// One thread's state for explaining the hits of a [`Search`].
pub(crate) struct Explainer<'a> {
    search: &'a Search,
    detail: Detail,
    matchers: Matchers,
    known: Memo<Explanation>,
}

impl<'a> Explainer<'a> {
    pub(crate) fn new(search: &'a Search, detail: Detail) -> Self {
        Self { search, detail, matchers: Matchers::new(search.engine), known: Memo::new() }
    }

    pub(crate) fn explain(&mut self, found: &WindowHit) -> &Explanation {
        static NOTHING: Explanation = Explanation {
            matched: Vec::new(),
            blocks: Vec::new(),
            substitutions: Vec::new(),
            alignments: Vec::new(),
        };
        if self.detail == Detail::Nothing {
            return &NOTHING;
        }
        let (WindowHit { hit, window, target }, targets) = (*found, &self.search.targets);
        self.known.get_or_insert(target, window, || {
            let (mut pattern, mut matched) = (targets.letters(target).to_vec(), window.to_vec());
            let (alphabet, mut rules) = (targets.alphabet(), targets.rules(target));
            if hit.strand == Strand::Minus {
                reverse_complement(&mut pattern);
                reverse_complement(&mut matched);
                rules = rules.mirrored();
            }
            let query = Query { letters: &pattern, alphabet, rules };
            let distance = Distance { swaps: hit.swaps, mismatches: hit.mismatches };
            let (matcher, scratch) = self.matchers.get(targets, target);
            let blocks = cheapest_alignment(query, &matched, distance, scratch);
            let substitutions = substitutions(query, &matched, &blocks);
            let alignments = match self.detail {
                Detail::BlocksAndCounts => matcher.count_alignments(window, scratch),
                Detail::Nothing | Detail::Blocks => Vec::new(),
            };
            matched.iter_mut().for_each(|letter| *letter = alphabet.shown(*letter));
            Explanation { matched, blocks, substitutions, alignments }
        })
    }
}

fn substitutions(query: Query, window: &[u8], blocks: &[Swap]) -> Vec<Substitution> {
    let mut swapped = query.letters.to_vec();
    for swap in blocks {
        swapped[swap.span()].rotate_left(swap.left);
    }
    let pairs = swapped.into_iter().zip(window).enumerate();
    pairs
        .filter(|(_, (expected, found))| !query.alphabet.meanings(*expected).contains(found))
        .map(|(position, (expected, &found))| Substitution {
            position,
            expected: expected.into(),
            found: query.alphabet.shown(found).into(),
        })
        .collect()
}
