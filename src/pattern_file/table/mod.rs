//! From the cells of a table to patterns.
//!
//! Whole columns are judged, by their content first and their header second. What remains in
//! doubt is an error if it decides the column, and otherwise a warning.

mod body;
mod header;
mod names;
mod sections;
mod sequences;
mod words;

use std::borrow::Cow;

use foldhash::HashSet;

use super::batch::Batch;
use super::cells::{Grid, Kind, Row, blanks};
use super::columns::Columns;
use super::encoding::LEGACY_NAMES;
use super::summary::{PatternFile, counted, listed};
use crate::alphabet::Alphabet;
use crate::error::{Result, quoted};
use crate::notation;
use body::Body;

pub(super) fn read(
    grid: &Grid,
    given: &Columns,
    patterns: &mut dyn Batch,
    file: &mut PatternFile,
) -> Result<()> {
    let mut rows = sections::rows(grid, file);
    let header =
        header::find(&rows, given, file).and_then(|index| rows.drain(..=index).next_back());
    let body = Body::new(header, rows, grid.alphabet);
    if body.profiles.iter().all(|profile| profile.filled() == 0) {
        return Ok(());
    }
    let sequences = sequences::choose(&body, given).map_err(|reason| file.error(None, reason))?;
    let name = names::choose(&body, &sequences, given, file)?;
    file.header_line = header.map(|row| row.line);
    file.sequence_columns = sequences.iter().map(|&column| body.column(column)).collect();
    file.name_column = name.map(|column| body.column(column));

    let table = Table { body, sequences, name };
    let rows_read = table.add_rows(patterns, file)?;
    if rows_read == 0 {
        let columns = table.body.samples(table.sequences);
        let remedy = "if another column has them, choose it with --sequence-column";
        return Err(file.error(None, format!("it holds no patterns in {columns}; {remedy}")));
    }
    if given.sequences().next().is_none()
        && sequences::may_be_symbols(&table.body, table.sequences[0])
    {
        let column = table.body.samples([table.sequences[0]]);
        file.warn(format!(
            "{column} may hold symbols and not sequences; --sequence-column confirms it"
        ));
    }
    file.rows_left_out = grid.rows().len() - usize::from(header.is_some()) - rows_read;
    table.warn_of_doubts(file);
    let has_legacy_name = |row: &Row| !table.name_in(row).unwrap_or_default().is_ascii();
    if grid.is_legacy && table.body.rows.iter().any(has_legacy_name) {
        file.warn(LEGACY_NAMES);
    }
    Ok(())
}

/// A body whose columns have been chosen.
struct Table<'a> {
    body: Body<'a>,
    sequences: Vec<usize>,
    name: Option<usize>,
}

impl<'a> Table<'a> {
    /// Returns the number of rows that had a pattern.
    fn add_rows(&self, patterns: &mut dyn Batch, file: &mut PatternFile) -> Result<usize> {
        let suffixes: Vec<String> = self.sequences.iter().map(|&c| self.suffix(c)).collect();
        let mut rows_read = 0;
        // Exports list a peptide again for each spectrum, and its notation is slow to read.
        let mut unnamed = HashSet::default();
        for row in &self.body.rows {
            let mut has_pattern = false;
            for (&column, suffix) in self.sequences.iter().zip(&suffixes) {
                if self.lacks_pattern(row, column) {
                    continue;
                }
                has_pattern = true;
                let name = match self.name_in(row) {
                    Some(name) if self.sequences.len() == 1 => Cow::from(name),
                    Some(name) => format!("{name}_{suffix}").into(),
                    None if !unnamed.insert(row.cell(column)) => {
                        file.repeats += 1;
                        continue;
                    }
                    None => notation::own_name(self.body.alphabet, row.cell(column)),
                };
                file.add(patterns, &name, row.cell(column), Some(row.line))?;
            }
            rows_read += usize::from(has_pattern);
        }
        Ok(rows_read)
    }

    fn name_in(&self, row: &Row<'a>) -> Option<&'a str> {
        names::in_row(row, self.name?)
    }

    /// What tells a column's patterns from the others of their rows.
    fn suffix(&self, column: usize) -> String {
        let header = self.body.header(column);
        let is_shared = |&other: &usize| other != column && self.body.header(other) == header;
        match header.is_empty() || self.sequences.iter().any(is_shared) {
            true => (column + 1).to_string(),
            false => header.into(),
        }
    }

    /// Whether a cell is a missing value, or a note that stands alone among named patterns.
    fn lacks_pattern(&self, row: &Row, column: usize) -> bool {
        let is_note = || self.name.is_some() && row.filled().count() == 1;
        row.kind(column).is_absent() || row.kind(column) == Kind::Text && is_note()
    }

    fn warn_of_doubts(&self, file: &mut PatternFile) {
        let mut passed_over = sequences::passed_over(&self.body, &self.sequences);
        passed_over.retain(|&column| Some(column) != self.name);
        if !passed_over.is_empty() {
            let columns = self.body.samples(passed_over);
            file.warn(format!("passed over {columns}; --sequence-column takes several columns"));
        }
        if let Some(column) = self.name {
            let has_sequence =
                |row: &Row| names::has_listed_sequence(row.cell(column), self.body.alphabet);
            self.warn_of_rows(
                file,
                column,
                "a sequence that was read as part of a name",
                has_sequence,
            );
        }
        for &column in &self.sequences {
            let is_missing = |row: &Row| self.lacks_pattern(row, column);
            // A sure protein has no odd blanks.
            let is_joined = |row: &Row| {
                let alphabet = self.body.alphabet;
                (alphabet == Alphabet::Dna || row.kind(column) != Kind::Sure)
                    && !blanks::are_regular(row.cell(column), alphabet)
            };
            // A first row in small letters may be a header that no list of words knows.
            let is_word = |row: &Row| match row.kind(column) {
                Kind::Short => {
                    row.line == self.body.rows[0].line
                        && !row.cell(column).contains(char::is_uppercase)
                }
                kind => kind == Kind::Word,
            };
            let is_sure = self.body.kind(column) == Kind::Sure;
            self.warn_of_rows(file, column, "no sequence, left out", is_missing);
            self.warn_of_rows(file, column, "parts that were joined into one sequence", |row| {
                !is_missing(row) && is_joined(row)
            });
            self.warn_of_rows(file, column, "a word that was read as a pattern", |row| {
                is_sure && is_word(row)
            });
        }
    }

    fn warn_of_rows(
        &self,
        file: &mut PatternFile,
        column: usize,
        what: &str,
        holds: impl Fn(&Row) -> bool,
    ) {
        const SHOWN: usize = 3;
        let rows: Vec<&Row> = self.body.rows.iter().filter(|row| holds(row)).collect();
        let describe = |row: &&Row<'a>| {
            let label = self.name_in(row).or_else(|| row.filled().next()).unwrap_or_default();
            format!("line {} {}", row.line, quoted(label.as_bytes()))
        };
        if !rows.is_empty() {
            let (count, column) = (counted(rows.len(), "row"), self.body.column(column));
            let examples = listed(rows.iter().map(describe), SHOWN);
            file.warn(format!("{column} has {count} with {what}: {examples}"));
        }
    }
}
