//! Reads a batch of patterns from FASTA, FASTQ, a list, a table or a workbook.
//!
//! ```text
//! file -> records (FASTA, FASTQ) ---------------> patterns
//!      -> text (separators) -.
//!      -> workbook (sheets) -+-> cells -> table -> patterns
//! ```

mod cells;
mod columns;
mod encoding;
mod records;
mod summary;
mod table;
#[cfg(test)]
mod tests;
mod text;
#[cfg(feature = "workbook")]
mod workbook;

pub use columns::Columns;
pub use summary::{Column, PatternFile};

use std::fs::File;
use std::io;
use std::path::Path;

use crate::error::{Error, Result, Warning};
use crate::input::{self, Lookahead, Reading, Stream};
use crate::pattern::Patterns;

impl Patterns {
    /// Like [`PatternFile::read`], but returns only the warnings.
    ///
    /// # Errors
    ///
    /// As [`PatternFile::read`].
    pub fn read(&mut self, path: impl AsRef<Path>, columns: &Columns) -> Result<Vec<Warning>> {
        Ok(PatternFile::read(path, columns, self)?.warnings)
    }
}

impl PatternFile {
    /// Adds the patterns in a file, or on standard input for `-`, to a batch.
    ///
    /// The file is FASTA, FASTQ, one sequence a line or a table, any of which may be compressed.
    /// With the `workbook` feature it may also be an Excel or OpenDocument workbook.
    ///
    /// ```
    /// use swapscan::{Alphabet, Columns, PatternFile, Patterns};
    ///
    /// let mut patterns = Patterns::new(Alphabet::Dna);
    /// let file = PatternFile::read("data/probes.fa", &Columns::default(), &mut patterns)?;
    /// assert_eq!(file.patterns, patterns.len());
    /// # Ok::<(), swapscan::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read or has no patterns, if [`Patterns::push`] refuses one, or if
    /// two columns or sheets could hold the sequences and `columns` does not decide. Patterns
    /// before the fault stay in the batch.
    pub fn read(
        path: impl AsRef<Path>,
        columns: &Columns,
        patterns: &mut Patterns,
    ) -> Result<Self> {
        let path = path.as_ref();
        input::size(path)?;
        let raw: Stream = match input::is_stdin(path) {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(path).map_err(Error::reading(path))?),
        };
        read_stream(raw, input::label(path), columns, patterns)
    }
}

fn read_stream(
    raw: Stream,
    path: &Path,
    columns: &Columns,
    patterns: &mut Patterns,
) -> Result<PatternFile> {
    let mut file = PatternFile::new(path);
    add_patterns(Lookahead::new(raw), columns, patterns, &mut file)?;
    if file.patterns + file.repeats == 0 {
        return Err(file.error(None, "it holds no patterns"));
    }
    if columns.sheet.is_some() && file.sheet.is_none() {
        file.warn("it is no workbook, so --sheet does not apply to it");
    }
    Ok(file)
}

fn add_patterns(
    #[cfg_attr(not(feature = "workbook"), expect(unused_mut))] mut raw: Lookahead,
    columns: &Columns,
    patterns: &mut Patterns,
    file: &mut PatternFile,
) -> Result<()> {
    let (path, alphabet) = (file.path.clone(), patterns.alphabet());
    #[cfg(feature = "workbook")]
    if workbook::is_next(&mut raw).map_err(Error::reading(&path))? {
        let grid = workbook::read(raw, columns.sheet.as_deref(), alphabet, file)?;
        return table::read(&grid, columns, patterns, file);
    }
    let reading = Reading::new(1);
    let mut text = Lookahead::new(reading.decode(raw, &path)?);
    if records::are_next(&mut text).map_err(Error::reading(&path))? {
        records::read(text, patterns, file)?;
    } else {
        table::read(&text::read(text, alphabet, file)?, columns, patterns, file)?;
    }
    file.warnings.extend(reading.take_warnings());
    Ok(())
}
