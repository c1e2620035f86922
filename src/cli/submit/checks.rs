//! What would go wrong only once the jobs run, and is better refused now.

use std::path::{Path, PathBuf};

use clap::ArgMatches;
use swapscan::{Job, Output};

use super::scripts;
use crate::cli::failure::{Failure, Result};
use crate::path_rules::{folder_of, is_standard_stream, link_chain};

pub fn run_folder(root: &Path) -> Result {
    let reason = match scripts::text(root)? {
        path if path.contains('\\') => "Slurm cannot write logs below a path with a backslash",
        path if path.contains('\n') => "squeue cannot list jobs from a path with a line break",
        _ => return Ok(()),
    };
    Err(Failure::Usage(format!("{}: {reason}; choose another folder", root.display())))
}

pub fn sbatch_options(options: &[String]) -> Result {
    if options.iter().any(|option| option.starts_with("--array") || option.starts_with("-a")) {
        return Err(Failure::Usage("submit sets sbatch's --array itself; leave it out".into()));
    }
    Ok(())
}

/// Checks the value of every option that takes a path, whichever options there are.
pub fn typed_paths(matches: &ArgMatches) -> Result {
    let Some((_, matches)) = matches.subcommand() else {
        return Ok(());
    };
    for id in matches.ids().map(clap::Id::as_str) {
        for path in matches.try_get_many::<PathBuf>(id).into_iter().flatten().flatten() {
            if scripts::MERGE_OPTIONS.contains(&id) { writable(path)? } else { rereadable(path)? }
        }
    }
    Ok(())
}

/// Checks what was not typed as a path: the lines of a list, and standard input by default.
pub fn job(job: &Job) -> Result {
    if job.shard.is_some() {
        return Err(Failure::Usage("submit sets --shard for each task; leave it out".into()));
    }
    job.inputs.iter().try_for_each(|path| rereadable(path))
}

pub fn output_folders(output: &Output) -> Result {
    for folder in output.path.iter().chain(&output.stats).map(|path| folder_of(path)) {
        folder.read_dir().map_err(Failure::at(folder))?;
    }
    Ok(())
}

fn rereadable(path: &Path) -> Result {
    let is_pipe_or_device = path.metadata().is_ok_and(|about| !about.is_file() && !about.is_dir());
    if is_pipe_or_device || is_descriptor(path) {
        let path = path.display();
        return Err(Failure::Usage(format!(
            "{path} is a stream, which the jobs could not read again; save it to a file"
        )));
    }
    Ok(())
}

fn writable(path: &Path) -> Result {
    if is_descriptor(path) {
        let path = path.display();
        return Err(Failure::Usage(format!(
            "{path} is a stream, which is gone by the time of the merge; name a file"
        )));
    }
    Ok(())
}

/// Whether the path leads through an open descriptor, as `/dev/stdin` does. Even if a file is behind
/// it here, it is something else in a job.
fn is_descriptor(path: &Path) -> bool {
    let holds_descriptors =
        |folder: PathBuf| folder.starts_with("/proc") || folder == Path::new("/dev/fd");
    is_standard_stream(path)
        || link_chain(path).any(|link| folder_of(&link).canonicalize().is_ok_and(holds_descriptors))
}
