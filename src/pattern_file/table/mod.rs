//! Patterns in a table saved from a spreadsheet. A plain list is a table of one column.

mod layout;

use std::io::Read;
use std::path::Path;

use csv::{ByteRecord, ReaderBuilder};

use super::{Add, LEGACY_NAMES, decode};
use crate::alphabet::Alphabet;
use crate::error::{Error, Result, quoted};
use crate::input::{Lookahead, Reading};
use crate::pattern::{SWAPPED_FILES_HINT, notation};
use layout::{Layout, is_sequence};

/// The layout is worked out from the first rows, within this many bytes.
pub(super) const SAMPLE_BYTES: usize = 1 << 20;
const SAMPLE_ROWS: usize = 200;

/// The longest row, so that a genome given by mistake is not read into memory.
const ROW_BYTES: u64 = 1 << 20;

/// The columns of a pattern table, each given by its header or by its number, counted from 1.
/// Those that are not given are worked out from the table.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Columns {
    /// The column of sequences.
    pub sequence: Option<String>,
    /// The column of names.
    pub name: Option<String>,
}

/// The trimmed cells of a row that has some text.
struct Row {
    cells: Vec<String>,
    line: u64,
    is_utf8: bool,
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// Whether the row starts as a comment does. It is one only if it also has no sequence.
    fn is_marked(&self) -> bool {
        self.cell(0).starts_with(['#', ';'])
    }
}

pub(super) fn read(
    mut text: Lookahead,
    path: &Path,
    alphabet: Alphabet,
    columns: &Columns,
    reading: &Reading,
    add: Add,
) -> Result<()> {
    let head = text.peek(SAMPLE_BYTES).map_err(Error::reading(path))?;
    let (delimiter, sample) = sample(head, path, alphabet);
    let layout = Layout::of(&sample, alphabet, columns)
        .map_err(|reason| Error::content(path, None, reason))?;
    let (titles, _) = sample.split_at(layout.first_row);
    if let Some(row) = titles.iter().rfind(|row| !row.is_marked()).filter(|_| !layout.has_header) {
        let text = quoted(row.filled().collect::<Vec<_>>().join(" ").as_bytes());
        reading.warn(path, format!("line {}, {text}, was taken for a title or a header", row.line));
    }

    for row in rows(text, delimiter, path).skip(layout.first_row) {
        let row = row?;
        let sequence = row.cell(layout.sequence);
        if row.is_marked() && !is_sequence(sequence, alphabet) {
            continue;
        }
        let swallowed_rows = row.cells.iter().flat_map(|cell| cell.lines().skip(1));
        let mut swallowed = swallowed_rows.filter(|line| line.contains(char::from(delimiter)));
        if swallowed.any(|line| {
            line.split(char::from(delimiter))
                .nth(layout.sequence)
                .is_some_and(|cell| is_sequence(cell, alphabet))
        }) {
            return Err(Error::content(
                path,
                Some(row.line),
                "a quote opens here and runs over later rows; close it",
            ));
        }
        let name = layout.name.map_or("", |column| row.cell(column));
        if !row.is_utf8 && !name.is_ascii() {
            reading.warn(path, LEGACY_NAMES);
        }
        match name {
            "" => add(&notation::own_name(alphabet, sequence), sequence, Some(row.line))?,
            name => add(name, sequence, Some(row.line))?,
        }
    }
    Ok(())
}

/// The delimiter that finds sequences in the most rows, and the first rows as it splits them.
fn sample(head: &[u8], path: &Path, alphabet: Alphabet) -> (u8, Vec<Row>) {
    let split = |delimiter| {
        let rows: Vec<Row> =
            rows(head, delimiter, path).map_while(Result::ok).take(SAMPLE_ROWS).collect();
        let useful =
            || rows.iter().filter(|row| row.filled().any(|cell| is_sequence(cell, alphabet)));
        let cells = |row: &Row| row.cells.len();
        let cells_if_all_fail =
            if useful().count() == 0 { rows.iter().map(cells).sum() } else { 0 };
        let score = (useful().count(), useful().map(cells).sum::<usize>(), cells_if_all_fail);
        (score, delimiter, rows)
    };
    let mut best = split(b'\t');
    for other in [b',', b';'].map(split) {
        if other.0 > best.0 {
            best = other;
        }
    }
    // Blanks also occur inside sequences, so they part columns only if nothing else can be read
    // and every row has a name before its sequence.
    let spaced = split(b' ');
    let is_pair = |row: &Row| row.is_marked() || row.filled().count() == 2;
    let has_names = spaced
        .2
        .iter()
        .all(|row| is_pair(row) && !layout::looks_like_sequence(row.cell(0), alphabet));
    if spaced.0.0 > best.0.0 && has_names {
        best = spaced;
    }
    (best.1, best.2)
}

fn rows(text: impl Read, delimiter: u8, path: &Path) -> impl Iterator<Item = Result<Row>> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    let mut reader = builder.from_reader(text.take(ROW_BYTES));
    let mut record = ByteRecord::new();
    let read_row = move || {
        reader.get_mut().set_limit(ROW_BYTES);
        match reader.read_byte_record(&mut record) {
            Ok(more) if more || reader.get_ref().limit() == 0 => {}
            Ok(_) => return None,
            Err(error) => return Some(Err(Error::reading(path)(error.into()))),
        }
        let line = record.position().map_or(1, csv::Position::line);
        if reader.get_ref().limit() == 0 {
            let reason = format!("the line is longer than {ROW_BYTES} bytes; {SWAPPED_FILES_HINT}");
            return Some(Err(Error::content(path, Some(line), reason)));
        }
        let trim = |cell| {
            decode(cell)
                .trim_matches(|c: char| c.is_whitespace() || c.is_control() || c == '\u{FEFF}')
                .to_owned()
        };
        let mut cells: Vec<String> = record.iter().map(trim).collect();
        if delimiter == b' ' {
            cells.retain(|cell| !cell.is_empty());
        }
        let is_utf8 = record.iter().all(|cell| str::from_utf8(cell).is_ok());
        Some(Ok(Row { cells, line, is_utf8 }))
    };
    std::iter::from_fn(read_row)
        .filter(|row| !matches!(row, Ok(row) if row.filled().next().is_none()))
}
