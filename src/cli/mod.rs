//! The command line, on top of the library's public API. Of the rest it shares only
//! [`path_rules`](crate::path_rules), so that both read a path alike.

mod align;
mod args;
mod bindings;
mod bounds;
mod console;
mod failure;
mod grep;
mod inputs;
mod manual;
mod merge;
mod patterns;
mod progress;
mod query;
mod report;
mod search;
mod signals;
mod submit;
mod wording;

pub use bindings::{Settings, Subcommand};

use std::ffi::OsString;
use std::io::{self, Write};

use clap::{CommandFactory, FromArgMatches};

use args::{Cli, Command};
use failure::{Failure, Result};
use search::Prepared;

/// Runs the `swapscan` command, and returns its exit status. The first of the `words` is its name.
///
/// This must be all that the process does: unlike the rest of the library, it prints, and it takes
/// over the signals that end a process. The scripts of `submit` start swapscan with the words of
/// `program`, or else by this process's executable.
pub fn run_command(words: impl IntoIterator<Item = OsString>, program: Option<&[OsString]>) -> u8 {
    let status = match run(words, program) {
        Ok(()) => 0,
        Err(failure) => {
            console::explain(&failure);
            failure.status()
        }
    };
    // Only a Rust `main` does this by itself.
    drop(io::stdout().flush());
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
        Command::Report(args) => report::run(args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man { command, dir } => manual::man(command.as_deref(), dir.as_deref()),
    }
}
