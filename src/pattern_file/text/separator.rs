//! The ways to cut lines into cells.

use std::ops::Range;

use csv::{ReaderBuilder, StringRecord};

use crate::alphabet::Alphabet;
use crate::pattern_file::cells::{Grid, Kind, blanks};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    /// One character, as in CSV.
    Mark(u8),
    /// Gaps of any width, as in a table that is laid out for the eye.
    Gaps(Gaps),
}

/// Which blanks part two cells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gaps {
    /// Those with a tab.
    Tabs,
    /// Those with a tab, or of more than one character.
    Wide,
    All,
    /// All but those between codons or blocks of ten.
    BetweenSequences,
    /// The last of each line, after a name of several words.
    Last,
}

/// A line, and what is wrong with it.
pub(super) type Fault = (u64, String);

impl Separator {
    /// Adds the rows of a text whose lines end in LF.
    pub(super) fn fill(self, grid: &mut Grid, text: &str) -> Result<(), Fault> {
        match self {
            Self::Mark(mark) => fill_delimited(grid, text, mark),
            Self::Gaps(gaps) => fill_delimited(grid, &gaps.to_tabs(text, grid.alphabet), b'\t'),
        }
    }
}

impl Gaps {
    /// The same lines, with one tab between cells and none in them.
    fn to_tabs(self, text: &str, alphabet: Alphabet) -> String {
        let mut tabbed = String::with_capacity(text.len());
        for line in text.lines() {
            let words = blanks::words(line);
            let mut previous: Option<&Range<usize>> = None;
            for word in &words {
                if let Some(previous) = previous {
                    let gap = &line[previous.end..word.start];
                    let parts_cells = match self {
                        Self::Tabs => gap.contains('\t'),
                        Self::Wide => gap.contains('\t') || gap.chars().count() > 1,
                        Self::All => true,
                        Self::BetweenSequences => !blanks::continues(
                            &line[previous.clone()],
                            &line[word.clone()],
                            alphabet,
                        ),
                        Self::Last => words.last() == Some(word),
                    };
                    tabbed.push(if parts_cells { '\t' } else { ' ' });
                }
                tabbed.push_str(&line[word.clone()]);
                previous = Some(word);
            }
            tabbed.push('\n');
        }
        tabbed
    }
}

fn fill_delimited(grid: &mut Grid, text: &str, mark: u8) -> Result<(), Fault> {
    if memchr::memchr(b'"', text.as_bytes()).is_some() {
        return fill_quoted(grid, text, mark);
    }
    // Without quotes every mark parts two cells, which is several times quicker to find.
    let mut cells = Vec::new();
    let (mut line, mut start) = (1, 0);
    for end in memchr::memchr2_iter(mark, b'\n', text.as_bytes()).chain([text.len()]) {
        cells.push(&text[start..end]);
        start = end + 1;
        if text.as_bytes().get(end) != Some(&mark) {
            grid.push_row(line, cells.drain(..)).map_err(|reason| (line, reason))?;
            line += 1;
        }
    }
    Ok(())
}

fn fill_quoted(grid: &mut Grid, text: &str, mark: u8) -> Result<(), Fault> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(mark).has_headers(false).flexible(true);
    let mut reader = builder.from_reader(text.as_bytes());
    let mut record = StringRecord::new();
    let mut next_line = 1;
    let mut start = 0;
    while reader.read_record(&mut record).map_err(|error| (next_line, error.to_string()))? {
        // The parser's own line for a record is that of any blank lines before it.
        let end = reader.position().byte() as usize;
        let consumed = &text[start..end];
        let typed = consumed.trim_start_matches('\n');
        let line = next_line + (consumed.len() - typed.len()) as u64;
        next_line = reader.position().line();
        let has_line_break = next_line - line > u64::from(typed.ends_with('\n'));
        if has_line_break && has_open_quote(typed, &record, mark, grid.alphabet) {
            return Err((line, "a quote opens here and runs over later rows; close it".into()));
        }
        grid.push_row(line, record.iter()).map_err(|reason| (line, reason))?;
        start = end;
    }
    Ok(())
}

/// Whether a record of several lines has swallowed rows, and is not just a cell with a line break.
fn has_open_quote(typed: &str, record: &StringRecord, mark: u8, alphabet: Alphabet) -> bool {
    let mark = char::from(mark);
    let is_row = |line: &str| {
        let is_sequence = |cell: &str| Kind::of(cell.trim(), alphabet) == Kind::Sure;
        line.contains(mark) && line.split(mark).any(is_sequence)
    };
    typed.matches('"').count() % 2 == 1
        || record.iter().any(|cell| cell.lines().skip(1).any(is_row))
}
