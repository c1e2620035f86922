//! The indexes that a plan may choose, and which groups each can take.

use super::groups::Group;
use crate::filter::counts::ShortCounts;
use crate::filter::ends::Division;
use crate::filter::letters::Symbols;
use crate::filter::seeds::{Sampling, whole_piece};
use crate::filter::{classes, shared_grams};
use crate::rules::Rules;

/// An index with its settings. Groups that choose equal ones share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::filter) enum Index {
    Composition {
        length: usize,
        q: usize,
    },
    Classes {
        length: usize,
    },
    FormSeeds(Sampling),
    TargetSeeds(Sampling),
    Ends {
        q: usize,
        division: Division,
    },
    /// The lengths in one `band` differ by at most a fifth.
    SharedGrams {
        q: usize,
        band: usize,
    },
}

/// A longer form allows nearly any end, so its rows would cost their making and reject little.
const LONGEST_WITH_ROWS: usize = 400;

impl Index {
    /// The indexes that a group has to itself, or shares at no gain.
    pub(super) fn private(group: &Group) -> impl Iterator<Item = Self> {
        let length = group.length;
        let band = (length as f64).log(1.2) as usize;
        let row_grams =
            if length > LONGEST_WITH_ROWS { 1..=1 } else { length.min(4)..=length.min(6) };
        // The first can take any group, and is chosen if no estimate is finite.
        (1..=length.min(shared_grams::LONGEST_GRAM))
            .map(move |q| Self::SharedGrams { q, band })
            .chain(row_grams.map(move |q| Self::Composition { length, q }))
            .chain([Self::Classes { length }])
    }

    /// The indexes whose one pass over the text can serve many groups.
    pub(super) fn shared() -> impl Iterator<Item = Self> {
        let samplings = |q| [1, 2, 3, 4, 5, 6, 8, 10, 12, 16].map(|step| Sampling { q, step });
        let seeds =
            (2..=16).flat_map(samplings).flat_map(|s| [Self::FormSeeds(s), Self::TargetSeeds(s)]);
        let divisions = [Division::OpeningOnly, Division::Mismatches, Division::Swaps];
        let ends = (1..=Symbols::Codes.longest_gram())
            .flat_map(move |q| divisions.map(|division| Self::Ends { q, division }));
        seeds.chain(ends)
    }

    /// Whether its tests read the letter counts of windows.
    pub(in crate::filter) fn compares_counts(self, rules: Rules) -> bool {
        match self {
            Self::Composition { .. } | Self::Classes { .. } | Self::FormSeeds(_) => false,
            Self::Ends { .. } => rules.max_swaps > 0,
            Self::TargetSeeds(_) | Self::SharedGrams { .. } => true,
        }
    }

    /// The one part of a plan that is no estimate: whether the index's proof holds for the group.
    pub(super) fn keeps_every_hit_of(self, group: &Group) -> bool {
        let Group { length: m, rules, sets, .. } = *group;
        let forms_suffice = rules.max_mismatches == 0;
        match self {
            Self::Composition { length, q } => forms_suffice && length == m && q <= m,
            Self::Classes { length } => {
                forms_suffice && length == m && classes::LENGTHS.contains(&m)
            }
            Self::FormSeeds(sampling) => forms_suffice && sampling.suits(whole_piece(m, rules, 0)),
            Self::TargetSeeds(sampling) => sampling.suits(whole_piece(m, rules, sets)),
            Self::Ends { q, division } => {
                q <= Symbols::finest(group.alphabet).longest_gram().min(division.longest_gram(m))
                    && (rules.max_swaps == 0 || m <= ShortCounts::LETTERS)
            }
            Self::SharedGrams { q, .. } => q <= m,
        }
    }
}
