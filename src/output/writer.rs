//! What every kind of output takes.

use serde::{Deserialize, Serialize};

use super::event::{Event, SortKey};
use crate::error::Result;
use crate::job::Summary;

/// The last stage of a run.
pub(crate) trait Writer {
    fn write(&mut self, key: SortKey, event: Event) -> Result<()>;

    /// Completes the output and gives it its name. Without this, no file is left. Takes the summary
    /// of what the writer was given, and returns that of what it wrote.
    fn finish(self: Box<Self>, summary: Summary) -> Result<Summary>;
}

/// What a writer needs besides the events.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct RunInfo {
    pub(crate) files: Vec<String>,
    /// Each pattern's name, and the most swaps that one of its hits can have.
    pub(crate) patterns: Vec<(String, u32)>,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) max_mismatches: u32,
}

fn is_zero(number: &u32) -> bool {
    *number == 0
}
