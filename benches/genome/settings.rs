//! The benchmark's command line.

use std::io;
use std::path::{self, PathBuf};
use std::sync::LazyLock;

use clap::Parser;

/// Paths in it are absolute, so it must be read before the benchmark moves to its folder.
pub static SETTINGS: LazyLock<Settings> = LazyLock::new(Settings::parse);

/// Prints the tables of docs/performance.md.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench genome --")]
pub struct Settings {
    /// table, peers, sweep, prices, scaling, stages, shards, engines or grep [default: all]
    pub sections: Vec<String>,

    /// In table, peers and sweep, only the rows whose first cells or heading hold TEXT; repeatable
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    only: Vec<String>,

    /// The swapscan to measure; stages and engines always use this build's library
    #[arg(long, value_name = "FILE", value_parser = existing)]
    #[arg(default_value = env!("CARGO_BIN_EXE_swapscan"))]
    pub binary: PathBuf,

    /// The source of its prices
    #[arg(long, value_name = "FILE", value_parser = absolute)]
    #[arg(default_value = "src/filter/plan/prices.rs")]
    pub prices: PathBuf,

    /// Gzipped FASTA [default: the start of human chromosome X, from Debian's smalt-examples]
    #[arg(long, value_name = "FILE", value_parser = existing)]
    pub genome: Option<PathBuf>,

    /// Gzipped FASTA [default: random proteins, as many as humans have]
    #[arg(long, value_name = "FILE", value_parser = existing)]
    pub proteome: Option<PathBuf>,

    /// Take a batch of the table from a pattern file, as in library=guides.csv; repeatable
    #[arg(long, value_name = "NAME=FILE", value_parser = named_file)]
    pub batch: Vec<(String, PathBuf)>,

    /// swapscan's --simd
    #[arg(long, value_name = "LEVEL", default_value = "best")]
    pub simd: String,

    /// The most runs of a command
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = 1..100)]
    pub rounds: i64,

    /// When to stop a run of peers, sweep or prices
    #[arg(long, value_name = "SECONDS", default_value_t = 15, value_parser = 1..100_000)]
    pub patience: i64,

    /// Where inputs are made, and indexes kept
    #[arg(long, value_name = "DIR", value_parser = absolute)]
    #[arg(default_value = concat!(env!("CARGO_TARGET_TMPDIR"), "/genome"))]
    pub folder: PathBuf,

    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

impl Settings {
    pub fn selects(&self, cells: &[String]) -> bool {
        let row = cells.join(" ");
        self.only.is_empty() || self.only.iter().any(|text| row.contains(text))
    }
}

fn absolute(text: &str) -> io::Result<PathBuf> {
    path::absolute(text)
}

fn existing(text: &str) -> io::Result<PathBuf> {
    std::fs::canonicalize(text)
}

fn named_file(text: &str) -> io::Result<(String, PathBuf)> {
    let (name, file) = text.split_once('=').ok_or(io::Error::other("it has no ="))?;
    Ok((name.into(), existing(file)?))
}
