//! One HTML page about a table of hits.
//!
//! ```text
//! rows, lengths -> tally (bounded) -> page (what is shown) -> page.html
//! ```

mod density;
mod drawing;
mod edits;
mod lengths;
mod lines;
mod page;
mod pattern;
mod rows;
mod tally;

use std::path::PathBuf;

use crate::error::{Result, Warning, quoted};
use crate::input::{self, Reading};
use crate::output::{OutputFile, refuse_to_overwrite};
use lengths::Lengths;
use tally::Tally;

/// A self-contained HTML page with plots, a table of patterns and drawings of chosen hits.
///
/// However many hits there are, the page takes a few megabytes, and says what it leaves out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Hits in [`Format::Tsv`](crate::Format::Tsv), compressed or not. `-` is standard input.
    pub hits: PathBuf,
    /// Files with the true lengths of the sequences: `.fai` indexes, or a run's
    /// [statistics](crate::Output::stats). Without a length, a plot ends at its last hit.
    pub lengths: Vec<PathBuf>,
    /// The page's heading. Default: the name of the file of hits.
    pub title: Option<String>,
    /// The page, or `None` for standard output. It appears whole or not at all.
    pub output: Option<PathBuf>,
}

impl Report {
    /// A report on `hits` that goes to standard output.
    pub fn new(hits: impl Into<PathBuf>) -> Self {
        Self { hits: hits.into(), lengths: Vec::new(), title: None, output: None }
    }

    /// Reads the hits and writes the page. Returns what was odd about the files.
    ///
    /// # Errors
    ///
    /// If a file is missing or malformed, or the page cannot be written.
    pub fn write(&self) -> Result<Vec<Warning>> {
        refuse_to_overwrite(self.output.as_deref(), self.lengths.iter().chain([&self.hits]))?;
        let mut file = OutputFile::create(self.output.as_deref())?;
        let reading = Reading::new(1);
        let mut lengths = Lengths::default();
        for path in &self.lengths {
            lengths.read(reading.open(path)?, input::label(path))?;
        }
        let mut tally = Tally::new(lengths);
        let label = input::label(&self.hits);
        rows::for_each(reading.open(&self.hits)?, label, |row| tally.add(row))?;
        if let Some(name) = &tally.longer_than_given {
            let name = quoted(name.as_bytes());
            let doubt = "are the lengths those of another genome?";
            reading.warn(label, format!("{name} has a hit beyond its given length; {doubt}"));
        }

        let file_name = label.file_name().unwrap_or_default().to_string_lossy();
        file.put(page::render(self.title.as_deref().unwrap_or(&file_name), &tally).as_bytes())?;
        file.commit()?;
        Ok(reading.take_warnings())
    }
}
