//! `grep`: from what was typed to the records with a hit.

use std::io::{self, IsTerminal};

use clap::ArgMatches;
use swapscan::{Grep, Pairing};

use super::args::GrepArgs;
use super::failure::{Failure, Result};
use super::progress::Progress;
use super::wording::plural;
use super::{inputs, query};
use crate::path_rules::refuse_stdin_twice;

/// `matches` are those of the whole command line.
pub fn run(args: &GrepArgs, matches: &ArgMatches) -> Result {
    let mut grep = Grep::new(inputs::sequence_files(&args.inputs)?);
    grep.output.clone_from(&args.output);
    grep.invert = args.invert_match;
    grep.protected = inputs::other_files(&args.inputs, &args.query);
    grep.pairing = match args.mate.clone().zip(args.mate_output.clone()) {
        Some((mate, mate_output)) => Pairing::TwoFiles { mate, mate_output },
        None if args.interleaved => Pairing::Interleaved,
        None => Pairing::Single,
    };
    refuse_stdin_twice(grep.inputs.iter().chain(&args.mate).chain(&grep.protected))?;
    let matches = matches.subcommand_matches("grep").unwrap_or(matches);
    let scanner = query::scanner(&args.query, None, matches, &grep.inputs, args.quiet)?;

    let mut progress = Progress::new(args.quiet, String::new()).searching_with(scanner.options());
    // Records on the screen would be torn by a bar.
    if args.output.is_some() || !io::stdout().is_terminal() {
        progress.allow_bar();
    }
    let summary = match grep.run(&scanner, |notice| progress.update(notice)) {
        // A closed pipe is otherwise no failure, but here it leaves the other output unwritten.
        Err(error) if error.is_closed_pipe() && args.mate.is_some() => {
            return Err(Failure::Other(error.to_string()));
        }
        outcome => outcome?,
    };
    let (written, read) = (plural(summary.written, "record"), plural(summary.records, "record"));
    let kind = if grep.invert { "no" } else { "a" };
    progress.close(format_args!("wrote {written} with {kind} hit, out of {read}"));
    Ok(())
}
