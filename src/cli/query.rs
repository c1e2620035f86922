//! From what was typed to a scanner.

use std::path::PathBuf;

use clap::ArgMatches;
use swapscan::{Best, Options, Scanner};

use super::args::QueryArgs;
use super::{Result, say, warn};

/// Reads the patterns, and announces what is odd about searching `inputs` for them. `matches` are
/// those of the subcommand.
pub fn scanner(
    args: &QueryArgs,
    best: Option<Best>,
    matches: &ArgMatches,
    inputs: &[PathBuf],
    quiet: bool,
) -> Result<Scanner> {
    let options = options(args, best)?;
    let scanner = Scanner::new(args.patterns.read(args.alphabet, matches, quiet)?, options)?;
    let forecast = scanner.forecast(inputs);
    forecast.cautions.iter().for_each(warn);
    if args.show_plan {
        say(format_args!("the plan of the filters:\n{}", forecast.plan.trim_end()));
    }
    Ok(scanner)
}

pub fn options(args: &QueryArgs, best: Option<Best>) -> Result<Options> {
    let mut options = args.rules.to_options(args.max_swaps)?;
    options.strands = args.strand;
    options.circular = args.circular;
    options.skip_masked = args.skip_masked;
    options.best = best;
    options.engine = args.engine;
    options.filter = !args.no_filter;
    options.simd = args.simd;
    options.threads = args.threads.unwrap_or(options.threads);
    options.chunk_size = args.chunk_size;
    Ok(options)
}
