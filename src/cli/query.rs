//! From what was typed to a scanner.

use std::path::PathBuf;

use clap::ArgMatches;
use swapscan::{Best, Scanner};

use super::args::QueryArgs;
use super::console::{say, warn};
use super::failure::Result;
use super::patterns;

/// Reads the patterns, and announces what is odd about searching `inputs` for them. `matches` are
/// those of the subcommand.
pub fn scanner(
    args: &QueryArgs,
    best: Option<Best>,
    matches: &ArgMatches,
    inputs: &[PathBuf],
    quiet: bool,
) -> Result<Scanner> {
    let options = args.to_options(best)?;
    let scanner =
        Scanner::new(patterns::read(&args.patterns, args.alphabet, matches, quiet)?, options)?;
    let forecast = scanner.forecast(inputs);
    forecast.cautions.iter().for_each(warn);
    if args.show_plan {
        say(format_args!("the plan of the filters:\n{}", forecast.plan.trim_end()));
    }
    Ok(scanner)
}
