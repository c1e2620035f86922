//! `scan` and `count`: from what was typed to a scanner and a job.

use std::ffi::OsStr;
use std::io::{self, IsTerminal};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use clap::{ArgMatches, FromArgMatches};
use swapscan::{Counting, Format, Job, Scanner, Task};

use super::args::{Cli, Command, SearchArgs};
use super::progress::Progress;
use super::{Failure, Result, query};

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
        let mut job = Job::new(inputs(&args)?, task);
        (job.output, job.shard) = (args.output.to_output(index), args.shard);
        job.output.protected =
            args.query.patterns.pattern_file.iter().chain(&args.input_list).cloned().collect();
        let read = job.inputs.iter().chain(&job.output.protected);
        if read.filter(|path| *path == Path::new("-")).count() > 1 {
            return Err(Failure::Usage("standard input can be read only once".into()));
        }
        let scanner = query::scanner(&args.query, matches, args.output.quiet)?;
        Ok(Self { scanner, job, quiet: args.output.quiet })
    }

    pub fn run(self) -> Result {
        let Self { scanner, job, quiet } = self;
        let is_binary = job.shard.is_some() || job.task == Task::Scan(Format::BigBed);
        let to_screen = job.output.path.is_none() && io::stdout().is_terminal();
        if is_binary && to_screen {
            return Err(Failure::Usage("this output is not text; give -o FILE".into()));
        }
        let mut progress = Progress::new(
            quiet,
            job.shard.map_or(String::new(), |shard| format!("shard {shard}: ")),
        );
        // Rows on the screen would be torn by a bar, and are their own sign of progress.
        if !(to_screen && matches!(job.task, Task::Scan(_))) {
            progress.allow_bar();
        }
        let summary = scanner.run(&job, |notice| progress.hear(notice))?;
        progress.finish(summary);
        Ok(())
    }
}

fn inputs(args: &SearchArgs) -> Result<Vec<PathBuf>> {
    let mut inputs = args.files.clone();
    if let Some(list) = &args.input_list {
        inputs.extend(listed_inputs(list)?);
    } else if inputs.is_empty() && io::stdin().is_terminal() {
        return Err(Failure::Usage("name a FASTA or FASTQ file to search, or pipe one in".into()));
    } else if inputs.is_empty() {
        inputs.push("-".into());
    }
    Ok(inputs)
}

/// The lines of a list, without blank ones and comments.
fn listed_inputs(list: &Path) -> Result<Vec<PathBuf>> {
    use std::io::Read;
    const MOST_BYTES: u64 = 1 << 27;
    let file: Box<dyn Read> = if list == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(std::fs::File::open(list).map_err(Failure::at(list))?)
    };
    let mut decoder = encoding_rs_io::DecodeReaderBytesBuilder::new();
    let mut text = Vec::new();
    let mut file = decoder.utf8_passthru(true).strip_bom(true).build(file).take(MOST_BYTES);
    file.read_to_end(&mut text).map_err(Failure::at(list))?;
    let refuse = |reason| Err(Failure::Other(format!("{}: {reason}", list.display())));
    if file.limit() == 0 || text.starts_with(b">") || text.contains(&0) {
        return refuse("this is not a list of files, one a line");
    }
    let lines = text.split(|&byte| byte == b'\n' || byte == b'\r').map(<[u8]>::trim_ascii);
    let paths: Vec<PathBuf> = lines
        .filter(|line| !matches!(line, [] | [b'#', ..]))
        .map(|line| OsStr::from_bytes(line).into())
        .collect();
    if paths.is_empty() { refuse("it names no files") } else { Ok(paths) }
}
