//! What a run writes: rows in some format, or counts.

use crate::hit::Hit;

/// What a run writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// One row for each hit.
    Scan(Format),
    /// One row for each pattern.
    Count(Counting),
}

impl Task {
    /// Whether the output is a table with a header, and not a track.
    pub(crate) fn is_table(self) -> bool {
        self.format().is_none_or(Format::is_table)
    }

    /// The format of the rows, unless this is a count.
    pub(crate) fn format(self) -> Option<Format> {
        match self {
            Self::Scan(format) => Some(format),
            Self::Count(_) => None,
        }
    }

    /// What the rows of a count are broken down by.
    pub(crate) fn group_by(self) -> Option<GroupBy> {
        match self {
            Self::Scan(_) => None,
            Self::Count(counting) => counting.by,
        }
    }

    /// The format's name and the number of shuffles, as parts and fingerprints store them.
    pub(crate) fn stored(self) -> (&'static str, usize) {
        match self {
            Self::Scan(Format::Bed) => ("bed", 0),
            Self::Scan(Format::Bed9) => ("bed9", 0),
            Self::Scan(Format::Tsv) => ("tsv", 0),
            Self::Scan(Format::BigBed) => ("bigbed", 0),
            Self::Count(Counting { by, shuffles }) => {
                let name = match by {
                    None => "count",
                    Some(GroupBy::Record) => "count by record",
                    Some(GroupBy::File) => "count by file",
                    Some(GroupBy::Swaps) => "count by swaps",
                    Some(GroupBy::Mismatches) => "count by mismatches",
                };
                (name, shuffles)
            }
        }
    }

    /// The reverse of [`stored`](Self::stored).
    pub(crate) fn from_stored(name: &str, shuffles: usize) -> Option<Self> {
        let scans = [Format::Bed, Format::Bed9, Format::Tsv, Format::BigBed].map(Self::Scan);
        let counts = [
            None,
            Some(GroupBy::Record),
            Some(GroupBy::File),
            Some(GroupBy::Swaps),
            Some(GroupBy::Mismatches),
        ]
        .map(|by| Self::Count(Counting { by, shuffles }));
        scans.into_iter().chain(counts).find(|task| task.stored() == (name, shuffles))
    }
}

/// The format of a list of hits. `docs/reference.md` describes the columns.
///
/// If the search allows mismatches, TSV and bigBed end in their number and their substitutions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// BED6, with the [cost](crate::Hit::cost) as the score.
    #[default]
    Bed,
    /// BED9, with the swapped span as the thick part and a colour for the number of swaps.
    Bed9,
    /// A table that also has the file, the window, its blocks and its numbers of alignments.
    Tsv,
    /// BED9 with swaps and blocks, as bigBed. It needs the `bigbed` feature.
    BigBed,
}

// What sets the formats apart. A new one must answer each of these.
impl Format {
    /// Whether it has a header and quoting, and its rows start with the file.
    pub(crate) fn is_table(self) -> bool {
        self == Self::Tsv
    }

    /// Whether its rows have the columns that BED9 adds to BED6.
    pub(crate) fn has_thick_part(self) -> bool {
        matches!(self, Self::Bed9 | Self::BigBed)
    }

    /// Whether its rows list the swaps and the mismatches of the cheapest alignment.
    pub(crate) fn lists_edits(self) -> bool {
        matches!(self, Self::Tsv | Self::BigBed)
    }

    /// Whether its rows have the window, and the numbers of all its alignments.
    pub(crate) fn counts_alignments(self) -> bool {
        self == Self::Tsv
    }

    /// Whether the file holds the lengths of its records.
    pub(crate) fn has_record_lengths(self) -> bool {
        self == Self::BigBed
    }
}

/// How hits are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counting {
    /// If set, each pattern has a row for each group.
    pub by: Option<GroupBy>,
    /// If not 0, rows also have the mean count of this many seeded shuffles of the pattern.
    pub shuffles: usize,
}

impl Counting {
    /// A hit's mismatches in a count by mismatches, and otherwise its swaps.
    pub(crate) fn edits(self, hit: &Hit) -> u32 {
        (if self.by == Some(GroupBy::Mismatches) { hit.mismatches } else { hit.swaps }) as u32
    }
}

/// What a count is broken down by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GroupBy {
    /// Each record of each input.
    Record,
    /// Each input.
    File,
    /// The swaps of a hit's cheapest alignment.
    Swaps,
    /// The mismatches of a hit's cheapest alignment.
    Mismatches,
}
