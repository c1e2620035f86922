//! The two shell scripts of a run. Everything that the user typed is quoted.

use std::ffi::OsString;
use std::path::Path;

use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory};
use swapscan::{Format, Job, Task};

use super::folder::{MERGED_MARK, PARTS};
use crate::cli::args::Cli;
use crate::cli::failure::{Failure, Result};

/// The options that the merge takes. The tasks get all the others, as they were typed.
pub const MERGE_OPTIONS: [&str; 3] = ["output", "index", "stats"];

pub struct Scripts {
    pub shard: String,
    pub merge: String,
}

impl Scripts {
    pub fn new(
        program: Option<&[OsString]>,
        matches: &ArgMatches,
        job: &Job,
        shards: usize,
        root: &Path,
        fingerprint: &str,
    ) -> Result<Self> {
        let directory = std::env::current_dir().map_err(Failure::at(Path::new(".")))?;
        let start = format!("#!/bin/sh\nset -eu\ncd {}\n", quoted_path(&directory)?);
        let program = quoted_program(program)?;
        let parts = quoted_path(&root.join(PARTS))?;
        // Files may change while the jobs wait.
        let expect = format!("--expect={fingerprint}");

        let (options, files) = shard_words(matches, job.task);
        let (options, files) = (
            quoted(options.iter().map(String::as_str))?,
            quoted(files.iter().map(String::as_str))?,
        );
        let shard = format!(
            "{start}\
             # A run too large for one array has several, each with an offset.\n\
             shard=$((SLURM_ARRAY_TASK_ID + ${{1:-0}}))\n\
             exec {program} {options} {expect} --shard \"$shard/{shards}\" --output {parts}/\"$shard.part\" -- {files}\n"
        );

        let mut merge = format!("{start}{program} merge {parts} {expect}");
        for (option, path) in [("output", &job.output.path), ("stats", &job.output.stats)] {
            if let Some(path) = path {
                merge += &format!(" --{option}={}", quoted_path(path)?);
            }
        }
        merge += if job.output.index { " --index\n" } else { "\n" };
        merge += &format!("touch {}\n", quoted_path(&root.join(MERGED_MARK))?);
        Ok(Self { shard, merge })
    }
}

/// The words that start swapscan in a job.
fn quoted_program(program: Option<&[OsString]>) -> Result<String> {
    let Some(words) = program else {
        let lost = |error| Failure::Other(format!("cannot find this program's path: {error}"));
        return quoted_path(&std::env::current_exe().map_err(lost)?);
    };
    quoted(words.iter().map(|word| text(word.as_ref())).collect::<Result<Vec<_>>>()?)
}

/// The command with its options, and its files, without the options that belong to the merge.
/// They are taken from clap, so a new option needs no change here.
fn shard_words(matches: &ArgMatches, task: Task) -> (Vec<String>, Vec<String>) {
    let (cli, mut options, mut files) = (Cli::command(), Vec::new(), Vec::new());
    let Some((name, matches)) = matches.subcommand() else {
        return Default::default();
    };
    let is_bigbed = task == Task::Scan(Format::BigBed);
    for arg in cli.find_subcommand(name).into_iter().flat_map(clap::Command::get_arguments) {
        let id = arg.get_id().as_str();
        let is_left_out =
            MERGE_OPTIONS.contains(&id) || id == "expect" || is_bigbed && id == "format";
        if is_left_out || matches.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let long = arg.get_long().map(|long| format!("--{long}"));
        let flag = long.or(arg.get_short().map(|short| format!("-{short}")));
        let values = matches.get_raw(id).into_iter().flatten().map(|value| value.to_string_lossy());
        for (place, value) in matches.indices_of(id).into_iter().flatten().zip(values) {
            match &flag {
                None => files.push(value.into_owned()),
                Some(flag) if arg.get_action().takes_values() => {
                    options.push((place, format!("{flag}={value}")))
                }
                Some(flag) => options.push((place, flag.clone())),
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

fn quoted_path(path: &Path) -> Result<String> {
    quoted([text(path)?])
}

pub fn quoted<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<String> {
    shlex::try_join(words).map_err(|error| Failure::Usage(error.to_string()))
}
