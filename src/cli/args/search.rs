//! The options of the commands that search.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use swapscan::{
    Alphabet, Best, Engine, Format, GroupBy, Options, Output, Shard, SimdLevel, Strands,
};

use super::patterns::PatternArgs;
use super::rules::{DIFFER, RuleArgs};
use super::values::{ALPHABETS, max_swaps, one_of};
use crate::cli::failure::Result;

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
#[command(mut_arg("output", |arg| arg.help("Write here, not to standard output; .gz is BGZF")))]
pub struct CountArgs {
    #[command(flatten)]
    pub search: SearchArgs,

    /// Count separately for each record, file, or number of swaps or mismatches
    #[arg(long, help_heading = "Output", value_parser = one_of(&[
        ("record", GroupBy::Record), ("file", GroupBy::File), ("swaps", GroupBy::Swaps),
        ("mismatches", GroupBy::Mismatches),
    ]))]
    pub by: Option<GroupBy>,

    /// Add the mean count of N seeded shuffles of each pattern: the hits expected by chance
    #[arg(long, value_name = "N", help_heading = "Output")]
    pub shuffles: Option<usize>,
}

#[derive(Args)]
pub struct InputArgs {
    /// FASTA or FASTQ, plain or compressed. Standard input is read for -, or if no file is named
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Input")]
    pub files: Vec<PathBuf>,

    /// A file that names more inputs, one a line
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub input_list: Option<PathBuf>,
}

#[derive(Args)]
pub struct SearchArgs {
    #[command(flatten)]
    pub inputs: InputArgs,

    #[command(flatten)]
    pub query: QueryArgs,

    /// Keep only the hits with the fewest swaps plus mismatches: among overlapping hits of a
    /// pattern, among all hits of a pattern, or among all hits in a record
    #[arg(long, value_name = "AMONG", help_heading = "Output", value_parser = one_of(&[
        ("locus", Best::Locus), ("pattern", Best::Pattern), ("record", Best::Record),
    ]))]
    pub best: Option<Best>,

    #[command(flatten)]
    pub output: OutputArgs,

    /// Do share I of N, counted from 1, and write a part for merge
    #[arg(long, value_name = "I/N", help_heading = SPEED)]
    pub shard: Option<Shard>,

    /// Fail unless the run has this fingerprint; for the scripts of submit
    #[arg(long, value_name = "FINGERPRINT", hide = true)]
    pub expect: Option<String>,
}

/// What is searched for, and how: all that makes a scanner.
#[derive(Args)]
pub struct QueryArgs {
    #[command(flatten)]
    pub patterns: PatternArgs,

    /// The most swaps in a hit
    #[arg(short = 'k', long, value_name = "N|any", default_value = "1", value_parser = max_swaps, help_heading = DIFFER)]
    pub max_swaps: usize,

    #[command(flatten)]
    pub rules: RuleArgs,

    /// The strands of DNA to search
    #[arg(long, default_value = "both", help_heading = "Search", value_parser = one_of(&[
        ("both", Strands::Both), ("plus", Strands::Plus), ("minus", Strands::Minus),
    ]))]
    pub strand: Strands,

    /// The kind of sequence; DNA patterns may hold IUPAC codes, and peptide is protein with I = L
    /// and modifications
    #[arg(long, default_value = "dna", value_parser = one_of(ALPHABETS), help_heading = "Search")]
    pub alphabet: Alphabet,

    /// Also search windows across each record's origin
    #[arg(short, long, help_heading = "Search")]
    pub circular: bool,

    /// Let lower-case letters of the genome match nothing
    #[arg(long, help_heading = "Search")]
    pub skip_masked: bool,

    /// Worker threads [default: the CPUs that this process may use]
    #[arg(short = 'j', long, value_name = "N", help_heading = SPEED)]
    pub threads: Option<usize>,

    /// The algorithm for swaps alone, of plain letters; other searches have their own
    #[arg(long, default_value = "dawg", help_heading = SPEED, value_parser = one_of(&[
        ("dawg", Engine::Dawg), ("dp", Engine::Dp), ("align", Engine::Align),
    ]))]
    pub engine: Engine,

    /// Let the engine read every position itself, which is far slower
    #[arg(long, help_heading = SPEED)]
    pub no_filter: bool,

    /// The widest vector instructions to use, if the CPU has them
    #[arg(long, default_value = "best", help_heading = SPEED, value_parser = one_of(&[
        ("best", SimdLevel::Best), ("avx2", SimdLevel::Avx2), ("neon", SimdLevel::Neon),
        ("portable", SimdLevel::Portable),
    ]))]
    pub simd: SimdLevel,

    /// Say which filter takes which patterns, and at what expected cost
    #[arg(long, hide = true)]
    pub show_plan: bool,

    /// New letters in each chunk of work
    #[arg(long, value_name = "N", default_value_t = Options::default().chunk_size, help_heading = SPEED)]
    pub chunk_size: usize,
}

impl QueryArgs {
    pub fn to_options(&self, best: Option<Best>) -> Result<Options> {
        let mut options = self.rules.to_options(self.max_swaps)?;
        options.strands = self.strand;
        options.circular = self.circular;
        options.skip_masked = self.skip_masked;
        options.best = best;
        options.engine = self.engine;
        options.filter = !self.no_filter;
        options.simd = self.simd;
        options.threads = self.threads.unwrap_or(options.threads);
        options.chunk_size = self.chunk_size;
        Ok(options)
    }
}

const SPEED: &str = "Speed (the hits stay the same)";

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
        output.path.clone_from(&self.output);
        output.stats.clone_from(&self.stats);
        output.index = index;
        output
    }
}

#[derive(Args)]
#[command(mut_arg("max_mismatches", |arg| arg.help(
    "The most letters that may differ after the swaps. For mismatches alone add -k 0"
)))]
pub struct AlignArgs {
    /// The sequence before the swaps
    pub pattern: String,

    /// The sequence after them, with the letters of any prefix and suffix
    pub window: String,

    /// The kind of sequence
    #[arg(long, default_value = "dna", value_parser = one_of(ALPHABETS))]
    pub alphabet: Alphabet,

    /// The most swaps to accept
    #[arg(short = 'k', long, value_name = "N|any", default_value = "any", value_parser = max_swaps, help_heading = DIFFER)]
    pub max_swaps: usize,

    #[command(flatten)]
    pub rules: RuleArgs,
}
