//! The two shell scripts of a run. Everything that the user typed is quoted.

use std::path::Path;

use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory};
use swapscan::{Format, Job, Task};

use super::folder::{MERGED_MARK, PARTS};
use crate::cli::args::Cli;
use crate::cli::{Failure, Result};

pub struct Scripts {
    pub shard: String,
    pub merge: String,
}

impl Scripts {
    pub fn new(matches: &ArgMatches, job: &Job, shards: usize, root: &Path) -> Result<Self> {
        let located =
            |path: std::io::Result<_>| path.map_err(|error| Failure::Other(error.to_string()));
        let (program, directory) =
            (located(std::env::current_exe())?, located(std::env::current_dir())?);
        let start = format!("#!/bin/sh\nset -eu\ncd {}\n", quoted([text(&directory)?])?);
        let (program, parts) = (quoted([text(&program)?])?, quoted([text(&root.join(PARTS))?])?);

        let (options, files) = shard_words(matches, job.task);
        let (options, files) = (
            quoted(options.iter().map(String::as_str))?,
            quoted(files.iter().map(String::as_str))?,
        );
        let shard = format!(
            "{start}\
             # A run too large for one array has several, each with an offset.\n\
             shard=$((SLURM_ARRAY_TASK_ID + ${{1:-0}}))\n\
             exec {program} {options} --shard \"$shard/{shards}\" --output {parts}/\"$shard.part\" -- {files}\n"
        );

        let mut merge = format!("{start}{program} merge {parts}");
        for (option, path) in [("output", &job.output.path), ("stats", &job.output.stats)] {
            if let Some(path) = path {
                merge += &format!(" --{option}={}", quoted([text(path)?])?);
            }
        }
        merge += if job.output.index { " --index\n" } else { "\n" };
        merge += &format!("touch {}\n", quoted([text(&root.join(MERGED_MARK))?])?);
        Ok(Self { shard, merge })
    }
}

/// The command with its options, and its files, without the options that belong to the merge.
fn shard_words(matches: &ArgMatches, task: Task) -> (Vec<String>, Vec<String>) {
    let (cli, mut options, mut files) = (Cli::command(), Vec::new(), Vec::new());
    let Some((name, matches)) = matches.subcommand() else {
        return Default::default();
    };
    let is_bigbed = task == Task::Scan(Format::BigBed);
    for arg in cli.find_subcommand(name).into_iter().flat_map(clap::Command::get_arguments) {
        let id = arg.get_id().as_str();
        let is_left_out = ["output", "index", "stats"].contains(&id) || is_bigbed && id == "format";
        if is_left_out || matches.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let values = matches.get_raw(id).into_iter().flatten().map(|value| value.to_string_lossy());
        for (place, value) in matches.indices_of(id).into_iter().flatten().zip(values) {
            match arg.get_long() {
                None => files.push(value.into_owned()),
                Some(long) if arg.get_action().takes_values() => {
                    options.push((place, format!("--{long}={value}")))
                }
                Some(long) => options.push((place, format!("--{long}"))),
            }
        }
    }
    // The order of -p and -f is that of the batch.
    options.sort();
    // The name of the output may have been all that chose the format.
    let format = is_bigbed.then(|| "--format=bigbed".into());
    let options =
        [name.into()].into_iter().chain(options.into_iter().map(|(_, word)| word)).chain(format);
    (options.collect(), files)
}

pub fn text(path: &Path) -> Result<&str> {
    path.to_str().ok_or_else(|| {
        Failure::Usage(format!("submit needs paths in UTF-8, unlike {}", path.display()))
    })
}

pub fn quoted<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<String> {
    shlex::try_join(words).map_err(|error| Failure::Usage(error.to_string()))
}
