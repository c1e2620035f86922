//! Chooses the last stage of a run: a part for a shard, and otherwise the output itself.

use std::sync::mpsc::Sender;

use crate::error::{Result, Warning};
use crate::job::{Job, Task};
use crate::options::Options;
use crate::output::{self, Labels, Stats, Writer, file_label};
use crate::pattern::Patterns;
use crate::shard::{PartWriter, Partition, fingerprint};

pub(super) fn open(
    patterns: &Patterns,
    options: &Options,
    job: &Job,
    partition: &Partition,
    warnings: Sender<Warning>,
) -> Result<Box<dyn Writer>> {
    let labels = labels(patterns, options, job);
    let writer = match job.shard {
        Some(shard) => {
            let path = job.output.path.as_deref();
            let fingerprint = fingerprint(patterns, options, job.task, partition);
            Box::new(PartWriter::create(path, shard, fingerprint, job.task, labels)?)
        }
        None => output::writer(&job.output, job.task, labels, warnings)?,
    };
    Stats::around(writer, job.output.stats.as_deref())
}

fn labels(patterns: &Patterns, options: &Options, job: &Job) -> Labels {
    let mut labels = Labels { max_mismatches: options.max_mismatches as u32, ..Labels::default() };
    if let Task::Count(_) = job.task {
        let most_swaps =
            |letters| options.rules().most_swaps(options.window_length(letters)) as u32;
        labels.files = job.inputs.iter().map(|path| file_label(path)).collect();
        labels.patterns = patterns
            .iter()
            .map(|(name, letters)| (name.into(), most_swaps(letters.len())))
            .collect();
    }
    labels
}
