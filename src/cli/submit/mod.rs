//! `submit`: a Slurm array of shards, and a merge that waits for it.

mod checks;
mod folder;
mod limits;
mod queue;
mod scripts;
mod slurm;
mod submission;

use std::ffi::OsString;

use clap::CommandFactory;
use swapscan::{Format, Job, Shard, Task};

use super::args::{Cli, SubmitArgs};
use super::console::warn;
use super::failure::{Failure, Result};
use super::search::Prepared;
use folder::RunFolder;
use scripts::Scripts;
use submission::Submission;

pub fn run(args: &SubmitArgs, program: Option<&[OsString]>) -> Result {
    let words = ["swapscan"].into_iter().chain(args.command.iter().map(String::as_str));
    let matches = Cli::command().try_get_matches_from(words)?;
    let root = std::path::absolute(&args.run_dir).map_err(Failure::at(&args.run_dir))?;
    checks::run_folder(&root)?;
    checks::sbatch_options(&args.sbatch)?;
    // Reading the patterns would use up a pipe, or wait for one.
    checks::typed_paths(&matches)?;
    let Prepared { scanner, mut job, .. } = Prepared::new(&matches)?;
    checks::job(&job)?;
    let default = root.join(default_output(job.task, job.output.index));
    let output = job.output.path.get_or_insert(default).clone();

    // Both the whole job and its shards must be valid, and it is better to know that now.
    scanner.fingerprint(&job)?;
    let mut shard = Job::new(&job.inputs, job.task);
    shard.shard = Some(Shard::new(1, args.shards)?);
    let fingerprint = scanner.fingerprint(&shard)?;
    job.output.misleading_name(job.task).iter().for_each(warn);

    let scripts = Scripts::new(program, &matches, &job, args.shards, &root, &fingerprint)?;
    let folder = RunFolder::open(&root, fingerprint, args, !args.dry_run)?;
    if !args.dry_run {
        checks::output_folders(&job.output)?;
    }
    Submission { args, folder, scripts }.submit(&output)
}

fn default_output(task: Task, index: bool) -> String {
    let name = match task {
        Task::Scan(Format::Tsv) => "hits.tsv",
        Task::Scan(Format::BigBed) => "hits.bb",
        Task::Scan(_) => "hits.bed",
        _ => "counts.tsv",
    };
    format!("{name}{}", if index { ".gz" } else { "" })
}
