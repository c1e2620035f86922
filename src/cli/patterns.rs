//! The options that give the patterns, and the batch that they make.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, ArgMatches, Args};
use swapscan::{Alphabet, Columns, Patterns};

use super::{Failure, Result, say, warn};

#[derive(Args)]
#[command(group = ArgGroup::new("batch").required(true).multiple(true))]
pub struct PatternArgs {
    /// A pattern, named by its sequence; repeatable
    #[arg(short, long, value_name = "SEQ", group = "batch", help_heading = "Patterns")]
    pub pattern: Vec<String>,

    /// Patterns as FASTA, FASTQ, one a line, a table or a workbook; repeatable
    #[arg(short = 'f', long, value_name = "FILE", group = "batch", help_heading = "Patterns")]
    pub pattern_file: Vec<PathBuf>,

    /// The header or number of a table's column of sequences; repeatable
    #[arg(long, value_name = "COLUMN", help_heading = "Patterns")]
    pub sequence_column: Vec<String>,

    /// The header or number of a table's column of names
    #[arg(long, value_name = "COLUMN", help_heading = "Patterns")]
    pub name_column: Option<String>,

    /// The name or number of a workbook's sheet
    #[arg(long, value_name = "NAME|N", help_heading = "Patterns")]
    pub sheet: Option<String>,
}

impl PatternArgs {
    pub fn columns(&self) -> Columns {
        let mut columns = Columns::default();
        columns.more_sequences = self.sequence_column.clone();
        columns.name = self.name_column.clone();
        columns.sheet = self.sheet.clone();
        columns
    }

    /// The batch, in the order in which `-p` and `-f` were typed.
    pub fn read(&self, alphabet: Alphabet, matches: &ArgMatches, quiet: bool) -> Result<Patterns> {
        enum Source<'a> {
            Typed(&'a str),
            File(&'a Path),
        }
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let typed =
            positions("pattern").zip(self.pattern.iter().map(|sequence| Source::Typed(sequence)));
        let files =
            positions("pattern_file").zip(self.pattern_file.iter().map(|path| Source::File(path)));
        let mut sources: Vec<_> = typed.chain(files).collect();
        sources.sort_by_key(|&(position, _)| position);

        let columns = self.columns();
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
}
