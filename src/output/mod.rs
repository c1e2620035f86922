//! From hits to files. Workers turn hits into [`Event`]s, and one [`Writer`] takes them in order.

#[cfg(feature = "bigbed")]
mod bigbed;
mod checks;
mod counts;
mod file;
mod index;
mod names;
mod quoting;
mod rows;
mod scratch;
mod stats;
mod text;

pub(crate) use checks::{check_format, check_paths};
pub use file::discard_unfinished_files;
pub(crate) use file::{OutputFile, is_one_output, refuse_to_overwrite};
pub(crate) use rows::{RowWriter, detail_for};
pub(crate) use scratch::Scratch;
pub(crate) use stats::Stats;
#[cfg(feature = "report")]
pub(crate) use {
    quoting::unquote,
    rows::{COLOURS, colour_class, tsv_header},
    stats::read_lengths,
};

use std::path::Path;
use std::sync::mpsc::Sender;

use crate::error::{Result, Warning};
use crate::job::{Output, Task};

/// What a worker has to say about a chunk, and what a shard stores.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// Whole lines of a scan's output.
    Rows(Vec<u8>),
    /// Hits to add to a count. Shuffled patterns are numbered after the real ones. `edits` is
    /// their swaps, or in a count by mismatches their mismatches.
    Count { pattern: u32, edits: u32, hits: u64 },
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

/// What a writer needs besides the events.
#[derive(Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Labels {
    pub(crate) files: Vec<String>,
    /// Each pattern's name, and the most swaps that one of its hits can have.
    pub(crate) patterns: Vec<(String, u32)>,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) max_mismatches: u32,
}

fn is_zero(number: &u32) -> bool {
    *number == 0
}

/// A path as a cell of a table.
pub(crate) fn file_label(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "_")
}

/// A writer that sends what other programs would misread to `warnings`.
pub(crate) fn writer(
    output: &Output,
    task: Task,
    labels: Labels,
    warnings: Sender<Warning>,
) -> Result<Box<dyn Writer>> {
    let file = OutputFile::create(output.path.as_deref())?;
    if let Some(warning) = output.misleading_name(task) {
        drop(warnings.send(warning));
    }
    let names = names::NameCheck::new(task, file.label(), warnings);
    let shows_mismatches = labels.max_mismatches > 0;
    Ok(match task {
        #[cfg(feature = "bigbed")]
        Task::Scan(crate::job::Format::BigBed) => {
            Box::new(bigbed::BigBed::new(file, shows_mismatches, names)?)
        }
        Task::Scan(format) => {
            Box::new(text::Text::for_rows(file, output, format, shows_mismatches, names)?)
        }
        Task::Count(counting) => {
            let text = text::Text::new(file, output, task, names);
            Box::new(counts::Counts::new(text, counting, labels))
        }
    })
}
