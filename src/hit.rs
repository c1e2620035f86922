//! The vocabulary of results. All coordinates are 0-based and half-open.

use std::fmt;
use std::ops::Range;

/// A window of a sequence that equals a pattern up to swaps and mismatches.
///
/// Its *cheapest* alignment has the least [cost](Self::cost), and then the fewest swaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// Where the window starts, on the plus strand.
    pub start: u64,
    /// Where it ends. This exceeds the length of a circular sequence if the window crosses the
    /// origin.
    pub end: u64,
    /// The pattern's place in its batch.
    pub pattern: usize,
    /// The strand that matches.
    pub strand: Strand,
    /// The swaps of the cheapest alignment. Where no mismatch is allowed, these are the fewest
    /// that turn the pattern into the window.
    pub swaps: usize,
    /// The mismatches of the cheapest alignment.
    pub mismatches: usize,
}

impl Hit {
    /// Swaps plus mismatches: the score in BED.
    pub fn cost(&self) -> usize {
        self.swaps + self.mismatches
    }
}

/// The strand of a hit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The window itself matches.
    Plus,
    /// The window's reverse complement matches.
    Minus,
    /// The window matches, and its alphabet has no strands.
    Unstranded,
}

impl Strand {
    /// `+`, `-` or `.`, as in BED.
    pub fn symbol(self) -> char {
        match self {
            Self::Plus => '+',
            Self::Minus => '-',
            Self::Unstranded => '.',
        }
    }
}

/// One exchange of adjacent blocks, `zw` to `wz`, in the pattern's coordinates.
///
/// It is displayed as `start:|z|:|w|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Swap {
    /// Where `z` starts in the pattern, and `w` in the window.
    pub start: usize,
    /// The length of `z`, the block that comes first in the pattern.
    pub left: usize,
    /// The length of `w`, the block that comes second in the pattern.
    pub right: usize,
}

impl Swap {
    /// The positions that the two blocks cover.
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.left + self.right
    }
}

impl fmt::Display for Swap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.start, self.left, self.right)
    }
}

/// One mismatch: after the swaps, the pattern's letter does not fit the window's.
///
/// It is displayed as `position:pattern letter>window letter`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Substitution {
    /// Where it is in the window, read in the pattern's direction.
    pub position: usize,
    /// The pattern's letter that the swaps have brought there.
    pub expected: char,
    /// The window's letter. One that matches nothing is `N` in DNA, and `X` in protein.
    pub found: char,
}

impl fmt::Display for Substitution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}>{}", self.position, self.expected, self.found)
    }
}
