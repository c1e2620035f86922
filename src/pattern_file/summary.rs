//! What was read from a file of patterns.

use std::fmt;
use std::path::{Path, PathBuf};

use super::batch::Batch;
use crate::error::{Error, Result, Warning, quoted};

/// What was read from a file of patterns. It displays as one line, without its warnings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatternFile {
    /// The file.
    pub path: PathBuf,
    /// The sheet, if the file is a workbook.
    pub sheet: Option<String>,
    /// The patterns that the batch gained.
    pub patterns: usize,
    /// The patterns that the batch had already, with the same name and sequence.
    pub repeats: usize,
    /// The columns of sequences. FASTA and FASTQ have none.
    pub sequence_columns: Vec<Column>,
    /// The column of names. In a table without one, each pattern is named by itself.
    pub name_column: Option<Column>,
    /// The line of a table's header.
    pub header_line: Option<u64>,
    /// The rows with some text, the header aside, that gave no pattern: titles, comments, other
    /// sections and missing values.
    pub rows_left_out: usize,
    /// What was odd about the file.
    pub warnings: Vec<Warning>,
}

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// Its number, counted from 1.
    pub number: usize,
    /// Its header.
    pub header: Option<String>,
}

impl PatternFile {
    pub(super) fn new(path: &Path) -> Self {
        Self { path: path.into(), ..Self::default() }
    }

    /// Adds a pattern to the batch, and counts it.
    pub(super) fn add(
        &mut self,
        patterns: &mut dyn Batch,
        name: &str,
        sequence: &str,
        line: Option<u64>,
    ) -> Result<()> {
        match patterns.add(name, sequence).map_err(|error| self.error(line, error))? {
            true => self.patterns += 1,
            false => self.repeats += 1,
        }
        Ok(())
    }

    pub(super) fn warn(&mut self, reason: impl fmt::Display) {
        self.warnings.push(Warning::new(&self.path, self.in_sheet(reason)));
    }

    pub(super) fn error(&self, line: Option<u64>, reason: impl fmt::Display) -> Error {
        Error::content(&self.path, line, self.in_sheet(reason))
    }

    fn in_sheet(&self, text: impl fmt::Display) -> String {
        match &self.sheet {
            Some(sheet) => format!("sheet {}: {text}", quoted(sheet.as_bytes())),
            None => text.to_string(),
        }
    }
}

impl fmt::Display for PatternFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.in_sheet(counted(self.patterns, "pattern")))?;
        for (index, column) in self.sequence_columns.iter().enumerate() {
            write!(f, " {} {column}", if index == 0 { "from" } else { "and" })?;
        }
        match &self.name_column {
            Some(column) => write!(f, ", named by {column}")?,
            None if !self.sequence_columns.is_empty() => write!(f, ", named by sequence")?,
            None => {}
        }
        if let Some(line) = self.header_line {
            write!(f, "; header on line {line}")?;
        }
        if self.rows_left_out > 0 {
            write!(f, "; {} left out", counted(self.rows_left_out, "row"))?;
        }
        if self.repeats > 0 {
            write!(f, "; {} dropped", counted(self.repeats, "repeat"))?;
        }
        Ok(())
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "column {}", self.number)?;
        self.header.iter().try_for_each(|header| write!(f, " {}", quoted(header.as_bytes())))
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few items, for a message.
pub(super) fn listed(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(most).collect::<Vec<_>>().join(", ");
    if items.next().is_some() { shown + ", ..." } else { shown }
}
