//! The options that give the patterns.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use swapscan::Columns;

#[derive(Args)]
#[command(group = ArgGroup::new("batch").required(true).multiple(true))]
pub struct PatternArgs {
    /// A pattern, named as typed; repeatable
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
}
