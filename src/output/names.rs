//! Notices names that other programs would misread. The rows stay as they are.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use super::rows::Row;
use crate::error::{Warning, quoted};
use crate::job::{Format, Task};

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

/// What a name is the name of.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Named {
    File,
    Record,
    Pattern,
}

/// Warns of each trap once.
pub(super) struct NameCheck {
    /// The traps that no name has fallen into yet, each with the names to watch.
    watched: Vec<(Named, Trap)>,
    path: PathBuf,
    warnings: Sender<Warning>,
}

impl NameCheck {
    pub(super) fn new(task: Task, path: &Path, warnings: Sender<Warning>) -> Self {
        use Named::{File, Pattern, Record};
        use Trap::{Formula, Header, LongName, OpenQuote};
        let watched = match task {
            Task::Scan(Format::Bed | Format::Bed9) => {
                vec![
                    (Record, Header),
                    (Record, OpenQuote),
                    (Pattern, LongName),
                    (Pattern, OpenQuote),
                ]
            }
            Task::Scan(Format::BigBed) => vec![(Pattern, LongName)],
            Task::Scan(Format::Tsv) | Task::Count(_) => {
                vec![(File, Formula), (Record, Formula), (Pattern, Formula)]
            }
        };
        Self { watched, path: path.into(), warnings }
    }

    pub(super) fn see_row(&mut self, row: Row) {
        self.see(Named::File, row.file());
        self.see(Named::Record, row.record());
        self.see(Named::Pattern, row.pattern());
    }

    pub(super) fn see(&mut self, named: Named, name: &[u8]) {
        let catches = |&&(watched, trap): &&(Named, Trap)| watched == named && trap.catches(name);
        while let Some(&(_, trap)) = self.watched.iter().find(catches) {
            // Nobody listens once the run has ended.
            drop(self.warnings.send(Warning::new(&self.path, trap.explain(name))));
            self.watched.retain(|&(_, other)| other != trap);
        }
    }
}
