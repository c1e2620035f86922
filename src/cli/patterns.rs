//! The options that give the patterns, and the batch that they make.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, ArgMatches, Args};
use swapscan::{Alphabet, Columns, Patterns};

use super::{Failure, Result, warn};

#[derive(Args)]
#[command(group = ArgGroup::new("batch").required(true).multiple(true))]
pub struct PatternArgs {
    /// A pattern, named by its sequence; repeatable
    #[arg(short, long, value_name = "SEQ", group = "batch", help_heading = "Patterns")]
    pub pattern: Vec<String>,

    /// Patterns as FASTA, FASTQ, one a line, or a table of names and sequences; repeatable
    #[arg(short = 'f', long, value_name = "FILE", group = "batch", help_heading = "Patterns")]
    pub pattern_file: Vec<PathBuf>,

    /// The header or number of a table's column of sequences
    #[arg(long, value_name = "COLUMN", help_heading = "Patterns")]
    pub sequence_column: Option<String>,

    /// The header or number of a table's column of names
    #[arg(long, value_name = "COLUMN", help_heading = "Patterns")]
    pub name_column: Option<String>,
}

impl PatternArgs {
    /// The batch, in the order in which `-p` and `-f` were typed.
    pub fn read(&self, alphabet: Alphabet, matches: &ArgMatches, _quiet: bool) -> Result<Patterns> {
        enum Source<'a> {
            Typed(&'a str),
            File(&'a Path),
        }
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let typed =
            places("pattern").zip(self.pattern.iter().map(|sequence| Source::Typed(sequence)));
        let files =
            places("pattern_file").zip(self.pattern_file.iter().map(|path| Source::File(path)));
        let mut sources: Vec<_> = typed.chain(files).collect();
        sources.sort_by_key(|&(place, _)| place);

        let mut columns = Columns::default();
        (columns.sequence, columns.name) = (self.sequence_column.clone(), self.name_column.clone());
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
                Source::File(path) => patterns.read(path, &columns)?.iter().for_each(warn),
            }
        }
        Ok(patterns)
    }
}
