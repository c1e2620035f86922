//! What is refused before an output is opened.

use std::path::PathBuf;

use super::identity::{is_one_file, refuse_to_overwrite};
use crate::error::{Error, Result};
use crate::job::{Format, Output, Task};

/// Refuses a name or an index that does not suit the task.
pub(crate) fn check_format(output: &Output, task: Task) -> Result<()> {
    let is_bigbed = task == Task::Scan(Format::BigBed);
    let reason = if is_bigbed && cfg!(not(feature = "bigbed")) {
        "bigBed needs swapscan's `bigbed` feature"
    } else if output.implied_format().is_some() && !is_bigbed {
        "the output's name says bigBed, but its format is another; rename it, or scan with --format bigbed"
    } else if is_bigbed && (output.is_bgzf() || output.index) {
        "bigBed has its own compression and index; name it .bb and drop --index"
    } else if output.index && matches!(task, Task::Count(_)) {
        "counts have no positions to index; drop --index"
    } else if output.index && !output.is_bgzf() {
        "--index needs BGZF output; give -o a name that ends in .gz"
    } else {
        return Ok(());
    };
    Err(Error::options(reason))
}

/// Refuses to write over anything that the run reads, or two things to one file.
pub(crate) fn check_paths(output: &Output, inputs: &[PathBuf]) -> Result<()> {
    let read = || inputs.iter().chain(&output.protected);
    refuse_to_overwrite(output.path.as_deref(), read())?;
    if let Some(stats) = &output.stats {
        refuse_to_overwrite(Some(stats), read())?;
    }
    match (&output.path, &output.stats) {
        (Some(path), Some(stats)) if is_one_file(path, stats) => {
            Err(Error::options("the output and the statistics need different files"))
        }
        _ => Ok(()),
    }
}
