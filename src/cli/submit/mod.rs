//! `submit`: a Slurm array of shards, and a merge that waits for it.

mod folder;
mod scripts;
mod slurm;

use std::collections::BTreeMap;
use std::path::Path;

use clap::CommandFactory;
use swapscan::{Format, Job, Shard, Task};

use super::args::{Cli, SubmitArgs};
use super::progress::plural;
use super::search::Prepared;
use super::{Failure, Result, print, say};
use folder::{Array, RunFolder};
use scripts::Scripts;
use slurm::{JobId, Queue};

pub fn run(args: &SubmitArgs) -> Result {
    let words = ["swapscan"].into_iter().chain(args.command.iter().map(String::as_str));
    let matches = Cli::command().try_get_matches_from(words)?;
    let Prepared { scanner, mut job, .. } = Prepared::new(&matches)?;
    check_repeatable(&job)?;
    let root = std::path::absolute(&args.run_dir).map_err(Failure::at(&args.run_dir))?;
    if scripts::text(&root)?.contains('\\') {
        let reason = "Slurm cannot write logs below a path with a backslash; choose another folder";
        return Err(Failure::Usage(format!("{}: {reason}", root.display())));
    }
    job.output.path.get_or_insert_with(|| root.join(default_output(&job.task, job.output.index)));

    // Both the whole job and its shards must be valid, and it is better to know that now.
    scanner.fingerprint(&job)?;
    let mut shard = Job::new(&job.inputs, job.task);
    shard.shard = Some(Shard::new(1, args.shards)?);
    let fingerprint = scanner.fingerprint(&shard)?;

    let scripts = Scripts::new(&matches, &job, args.shards, &root)?;
    let folder = RunFolder::open(&root, fingerprint, args, !args.dry_run)?;
    for path in job.output.path.iter().chain(&job.output.stats).filter(|_| !args.dry_run) {
        let parent =
            path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
        parent.read_dir().map_err(Failure::at(parent))?;
    }
    Submission { args, folder, scripts }.submit(job.output.path.as_deref().unwrap_or(&root))
}

fn check_repeatable(job: &Job) -> Result {
    if job.shard.is_some() {
        return Err(Failure::Usage("submit sets --shard for each task; leave it out".into()));
    }
    let is_stream = |path: &&std::path::PathBuf| {
        *path == Path::new("-")
            || path.starts_with("/dev/fd")
            || path.exists() && !path.is_file() && !path.is_dir()
    };
    match job.inputs.iter().chain(&job.output.protected).find(is_stream) {
        Some(path) => Err(Failure::Usage(format!(
            "tasks can read only files, and {} is a stream",
            path.display()
        ))),
        None => Ok(()),
    }
}

fn default_output(task: &Task, index: bool) -> String {
    let name = match task {
        Task::Scan(Format::Tsv) => "hits.tsv",
        Task::Scan(Format::BigBed) => "hits.bb",
        Task::Scan(_) => "hits.bed",
        _ => "counts.tsv",
    };
    format!("{name}{}", if index { ".gz" } else { "" })
}

struct Submission<'a> {
    args: &'a SubmitArgs,
    folder: RunFolder,
    scripts: Scripts,
}

impl Submission<'_> {
    fn submit(mut self, output: &Path) -> Result {
        // The queue comes first: a task that ends meanwhile has by then written its part.
        let state = &mut self.folder.state;
        let queue = Queue::of(state.arrays.iter().map(|array| &array.job).chain(&state.merge))?;
        state.arrays.retain(|array| queue.tasks(&array.job).next().is_some());
        let queued_merge = state.merge.take().filter(|merge| queue.has(merge));
        let queued: std::collections::BTreeSet<usize> = state
            .arrays
            .iter()
            .flat_map(|array| queue.tasks(&array.job).map(|task| array.offset + task))
            .collect();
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

        self.write_scripts()?;
        if let Some(merge) = queued_merge.filter(|_| !self.args.dry_run) {
            slurm::cancel(&merge)?;
        }
        // An older array may hold a task that failed, so `afterok` on it could never be met. If
        // another of its tasks fails too, the merge says which part is missing.
        let older = self.folder.state.arrays.iter();
        let mut conditions: Vec<String> =
            older.map(|array| format!("afterany:{}", array.job.id)).collect();
        for (offset, tasks) in arrays(&missing, slurm::largest_task_id()) {
            let job = self.submit_array(offset, &tasks)?;
            conditions.push(format!("afterok:{}", job.id));
            self.folder.state.arrays.push(Array { job, offset });
            self.folder.save()?;
        }
        self.folder.state.merge = Some(self.submit_merge(&conditions)?);
        self.folder.save()?;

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
