//! From hits to files. Workers turn hits into [`Event`]s, and one [`Writer`] takes them in order.

#[cfg(feature = "bigbed")]
mod bigbed;
mod counts;
mod file;
mod index;
mod rows;
mod stats;
mod text;

pub use file::discard_unfinished_files;
pub(crate) use file::{OutputFile, refuse_to_overwrite};
pub(crate) use rows::RowWriter;
pub(crate) use stats::Stats;
#[cfg(feature = "report")]
pub(crate) use {
    rows::{COLOURS, TSV_HEADER, colour_class},
    stats::read_lengths,
};

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::job::{Format, Output, Task};

/// What a worker has to say about a chunk, and what a shard stores.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// Whole lines of a scan's output.
    Rows(Vec<u8>),
    /// Hits to add to a count. Shuffled patterns are numbered after the real ones.
    Count { pattern: u32, swaps: u32, hits: u64 },
    /// The rows and counts since the last of these belong to this record.
    RecordEnd { name: Vec<u8>, length: u64 },
}

/// Where events come from. The output is in this order, however the work was shared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub(crate) file: u32,
    /// The order of the pieces of a file that several shards share.
    pub(crate) turn: u64,
}

/// The last stage of a run.
pub(crate) trait Writer {
    fn write(&mut self, place: Place, event: Event) -> Result<()>;

    /// Completes the output and gives it its name. Without this, no file is left.
    fn finish(self: Box<Self>, summary: crate::job::Summary) -> Result<()>;
}

/// What a table of counts needs besides the events.
#[derive(Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Labels {
    pub(crate) files: Vec<String>,
    /// Each pattern's name, and the most swaps that one of its hits can have.
    pub(crate) patterns: Vec<(String, u32)>,
}

/// A path as a cell of a table.
pub(crate) fn file_label(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "_")
}

impl Output {
    /// The format that the file's name asks for: bigBed for `.bb` and `.bigBed`.
    pub fn implied_format(&self) -> Option<Format> {
        self.has_extension(&["bb", "bigbed"]).then_some(Format::BigBed)
    }

    fn is_bgzf(&self) -> bool {
        self.has_extension(&["gz", "bgz"])
    }

    fn has_extension(&self, known: &[&str]) -> bool {
        let extension = self.path.as_deref().and_then(Path::extension);
        extension.is_some_and(|extension| {
            known.iter().any(|known| extension.eq_ignore_ascii_case(known))
        })
    }

    /// Refuses a name or an index that does not suit the task.
    pub(crate) fn check_format(&self, task: Task) -> Result<()> {
        let is_bigbed = task == Task::Scan(Format::BigBed);
        let reason = if is_bigbed && cfg!(not(feature = "bigbed")) {
            "bigBed needs swapscan's `bigbed` feature"
        } else if self.implied_format().is_some() && !is_bigbed {
            "the output's name says bigBed, but its format is another; rename it, or scan with --format bigbed"
        } else if is_bigbed && (self.is_bgzf() || self.index) {
            "bigBed has its own compression and index; name it .bb and drop --index"
        } else if self.index && matches!(task, Task::Count(_)) {
            "counts have no positions to index; drop --index"
        } else if self.index && !self.is_bgzf() {
            "--index needs BGZF output; give -o a name that ends in .gz"
        } else {
            return Ok(());
        };
        Err(Error::options(reason))
    }

    /// Refuses to write over anything that the run reads, or two things to one file.
    pub(crate) fn check_paths(&self, inputs: &[PathBuf]) -> Result<()> {
        let read = || inputs.iter().chain(&self.protected);
        refuse_to_overwrite(self.path.as_deref(), read())?;
        let indexes = self.path.iter().filter(|_| self.index).flat_map(|path| index::paths(path));
        for path in indexes.chain(self.stats.clone()) {
            refuse_to_overwrite(Some(&path), read())?;
        }
        match (&self.path, &self.stats) {
            (Some(path), Some(stats)) if file::is_one_file(path, stats) => {
                Err(Error::options("the output and the statistics need different files"))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn writer(&self, task: Task, labels: Labels) -> Result<Box<dyn Writer>> {
        let file = OutputFile::create(self.path.as_deref())?;
        Ok(match task {
            #[cfg(feature = "bigbed")]
            Task::Scan(Format::BigBed) => Box::new(bigbed::BigBed::new(file)?),
            Task::Scan(format) => Box::new(text::Text::for_rows(file, self, format)?),
            Task::Count(counting) => {
                Box::new(counts::Counts::new(text::Text::new(file, self), counting, labels))
            }
        })
    }
}
