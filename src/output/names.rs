//! Notices names that other programs would misread. The rows stay as they are.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use super::rows::lines;
use crate::error::{Warning, quoted};
use crate::job::{Format, GroupBy, Task};

/// The longest name that the BED specification allows.
const BED_NAME_BYTES: usize = 255;

/// bedtools takes a line for a header if it starts with one of these, in any case.
const HEADER_WORDS: [&str; 3] = ["#", "track", "browser"];

#[derive(Clone, Copy, PartialEq)]
enum Trap {
    Formula,
    Header,
    LongName,
    OpenQuote,
}

impl Trap {
    fn catches(self, name: &[u8]) -> bool {
        let starts_with = |word: &&str| {
            name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
        };
        match self {
            // A lone `-` is standard input, and no formula.
            Self::Formula => matches!(name, [b'=' | b'+' | b'-' | b'@', _, ..]),
            Self::Header => HEADER_WORDS.iter().any(starts_with),
            Self::LongName => name.len() > BED_NAME_BYTES,
            Self::OpenQuote => name.starts_with(b"\""),
        }
    }

    fn explain(self, name: &[u8]) -> String {
        let name = quoted(name);
        match self {
            Self::Formula => format!(
                "a spreadsheet would take the name {name} for a formula; rename it, or import its \
                 column as text"
            ),
            Self::Header => format!(
                "bedtools would take the rows of record {name} for headers, and skip them; rename \
                 the record"
            ),
            Self::LongName => format!(
                "the name {name} is longer than the {BED_NAME_BYTES} bytes that BED allows; give \
                 the pattern a shorter one in a file for -f"
            ),
            Self::OpenQuote => format!(
                "BED has no quoting, so pandas and R would misread the name {name}; rename it, or \
                 use --format tsv"
            ),
        }
    }
}

/// Warns of each trap once.
pub(super) struct NameCheck {
    /// The traps that no name has fallen into yet, each with a column to watch, in column order.
    watched: Vec<(usize, Trap)>,
    path: PathBuf,
    warnings: Sender<Warning>,
}

impl NameCheck {
    pub(super) fn new(task: Task, path: &Path, warnings: Sender<Warning>) -> Self {
        use Trap::{Formula, Header, LongName, OpenQuote};
        let watched = match task {
            Task::Scan(Format::Bed | Format::Bed9) => {
                vec![(0, Header), (0, OpenQuote), (3, LongName), (3, OpenQuote)]
            }
            Task::Scan(Format::BigBed) => vec![(3, LongName)],
            Task::Scan(Format::Tsv) => vec![(0, Formula), (1, Formula), (4, Formula)],
            Task::Count(counting) => match counting.by {
                Some(GroupBy::Record | GroupBy::File) => vec![(0, Formula), (1, Formula)],
                _ => vec![(0, Formula)],
            },
        };
        Self { watched, path: path.into(), warnings }
    }

    pub(super) fn see(&mut self, rows: &[u8]) {
        for row in lines(rows) {
            while let Some((trap, name)) = self.first_trap(row) {
                // Nobody listens once the run has ended.
                drop(self.warnings.send(Warning::new(&self.path, trap.explain(name))));
                self.watched.retain(|&(_, other)| other != trap);
            }
        }
    }

    fn first_trap<'a>(&self, row: &'a [u8]) -> Option<(Trap, &'a [u8])> {
        let mut cells = row.split(|&byte| byte == b'\t').enumerate().peekable();
        self.watched.iter().find_map(|&(column, trap)| {
            while cells.next_if(|&(passed, _)| passed < column).is_some() {}
            let &(_, name) = cells.peek()?;
            trap.catches(name).then_some((trap, name))
        })
    }
}
