//! Where a run writes, and what the file's name says about its content.

use std::path::{Path, PathBuf};

use super::task::{Format, Task};
use crate::error::Warning;

/// Where a run writes. Each file appears whole or not at all.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Output {
    /// The file, or `None` for standard output. A name that ends in `.gz` or `.bgz` gets BGZF.
    pub path: Option<PathBuf>,
    /// Whether to put a tabix or CSI index beside BGZF output.
    pub index: bool,
    /// A file for the run's summary and the lengths of its records, as JSON.
    pub stats: Option<PathBuf>,
    /// Files that must not be overwritten, such as those of the patterns. Inputs never are.
    pub protected: Vec<PathBuf>,
}

impl Output {
    /// The format that the file's name asks for: bigBed for `.bb` and `.bigBed`.
    pub fn implied_format(&self) -> Option<Format> {
        self.has_extension(&["bb", "bigbed"]).then_some(Format::BigBed)
    }

    /// A warning if the file's name promises another format than `task` writes.
    pub fn misleading_name(&self, task: Task) -> Option<Warning> {
        let path = self.path.as_deref()?;
        let unpacked = if self.is_bgzf() { Path::new(path.file_stem()?) } else { path };
        let reason = match (unpacked.extension()?.to_ascii_lowercase().to_str()?, task.is_table()) {
            ("tsv" | "csv", false) => {
                "this will be BED, which has no header; for a table, use --format tsv and a .tsv name"
            }
            ("csv", true) => "its cells will be separated by tabs, not commas; name it .tsv",
            ("bed", true) => "this will be a table, not BED; name it .tsv",
            _ => return None,
        };
        Some(Warning::new(path, reason))
    }

    pub(crate) fn is_bgzf(&self) -> bool {
        self.has_extension(&["gz", "bgz"])
    }

    fn has_extension(&self, known: &[&str]) -> bool {
        let extension = self.path.as_deref().and_then(Path::extension);
        extension.is_some_and(|extension| {
            known.iter().any(|known| extension.eq_ignore_ascii_case(known))
        })
    }
}
