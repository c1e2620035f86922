//! From hits to files. Workers turn hits into [`Event`]s, and one [`Writer`] takes them in order.

#[cfg(feature = "bigbed")]
mod bigbed;
mod checks;
mod columns;
mod counts;
mod event;
mod file;
mod frames;
mod identity;
mod index;
mod line;
mod listing;
mod names;
mod quoting;
mod rows;
mod scratch;
mod stats;
mod stored_rows;
mod text;
mod varint;
mod writer;

pub(crate) use checks::{check_format, check_paths};
pub(crate) use columns::RowFormatter;
pub(crate) use event::{Event, RecordHits, SortKey};
pub(crate) use file::OutputFile;
pub use file::discard_unfinished_files;
pub(crate) use frames::{END_FRAME_BYTES, Frame, FrameWriter};
pub(crate) use identity::{is_one_output, refuse_to_overwrite};
pub(crate) use scratch::ScratchFolder;
pub(crate) use stats::Stats;
pub(crate) use writer::{RunInfo, Writer};
#[cfg(feature = "report")]
pub(crate) use {
    columns::{COLOURS, colour_class, tsv_header},
    quoting::unquote,
    stats::read_lengths,
};

use std::path::Path;
use std::sync::mpsc::Sender;

use crate::error::{Result, Warning};
use crate::job::{Output, Task};
use counts::Counts;
use listing::Listing;
use names::NameCheck;
use text::TextFile;

/// A path as a cell of a table.
pub(crate) fn file_label(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "_")
}

/// The writer of `task`'s format. It sends what other programs would misread to `warnings`.
pub(crate) fn open(
    file: OutputFile,
    output: &Output,
    task: Task,
    run_info: RunInfo,
    warnings: Sender<Warning>,
) -> Result<Box<dyn Writer>> {
    if let Some(warning) = output.misleading_name(task) {
        drop(warnings.send(warning));
    }
    let names = NameCheck::new(task, file.label(), warnings);
    let shows_mismatches = run_info.max_mismatches > 0;
    Ok(match task {
        #[cfg(feature = "bigbed")]
        Task::Scan(crate::job::Format::BigBed) => {
            Box::new(bigbed::BigBed::new(file, shows_mismatches, names)?)
        }
        Task::Scan(format) => {
            let text = TextFile::new(file, output, task);
            Box::new(Listing::new(text, names, format, shows_mismatches, output.index)?)
        }
        Task::Count(counting) => {
            Box::new(Counts::new(TextFile::new(file, output, task), names, counting, run_info))
        }
    })
}
