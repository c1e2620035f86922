//! Which ends of a target are listed, and with how many differences.

use crate::filter::openings::End;
use crate::rules::Rules;

/// How the differences of a hit are divided between its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::filter) enum Division {
    /// Only openings are listed, with all that is allowed. The ends may then overlap.
    OpeningOnly,
    /// With 3 mismatches, one end has at most 1. With 4, the opening has 2 or the closing 1.
    Mismatches,
    /// With 2 swaps, one end is touched by at most 1.
    Swaps,
}

impl Division {
    /// The ends to list, and what each may differ by.
    pub(in crate::filter) fn ends(self, rules: Rules) -> Vec<(End, Rules)> {
        let Rules { max_swaps: k, max_mismatches: d, .. } = rules;
        match self {
            Self::OpeningOnly => vec![(End::Opening, rules)],
            Self::Mismatches => vec![
                (End::Opening, Rules { max_mismatches: d / 2, ..rules }),
                (End::Closing, Rules { max_mismatches: d.saturating_sub(1) / 2, ..rules }),
            ],
            Self::Swaps => vec![
                (End::Opening, Rules { max_swaps: k.div_ceil(2), ..rules }),
                (End::Closing, Rules { max_swaps: k / 2, ..rules }),
            ],
        }
    }

    /// The longest q-grams that it works with.
    pub(in crate::filter) fn longest_gram(self, length: usize) -> usize {
        if self == Self::OpeningOnly { length } else { length / 2 }
    }
}
