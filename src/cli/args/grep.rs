//! The options of `grep`.

use std::path::PathBuf;

use clap::Args;

use super::search::{InputArgs, QueryArgs};

#[derive(Args)]
pub struct GrepArgs {
    #[command(flatten)]
    pub inputs: InputArgs,

    #[command(flatten)]
    pub query: QueryArgs,

    /// The second reads of the pairs in the one FILE; a pair has a hit if either read has
    #[arg(long, value_name = "FILE", requires = "mate_output", help_heading = "Pairs")]
    pub mate: Option<PathBuf>,

    /// Write the second reads here
    #[arg(long, value_name = "FILE", requires = "mate", help_heading = "Pairs")]
    pub mate_output: Option<PathBuf>,

    /// The reads of each pair follow each other, in FILE and in the output
    #[arg(long, conflicts_with_all = ["mate", "mate_output"], help_heading = "Pairs")]
    pub interleaved: bool,

    /// Write the records that have no hit
    #[arg(short = 'v', long, help_heading = "Output")]
    pub invert_match: bool,

    /// Write here, not to standard output; .gz, .zst, .bz2 and .xz are compressed
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,

    /// Show no progress or summary; warnings and errors remain
    #[arg(short, long, help_heading = "Output")]
    pub quiet: bool,
}
