//! What can be typed. Help, the man page and completions all come from here.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand, ValueHint};
use swapscan::{Alphabet, Engine, Format, GroupBy, Options, Output, Shard, SimdLevel, Strands};

/// Finds every window of a genome that equals a pattern up to swaps of adjacent blocks.
///
/// A swap turns a stretch zw of the pattern into wz: ATT-AC becomes AC-ATT. The blocks may have any
/// lengths, and swaps do not overlap. Nothing else may differ. This finds rotated repeat units,
/// shuffled motifs and transposed residues. It does not call chromosomal translocations.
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
  swapscan scan --alphabet protein -p MKVLAT proteins.fa")]
    Scan(ScanArgs),

    /// Write one row for each pattern, with its number of hits
    #[command(after_help = "\
Examples:
  swapscan count -k any -f motifs.txt genome.fa.gz
  swapscan count -k 2 --by swaps --shuffles 20 -p GCTGGTGGATC genome.fa.gz")]
    Count(CountArgs),

    /// Draw the swaps between two sequences
    #[command(after_help = "Example:\n  swapscan align GATTACAG GACATTAG")]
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
pub struct ScanArgs {
    #[command(flatten)]
    pub search: SearchArgs,

    /// The kind of rows [default: bed, or bigbed for an output named .bb]
    #[arg(long, help_heading = "Output", value_parser = one_of(&[
        ("bed", Format::Bed), ("bed9", Format::Bed9), ("tsv", Format::Tsv), ("bigbed", Format::BigBed),
    ]))]
    pub format: Option<Format>,

    /// Put a tabix index beside .gz output, or a CSI index if a position needs it
    #[arg(long, help_heading = "Output")]
    pub index: bool,
}

#[derive(Args)]
pub struct CountArgs {
    #[command(flatten)]
    pub search: SearchArgs,

    /// Count separately for each record, file, or number of swaps
    #[arg(long, help_heading = "Output", value_parser = one_of(&[
        ("record", GroupBy::Record), ("file", GroupBy::File), ("swaps", GroupBy::Swaps),
    ]))]
    pub by: Option<GroupBy>,

    /// Add the mean count of N seeded shuffles of each pattern: the hits expected by chance
    #[arg(long, value_name = "N", help_heading = "Output")]
    pub shuffles: Option<usize>,
}

#[derive(Args)]
#[command(group = ArgGroup::new("batch").required(true).multiple(true))]
pub struct SearchArgs {
    /// FASTA or FASTQ, plain or compressed; - is standard input, as is no FILE with a pipe
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,

    /// A file that names more inputs, one a line
    #[arg(long, value_name = "FILE")]
    pub input_list: Option<PathBuf>,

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

    /// The most swaps in a hit; 0 is exact search
    #[arg(short = 'k', long, value_name = "N|any", default_value = "1", value_parser = max_swaps, help_heading = "Search")]
    pub max_swaps: usize,

    /// The strands of DNA to search
    #[arg(long, default_value = "both", help_heading = "Search", value_parser = one_of(&[
        ("both", Strands::Both), ("plus", Strands::Plus), ("minus", Strands::Minus),
    ]))]
    pub strand: Strands,

    /// The kind of sequence; DNA patterns may hold IUPAC codes
    #[arg(long, default_value = "dna", value_parser = one_of(ALPHABETS), help_heading = "Search")]
    pub alphabet: Alphabet,

    /// Also search windows across each record's origin
    #[arg(short, long, help_heading = "Search")]
    pub circular: bool,

    /// Let lower-case letters of the genome match nothing
    #[arg(long, help_heading = "Search")]
    pub skip_masked: bool,

    #[command(flatten)]
    pub output: OutputArgs,

    /// Worker threads [default: the CPUs that this process may use]
    #[arg(short = 'j', long, value_name = "N", help_heading = HOW)]
    pub threads: Option<usize>,

    /// Do share I of N, counted from 1, and write a part for merge
    #[arg(long, value_name = "I/N", help_heading = HOW)]
    pub shard: Option<Shard>,

    /// The algorithm that decides hits
    #[arg(long, default_value = "dawg", help_heading = HOW, value_parser = one_of(&[
        ("dawg", Engine::Dawg), ("dp", Engine::Dp), ("align", Engine::Align),
    ]))]
    pub engine: Engine,

    /// Let the engine read every position itself, which is far slower
    #[arg(long, help_heading = HOW)]
    pub no_filter: bool,

    /// The widest vector instructions to use, if the CPU has them
    #[arg(long, default_value = "best", help_heading = HOW, value_parser = one_of(&[
        ("best", SimdLevel::Best), ("avx2", SimdLevel::Avx2), ("portable", SimdLevel::Portable),
    ]))]
    pub simd: SimdLevel,

    /// New letters in each chunk of work
    #[arg(long, value_name = "N", default_value_t = Options::default().chunk_size, help_heading = HOW)]
    pub chunk_size: usize,
}

