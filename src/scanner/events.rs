//! Which events the writer of a job needs from the workers.

use std::sync::Arc;

use crate::best::Rivalry;
use crate::job::{Format, GroupBy, Job, Task};
use crate::options::Options;
use crate::output::{RowFormatter, file_label};
use crate::pattern::Patterns;
use crate::pipeline::{HitsAs, RecordEnds};

pub(super) fn hits_as(patterns: &Arc<Patterns>, options: &Options, job: &Job) -> HitsAs {
    let formatter = |format| RowFormatter {
        format,
        shows_mismatches: options.max_mismatches > 0,
        files: job.inputs.iter().map(|path| file_label(path)).collect(),
        patterns: Arc::clone(patterns),
    };
    match job.task {
        task if options.best.is_some() => HitsAs::Hits(task.format().map(formatter)),
        Task::Scan(format) => HitsAs::Rows(formatter(format)),
        Task::Count(counting) => HitsAs::Counts(counting),
    }
}

pub(super) fn record_ends(job: &Job, rivalry: Option<Rivalry>) -> RecordEnds {
    // A shard cannot know whether its merge will write statistics.
    let needs_lengths = job.shard.is_some()
        || job.output.stats.is_some()
        || job.task.format().is_some_and(Format::has_record_lengths);
    if job.task.group_by() == Some(GroupBy::Record) {
        RecordEnds::All
    } else if needs_lengths {
        RecordEnds::WithHitsOrFasta
    } else {
        record_ends_to_select(rivalry)
    }
}

/// Those that the choice of the best hits needs.
pub(super) fn record_ends_to_select(rivalry: Option<Rivalry>) -> RecordEnds {
    if rivalry.is_some_and(Rivalry::is_within_records) {
        RecordEnds::WithHits
    } else {
        RecordEnds::None
    }
}
