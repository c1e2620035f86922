//! The stages that events pass on their way to a file. A run and a merge build the same ones, which
//! is why they write the same bytes.

use crate::best::{Rivalry, Selector};
use crate::error::Result;
use crate::job::{Output, Task};
use crate::output::{OutputFile, ScratchFolder, Stats, Writer};

/// The choice of the best hits, then the statistics, then what `last_stage` makes of the file.
pub(crate) fn open(
    output: &Output,
    task: Task,
    rivalry: Option<Rivalry>,
    last_stage: impl FnOnce(OutputFile) -> Result<Box<dyn Writer>>,
) -> Result<Box<dyn Writer>> {
    let file = OutputFile::create(output.path.as_deref())?;
    let scratch = ScratchFolder::beside(&file);
    let writer = Stats::around(last_stage(file)?, output.stats.as_deref())?;
    Ok(Selector::around(writer, rivalry, task.format(), scratch))
}
