//! Reads a batch of patterns from FASTA, FASTQ, a list, a table or a workbook.
//!
//! ```text
//! file -> records (FASTA, FASTQ) ---------------> patterns
//!      -> text (separators) -.
//!      -> workbook (sheets) -+-> cells -> table -> patterns
//! ```

mod batch;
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

pub(crate) use batch::Batch;
pub use columns::Columns;
pub use summary::{Column, PatternFile};

use std::path::Path;

use crate::error::{Error, Result};
use crate::input::{self, Lookahead, Reading, Stream};

pub(crate) fn read(
    path: &Path,
    columns: &Columns,
    patterns: &mut dyn Batch,
) -> Result<PatternFile> {
    read_stream(input::open_raw(path)?, input::label(path), columns, patterns)
}

fn read_stream(
    raw: Stream,
    path: &Path,
    columns: &Columns,
    patterns: &mut dyn Batch,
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
    patterns: &mut dyn Batch,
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
