//! Submits what a run folder still lacks: arrays for its missing shards, and a merge.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::folder::{self, Array, RunFolder};
use super::limits::Limits;
use super::queue::Queue;
use super::scripts::{self, Scripts};
use super::slurm::{self, JobId};
use crate::cli::args::SubmitArgs;
use crate::cli::console::{print, say};
use crate::cli::failure::{Failure, Result};
use crate::cli::wording::plural;

pub struct Submission<'a> {
    pub args: &'a SubmitArgs,
    pub folder: RunFolder,
    pub scripts: Scripts,
}

impl Submission<'_> {
    pub fn submit(mut self, output: &Path) -> Result {
        // The queue comes first: a task that ends meanwhile has by then written its part.
        let (queued, queued_merge) = self.still_queued()?;
        let missing: Vec<usize> = (1..=self.args.shards)
            .filter(|&shard| !queued.contains(&shard) && !self.folder.has_part(shard))
            .collect();

        let is_same_merge =
            missing.is_empty() && self.folder.holds(folder::MERGE_SCRIPT, &self.scripts.merge);
        if is_same_merge && queued_merge.is_some() {
            say(format_args!(
                "nothing to submit: the merge and {} are queued",
                plural(queued.len() as u64, "shard")
            ));
            return Ok(());
        }
        if is_same_merge && self.folder.path(folder::MERGED_MARK).exists() && output.exists() {
            say(format_args!("nothing to submit: the run is finished, see {}", output.display()));
            return Ok(());
        }

        let limits = Limits::of_cluster(&self.args.sbatch);
        limits.check(missing.len(), queued.len()).map_err(Failure::Other)?;
        self.write_scripts()?;
        if let Some(merge) = queued_merge.filter(|_| !self.args.dry_run) {
            slurm::cancel(&merge)?;
        }
        self.submit_jobs(&missing, limits.largest_task_id).map_err(|failure| {
            let advice = "once that is put right, the same command submits what is missing";
            Failure::Other(format!("{failure}; {advice}"))
        })?;

        let done = self.args.shards - missing.len() - queued.len();
        say(format_args!(
            "{} {} and a merge ({done} done, {} already queued); the result will be {}",
            if self.args.dry_run { "would submit" } else { "submitted" },
            plural(missing.len() as u64, "shard"),
            queued.len(),
            output.display()
        ));
        Ok(())
    }

    /// The shards and the merge that are in the queue. The state forgets all other jobs.
    fn still_queued(&mut self) -> Result<(BTreeSet<usize>, Option<JobId>)> {
        let shard_script = self.folder.path(folder::SHARD_SCRIPT);
        let merge_script = self.folder.path(folder::MERGE_SCRIPT);
        let state = &mut self.folder.state;
        let queue = Queue::of(state.arrays.iter().map(|array| &array.job).chain(&state.merge))?;
        let mut shards = BTreeSet::new();
        state.arrays.retain(|array| {
            let tasks = queue.tasks(&array.job, &shard_script);
            shards.extend(tasks.iter().map(|task| array.offset + task));
            !tasks.is_empty()
        });
        Ok((shards, state.merge.take().filter(|merge| queue.has(merge, &merge_script))))
    }

    fn submit_jobs(&mut self, shards: &[usize], largest_task_id: usize) -> Result {
        // An older array may hold a task that failed, so `afterok` on it could never be met. If
        // another of its tasks fails too, the merge says which part is missing.
        let older = self.folder.state.arrays.iter();
        let mut conditions: Vec<String> =
            older.map(|array| format!("afterany:{}", array.job.id)).collect();
        for (offset, tasks) in arrays(shards, largest_task_id) {
            let job = self.submit_array(offset, &tasks)?;
            conditions.push(format!("afterok:{}", job.id));
            self.folder.state.arrays.push(Array { job, offset });
            self.folder.save()?;
        }
        self.folder.state.merge = Some(self.submit_merge(&conditions)?);
        self.folder.save()
    }

    fn write_scripts(&self) -> Result {
        for (name, script) in [
            (folder::SHARD_SCRIPT, &self.scripts.shard),
            (folder::MERGE_SCRIPT, &self.scripts.merge),
        ] {
            if self.args.dry_run {
                print(format!("# {name}\n{script}\n"))?;
            }
            self.folder.write(name, script)?;
        }
        self.folder.remove(folder::MERGED_MARK)
    }

    fn submit_array(&self, offset: usize, tasks: &[usize]) -> Result<JobId> {
        let mut options =
            vec![format!("--array={}", ranges(tasks)), self.log_option("shard-%A_%a.log")?];
        options
            .extend(self.args.cpus_per_task.iter().map(|cpus| format!("--cpus-per-task={cpus}")));
        self.sbatch("swapscan", options, folder::SHARD_SCRIPT, Some(offset))
    }

    fn submit_merge(&self, conditions: &[String]) -> Result<JobId> {
        let mut options = vec![self.log_option("merge-%j.log")?];
        if !conditions.is_empty() {
            // Otherwise a failed task would leave the merge in the queue for ever.
            options.extend([
                format!("--dependency={}", conditions.join(",")),
                "--kill-on-invalid-dep=yes".into(),
            ]);
        }
        self.sbatch("swapscan-merge", options, folder::MERGE_SCRIPT, None)
    }

    /// Slurm expands `%` anywhere in a log's path, even in the working folder.
    fn log_option(&self, name_pattern: &str) -> Result<String> {
        let logs = scripts::text(&self.folder.path(folder::LOGS))?.replace('%', "%%");
        Ok(format!("--output={logs}/{name_pattern}"))
    }

    fn sbatch(
        &self,
        name: &str,
        options: Vec<String>,
        script: &str,
        offset: Option<usize>,
    ) -> Result<JobId> {
        let SubmitArgs { partition, account, time, mem, sbatch, dry_run, .. } = self.args;
        let named = [("partition", partition), ("account", account), ("time", time), ("mem", mem)];
        let mut words = vec!["--parsable".into(), format!("--job-name={name}")];
        words.extend(
            named
                .iter()
                .filter_map(|(option, value)| Some(format!("--{option}={}", value.as_ref()?))),
        );
        words.extend(sbatch.iter().cloned());
        // Ours come last, and so win.
        words.extend(options);
        // An id in a dependency means another job on another cluster, so the run stays on one.
        words.extend(self.folder.state.arrays.first().and_then(|array| array.job.cluster_option()));
        words.push(format!("--chdir={}", scripts::text(&self.folder.root)?));
        words.push(scripts::text(&self.folder.path(script))?.into());
        words.extend(offset.map(|offset| offset.to_string()));
        if !dry_run {
            return slurm::sbatch(&words);
        }
        print(format!("sbatch {}\n", scripts::quoted(words.iter().map(String::as_str))?))?;
        Ok(JobId { id: "ARRAY_JOB_ID".into(), cluster: None })
    }
}

/// Groups shards into arrays whose task ids, from 1 to `largest`, count from an offset.
fn arrays(shards: &[usize], largest: usize) -> BTreeMap<usize, Vec<usize>> {
    let mut arrays: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for shard in shards {
        let offset = (shard - 1) / largest * largest;
        arrays.entry(offset).or_default().push(shard - offset);
    }
    arrays
}

/// Ascending numbers as sbatch takes them: `1-3,7`.
fn ranges(numbers: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_beyond_the_largest_task_id_go_into_more_arrays() {
        let arrays = arrays(&[1, 2, 3, 1000, 1001, 1002, 2500], 1000);
        let arrays: Vec<_> =
            arrays.iter().map(|(offset, tasks)| (*offset, ranges(tasks))).collect();
        assert_eq!(arrays, [(0, "1-3,1000".into()), (1000, "1-2".into()), (2000, "500".into())]);
    }
}
