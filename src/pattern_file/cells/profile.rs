//! How much a column looks like one of sequences.

use super::kind::Kind;

/// How many cells of a column are of each kind.
#[derive(Clone, Copy, Default)]
pub(crate) struct Profile([usize; Kind::Sure as usize + 1]);

impl Profile {
    pub(super) fn add(&mut self, kind: Kind) {
        self.0[kind as usize] += 1;
    }

    pub(crate) fn at_least(&self, kind: Kind) -> usize {
        self.0[kind as usize..].iter().sum()
    }

    /// The cells that hold a value.
    pub(crate) fn filled(&self) -> usize {
        self.at_least(Kind::Number)
    }

    pub(crate) fn is_mostly_numbers(&self) -> bool {
        2 * self.0[Kind::Number as usize] >= self.filled().max(1)
    }

    /// The best kind that half of the values reach.
    pub(crate) fn kind(&self) -> Kind {
        let kinds = [Kind::Sure, Kind::Short, Kind::Flawed, Kind::Word, Kind::Text, Kind::Number];
        let is_reached = |&kind: &Kind| 2 * self.at_least(kind) >= self.filled().max(1);
        kinds.into_iter().find(is_reached).unwrap_or(Kind::Empty)
    }
}
