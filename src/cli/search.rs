//! `scan` and `count`: from what was typed to a scanner and a job.

use std::io::{self, IsTerminal};

use clap::{ArgMatches, FromArgMatches};
use swapscan::{Counting, Format, Job, Scanner, Task};

use super::args::{Cli, Command};
use super::failure::{Failure, Result};
use super::progress::Progress;
use super::{inputs, query};
use crate::path_rules::refuse_stdin_twice;

pub struct Prepared {
    pub scanner: Scanner,
    pub job: Job,
    quiet: bool,
}

impl Prepared {
    /// Reads the patterns and the list of inputs of a whole command line.
    pub fn new(matches: &ArgMatches) -> Result<Self> {
        let (args, task, index) = match Cli::from_arg_matches(matches)?.command {
            Command::Scan(scan) => {
                let implied = scan.search.output.to_output(false).implied_format();
                // bigBed holds BED9, so asking for both is no contradiction.
                let typed = scan.format.filter(|&typed| typed != Format::Bed9 || implied.is_none());
                (scan.search, Task::Scan(typed.or(implied).unwrap_or_default()), scan.index)
            }
            Command::Count(count) => {
                let mut counting = Counting::default();
                (counting.by, counting.shuffles) = (count.by, count.shuffles.unwrap_or(0));
                (count.search, Task::Count(counting), false)
            }
            _ => return Err(Failure::Usage("the command must be scan or count".into())),
        };
        let matches = matches.subcommand().map_or(matches, |(_, its_own)| its_own);
        let mut job = Job::new(inputs::sequence_files(&args.inputs)?, task);
        (job.output, job.shard) = (args.output.to_output(index), args.shard);
        job.output.protected = inputs::other_files(&args.inputs, &args.query);
        refuse_stdin_twice(job.inputs.iter().chain(&job.output.protected))?;
        let scanner =
            query::scanner(&args.query, args.best, matches, &job.inputs, args.output.quiet)?;
        if let Some(expected) = &args.expect
            && scanner.fingerprint(&job)? != *expected
        {
            return Err(Failure::Other(
                "the patterns, the inputs or an index of theirs have changed since this run was \
                 submitted; put them back and submit it again, or use a new run folder"
                    .into(),
            ));
        }
        Ok(Self { scanner, job, quiet: args.output.quiet })
    }

    pub fn run(self) -> Result {
        let Self { scanner, job, quiet } = self;
        let is_binary = job.shard.is_some() || job.task == Task::Scan(Format::BigBed);
        let to_screen = job.output.path.is_none() && io::stdout().is_terminal();
        if is_binary && to_screen {
            return Err(Failure::Usage("this output is not text; give -o FILE".into()));
        }
        let prefix = job.shard.map_or(String::new(), |shard| format!("shard {shard}: "));
        let mut progress = Progress::new(quiet, prefix).searching_with(scanner.options());
        // Rows on the screen would be torn by a bar, and are their own sign of progress.
        if !(to_screen && matches!(job.task, Task::Scan(_))) {
            progress.allow_bar();
        }
        let summary = scanner.run(&job, |notice| progress.update(notice))?;
        progress.finish(summary);
        Ok(())
    }
}
