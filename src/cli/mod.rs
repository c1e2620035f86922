//! The command line, on top of the library's public API alone.

mod align;
mod args;
mod bindings;
mod grep;
mod inputs;
mod manual;
mod merge;
mod patterns;
mod progress;
mod query;
mod search;
mod signals;
mod submit;
mod wording;

pub use bindings::{Settings, Subcommand};

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clap::{CommandFactory, FromArgMatches};

use args::{Cli, Command, ReportArgs};
use search::Prepared;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Clap(#[from] clap::Error),
    #[error(transparent)]
    Library(#[from] swapscan::Error),
    /// A mistake in the command line that clap cannot see.
    #[error("{0}")]
    Usage(String),
    #[error("cannot write standard output: {0}")]
    Stdout(io::Error),
    #[error("{0}")]
    Other(String),
}

type Result<T = ()> = std::result::Result<T, Failure>;

impl Failure {
    fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::Other(format!("{}: {error}", path.display()))
    }
}

/// Runs the `swapscan` command, and returns its exit status. The first of the `words` is its name.
///
/// This must be all that the process does: unlike the rest of the library, it prints, and it takes
/// over the signals that end a process. The scripts of `submit` start swapscan with the words of
/// `program`, or else by this process's executable.
pub fn run_command(words: impl IntoIterator<Item = OsString>, program: Option<&[OsString]>) -> u8 {
    let status = run(words, program).map_or_else(|failure| explain(&failure), |()| 0);
    // Only a Rust `main` does this by itself.
    drop(io::stdout().flush());
    status
}

/// Says what went wrong. Only this function chooses the exit status of a failure.
fn explain(failure: &Failure) -> u8 {
    let status = match failure {
        Failure::Clap(error) => {
            drop(error.print());
            return if error.use_stderr() { 2 } else { 0 };
        }
        Failure::Library(error) if error.is_closed_pipe() => return 0,
        Failure::Stdout(error) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
        Failure::Usage(_)
        | Failure::Library(swapscan::Error::Options { .. } | swapscan::Error::Pattern { .. }) => 2,
        _ => 1,
    };
    say(format_args!("error: {failure}"));
    status
}

fn run(words: impl IntoIterator<Item = OsString>, program: Option<&[OsString]>) -> Result {
    let matches = Cli::command().try_get_matches_from(words)?;
    let command = Cli::from_arg_matches(&matches)?.command;
    signals::clean_up_on_signals()
        .map_err(|error| Failure::Other(format!("cannot handle signals: {error}")))?;
    match command {
        Command::Scan(_) | Command::Count(_) => Prepared::new(&matches)?.run(),
        Command::Grep(args) => grep::run(&args, &matches),
        Command::Align(args) => align::run(&args),
        Command::Merge(args) => merge::run(&args),
        Command::Submit(args) => submit::run(&args, program),
        Command::Report(args) => report(args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man { command, dir } => manual::man(command.as_deref(), dir.as_deref()),
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn say(message: impl Display) {
    drop(io::stderr().write_all(format!("swapscan: {message}\n").as_bytes()));
}

fn warn(warning: impl std::fmt::Display) {
    say(format_args!("warning: {warning}"));
}

fn print(text: impl AsRef<[u8]>) -> Result {
    let mut out = io::stdout();
    out.write_all(text.as_ref()).and_then(|()| out.flush()).map_err(Failure::Stdout)
}

fn report(args: ReportArgs) -> Result {
    if args.output.is_none() && io::stdout().is_terminal() {
        return Err(Failure::Usage("a report is a web page; give -o report.html".into()));
    }
    let mut report = swapscan::Report::new(args.hits);
    (report.lengths, report.title, report.output) = (args.lengths, args.title, args.output);
    report.write()?.iter().for_each(warn);
    Ok(())
}
