//! From what was typed to a scanner.

use clap::ArgMatches;
use swapscan::{Options, Scanner};

use super::Result;
use super::args::QueryArgs;

/// Reads the patterns. `matches` are those of the subcommand.
pub fn scanner(args: &QueryArgs, matches: &ArgMatches, quiet: bool) -> Result<Scanner> {
    Ok(Scanner::new(args.patterns.read(args.alphabet, matches, quiet)?, options(args))?)
}

fn options(args: &QueryArgs) -> Options {
    let mut options = Options::default();
    options.max_swaps = args.max_swaps;
    options.strands = args.strand;
    options.circular = args.circular;
    options.skip_masked = args.skip_masked;
    options.engine = args.engine;
    options.filter = !args.no_filter;
    options.simd = args.simd;
    options.threads = args.threads.unwrap_or(options.threads);
    options.chunk_size = args.chunk_size;
    options
}
