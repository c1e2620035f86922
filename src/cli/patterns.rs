//! From `-p` and `-f` to a batch.

use std::path::Path;

use clap::ArgMatches;
use swapscan::{Alphabet, Patterns};

use super::args::PatternArgs;
use super::console::{say, warn};
use super::failure::{Failure, Result};

/// The batch, in the order in which `-p` and `-f` were typed.
pub fn read(
    args: &PatternArgs,
    alphabet: Alphabet,
    matches: &ArgMatches,
    quiet: bool,
) -> Result<Patterns> {
    enum Source<'a> {
        Typed(&'a str),
        File(&'a Path),
    }
    let positions = |id| matches.indices_of(id).into_iter().flatten();
    let typed =
        positions("pattern").zip(args.pattern.iter().map(|sequence| Source::Typed(sequence)));
    let files =
        positions("pattern_file").zip(args.pattern_file.iter().map(|path| Source::File(path)));
    let mut sources: Vec<_> = typed.chain(files).collect();
    sources.sort_by_key(|&(position, _)| position);

    let columns = args.columns();
    let mut patterns = Patterns::new(alphabet);
    for (_, source) in sources {
        match source {
            Source::Typed(sequence) => patterns.push(sequence, sequence).map_err(|error| {
                let hint = if Path::new(sequence).is_file() {
                    ". It names a file, which goes after -f"
                } else {
                    ""
                };
                Failure::Usage(format!("{error}{hint}"))
            })?,
            Source::File(path) => {
                let file = patterns.read_file(path, &columns)?;
                file.warnings.iter().for_each(warn);
                if !quiet {
                    say(file);
                }
            }
        }
    }
    Ok(patterns)
}