const HOW: &str = "Sharing and tuning (the hits stay the same)";

#[derive(Args)]
pub struct OutputArgs {
    /// Write here, not to standard output; .gz is BGZF and .bb is bigBed
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,

    /// Write the run's summary and the lengths of its records as JSON
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub stats: Option<PathBuf>,

    /// Show no progress or summary; warnings and errors remain
    #[arg(short, long, help_heading = "Output")]
    pub quiet: bool,
}

impl OutputArgs {
    pub fn to_output(&self, index: bool) -> Output {
        let mut output = Output::default();
        (output.path, output.stats, output.index) =
            (self.output.clone(), self.stats.clone(), index);
        output
    }
}

#[derive(Args)]
pub struct AlignArgs {
    /// The sequence before the swaps
    pub pattern: String,

    /// The sequence after them
    pub window: String,

    /// The most swaps to accept
    #[arg(short = 'k', long, value_name = "N|any", default_value = "any", value_parser = max_swaps)]
    pub max_swaps: usize,

    /// The kind of sequence
    #[arg(long, default_value = "dna", value_parser = one_of(ALPHABETS))]
    pub alphabet: Alphabet,
}

#[derive(Args)]
pub struct MergeArgs {
    /// The parts, in any order, or a folder whose .part files are meant
    #[arg(value_name = "PART", required = true)]
    pub parts: Vec<PathBuf>,

    #[command(flatten)]
    pub output: OutputArgs,

    /// Put a tabix index beside .gz output, or a CSI index if a position needs it
    #[arg(long, help_heading = "Output")]
    pub index: bool,
}

#[derive(Args)]
pub struct SubmitArgs {
    /// The number of array tasks
    #[arg(short = 'n', long, value_name = "N")]
    pub shards: usize,

    /// A folder for scripts, logs and parts, which all nodes can reach
    #[arg(short = 'd', long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub run_dir: PathBuf,

    /// Print the scripts and the sbatch commands, and change nothing
    #[arg(long)]
    pub dry_run: bool,

    /// The partition
    #[arg(long, help_heading = SBATCH)]
    pub partition: Option<String>,

    /// The account to charge
    #[arg(long, help_heading = SBATCH)]
    pub account: Option<String>,

    /// The time limit of each task
    #[arg(long, help_heading = SBATCH)]
    pub time: Option<String>,

    /// The memory of each task
    #[arg(long, help_heading = SBATCH)]
    pub mem: Option<String>,

    /// The CPUs of each task, which is then its number of threads
    #[arg(long, value_name = "N", help_heading = SBATCH)]
    pub cpus_per_task: Option<String>,

    /// Any other option, such as --sbatch=--qos=long; repeatable
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true, help_heading = SBATCH)]
    pub sbatch: Vec<String>,

    /// A scan or count command, as it would be run alone
    #[arg(value_name = "COMMAND", required = true, trailing_var_arg = true)]
    pub command: Vec<String>,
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
    #[arg(long, value_name = "FILE", visible_aliases = ["stats", "fai"])]
    pub lengths: Vec<PathBuf>,

    /// The page's heading [default: the name of the table]
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
}

const SBATCH: &str = "Passed to sbatch";

const ALPHABETS: &[(&str, Alphabet)] = &[("dna", Alphabet::Dna), ("protein", Alphabet::Protein)];

/// Names for the values of a library type, which so stays free of clap.
fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(|typed| {
        choices
            .iter()
            .find(|(name, _)| *name == typed)
            .map(|&(_, value)| value)
            .ok_or("unknown value")
    })
}

fn max_swaps(text: &str) -> Result<usize, &'static str> {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if is_number || text.eq_ignore_ascii_case("any") {
        Ok(text.parse().unwrap_or(Options::ANY_SWAPS))
    } else {
        Err("expected a number of swaps, or 'any'")
    }
}
