//! Chooses the last stage of a run: a part for a shard, and otherwise the output itself.

use std::sync::mpsc::Sender;

use crate::best::Rivalry;
use crate::error::{Result, Warning};
use crate::job::{Job, Task};
use crate::options::Options;
use crate::output::{self, RunInfo, Writer, file_label};
use crate::pattern::Patterns;
use crate::shard::{PartWriter, Partition, fingerprint};
use crate::stages;

pub(super) fn open(
    patterns: &Patterns,
    options: &Options,
    job: &Job,
    partition: &Partition,
    warnings: Sender<Warning>,
) -> Result<Box<dyn Writer>> {
    let run_info = run_info(patterns, options, job);
    let rivalry = Rivalry::new(options.best, patterns.len());
    let Some(shard) = job.shard else {
        return stages::open(&job.output, job.task, rivalry, |file| {
            output::open(file, &job.output, job.task, run_info, warnings)
        });
    };
    // A shard may see only some of a record, so it leaves such choices to the merge.
    let own_rivalry = rivalry.filter(|rivalry| !rivalry.is_within_records());
    stages::open(&job.output, job.task, own_rivalry, |file| {
        let fingerprint = fingerprint(patterns, options, job.task, partition);
        Ok(Box::new(PartWriter::new(file, shard, fingerprint, job.task, rivalry, run_info)?))
    })
}

fn run_info(patterns: &Patterns, options: &Options, job: &Job) -> RunInfo {
    let mut run_info =
        RunInfo { max_mismatches: options.max_mismatches as u32, ..RunInfo::default() };
    if let Task::Count(_) = job.task {
        let most_swaps =
            |letters| options.rules().most_swaps(options.window_length(letters)) as u32;
        run_info.files = job.inputs.iter().map(|path| file_label(path)).collect();
        run_info.patterns = patterns
            .iter()
            .map(|(name, letters)| (name.into(), most_swaps(letters.len())))
            .collect();
    }
    run_info
}
