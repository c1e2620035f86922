//! What can be typed. Help, the man page and completions all come from here.

mod grep;
mod patterns;
mod rules;
mod search;
mod submit;
mod values;

pub use grep::GrepArgs;
pub use patterns::PatternArgs;
pub use search::{AlignArgs, CountArgs, InputArgs, OutputArgs, QueryArgs, ScanArgs};
pub use submit::SubmitArgs;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

/// Finds every window of a genome that equals a pattern up to swaps of adjacent blocks.
///
/// A swap turns a stretch zw of the pattern into wz: ATT-AC becomes AC-ATT. The blocks may have any
/// lengths, and swaps do not overlap. With -m, some letters may differ too. This finds rotated
/// repeat units, shuffled motifs and transposed residues. It finds no gaps or inversions, and does
/// not call chromosomal translocations.
#[derive(Parser)]
#[command(
    name = "swapscan",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  swapscan scan -k 2 -f guides.fa genome.fa.gz -o hits.bed
  swapscan count -k any -p GATTACA --shuffles 100 genome.fa.gz
  swapscan align GATTACAG GACATTAG"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write one row for each hit
    #[command(after_help = "\
Examples:
  swapscan scan -k 2 -f guides.fa genome.fa.gz -o hits.bed
  swapscan scan -p TTAGGGTTAGGG --format tsv reads.fq.gz
  swapscan scan -f probes.csv genome.fa.gz -o hits.bed.gz --index
  swapscan scan -k 0 -m 3 --suffix NGG -f guides.fa genome.fa.gz
  swapscan scan --alphabet peptide --max-span 3 -f denovo.csv proteins.fa")]
    Scan(ScanArgs),

    /// Write one row for each pattern, with its number of hits
    #[command(after_help = "\
Examples:
  swapscan count -k any -f motifs.txt genome.fa.gz
  swapscan count -k 2 --by swaps --shuffles 20 -p GCTGGTGGATC genome.fa.gz")]
    Count(CountArgs),

    /// Write the records that have a hit
    #[command(after_help = "\
Examples:
  swapscan grep -p TTAGGGTTAGGGTTAGGG reads.fq.gz -o telomeric.fq.gz
  swapscan grep -v -k 0 -p AGATCGGAAGAGC r1.fq.gz --mate r2.fq.gz \\
      -o clean1.fq.gz --mate-output clean2.fq.gz
  swapscan grep --alphabet protein -f peptides.txt proteins.fa")]
    Grep(GrepArgs),

    /// Draw the swaps and mismatches between two sequences
    #[command(after_help = "\
Examples:
  swapscan align GATTACAG GACATTAG
  swapscan align -m 1 --suffix NGG GATTACAG GACATCAGTGG")]
    Align(AlignArgs),

    /// Join the parts of a sharded run
    #[command(after_help = "Example:\n  swapscan merge parts/*.part -o hits.bed.gz --index")]
    Merge(MergeArgs),

    /// Run a scan or count as a Slurm array, and merge its parts
    ///
    /// Run the same command again to submit only the shards that have no valid part and are not in
    /// the queue.
    #[command(after_help = "\
Example:
  swapscan submit --shards 100 --run-dir run1 --cpus-per-task 4 --time 1:00:00 \\
      scan -k 2 -f panel.fa --input-list genomes.txt -o hits.bed.gz")]
    Submit(SubmitArgs),

    /// Make one HTML page of plots and tables from the output of scan --format tsv
    #[command(after_help = "\
Example:
  swapscan scan -k 2 -f probes.fa genome.fa.gz --format tsv -o hits.tsv --stats run.json
  swapscan report hits.tsv --lengths run.json -o report.html")]
    Report(ReportArgs),

    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },

    /// Print the man page
    Man {
        /// The page of this command
        command: Option<String>,
        /// Write the pages of all commands into this folder instead
        #[arg(long, conflicts_with = "command", value_hint = ValueHint::DirPath)]
        dir: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct MergeArgs {
    /// The parts, in any order, or a folder of .part files
    #[arg(value_name = "PART", required = true)]
    pub parts: Vec<PathBuf>,

    #[command(flatten)]
    pub output: OutputArgs,

    /// Put a tabix index beside .gz output, or a CSI index if a position needs it
    #[arg(long, help_heading = "Output")]
    pub index: bool,

    /// Fail unless the parts have this fingerprint; for the scripts of submit
    #[arg(long, value_name = "FINGERPRINT", hide = true)]
    pub expect: Option<String>,
}

#[derive(Args)]
pub struct ReportArgs {
    /// A table of hits, plain or compressed; - is standard input
    #[arg(value_name = "HITS.tsv")]
    pub hits: PathBuf,

    /// Write here, not to standard output
    #[arg(short, long, value_name = "OUT.html")]
    pub output: Option<PathBuf>,

    /// True sequence lengths: a .fai index, or the file of scan --stats; repeatable
    #[arg(long, value_name = "FILE", visible_alias = "fai", alias = "stats")]
    pub lengths: Vec<PathBuf>,

    /// The page's heading [default: the name of the table]
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
}
