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
    let labels = match job.task {
        Task::Count(_) => count_labels(patterns, options, job),
        Task::Scan(_) => Labels::default(),
    };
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

fn count_labels(patterns: &Patterns, options: &Options, job: &Job) -> Labels {
    let most_swaps = |sequence: &str| options.max_swaps.min(sequence.len() / 2) as u32;
    Labels {
        files: job.inputs.iter().map(|path| file_label(path)).collect(),
        patterns: patterns
            .iter()
            .map(|(name, sequence)| (name.into(), most_swaps(sequence)))
            .collect(),
    }
}
