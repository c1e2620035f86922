//! What a run reads, what it writes, and what it says about itself.

mod output;
mod task;

pub use output::Output;
pub use task::{Counting, Format, GroupBy, Task};

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use crate::error::{Error, Result, Warning};
use crate::limits;

/// One run of a [`Scanner`](crate::Scanner) over files.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// FASTA or FASTQ files, compressed or not. `-` is standard input.
    pub inputs: Vec<PathBuf>,
    /// What to write.
    pub task: Task,
    /// Where to write it.
    pub output: Output,
    /// If set, only this share of the work is done, and the output is a part for
    /// [`merge`](crate::merge).
    pub shard: Option<Shard>,
}

impl Job {
    /// A whole run that writes to standard output.
    pub fn new(inputs: impl IntoIterator<Item = impl Into<PathBuf>>, task: Task) -> Self {
        let inputs = inputs.into_iter().map(Into::into).collect();
        Self { inputs, task, output: Output::default(), shard: None }
    }
}

/// Share `I` of `N`, counted from 1. It is parsed from and displayed as `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// Share `number` of `count`.
    ///
    /// # Errors
    ///
    /// Unless `1 <= number <= count <=` [`limits::SHARDS`].
    pub fn new(number: usize, count: usize) -> Result<Self> {
        if !(1..=count).contains(&number) || count > limits::SHARDS {
            let limit = limits::SHARDS;
            return Err(Error::options(format!(
                "a shard is I/N with 1 <= I <= N <= {limit}, such as 3/8"
            )));
        }
        Ok(Self { number, count })
    }

    /// `I`.
    pub fn number(self) -> usize {
        self.number
    }

    /// `N`.
    pub fn count(self) -> usize {
        self.count
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (number, count) = text.split_once('/').unwrap_or_default();
        Self::new(number.parse().unwrap_or(0), count.parse().unwrap_or(0))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

/// How much a run has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Records read to their end.
    pub records: u64,
    /// Letters scanned.
    pub letters: u64,
    /// Hits written or counted, without those of shuffled patterns. While a run is under way, this
    /// includes the hits that [`Options::best`](crate::Options::best) will leave out.
    pub hits: u64,
}

impl Summary {
    pub(crate) fn add(&mut self, more: Self) {
        self.records += more.records;
        self.letters += more.letters;
        self.hits += more.hits;
    }
}

/// News from a run that is under way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Notice {
    /// Something odd about an input or the output.
    Warning(Warning),
    /// Another chunk is done.
    #[non_exhaustive]
    Progress {
        /// The run so far.
        done: Summary,
        /// The bytes of input behind that, before unpacking.
        bytes_read: u64,
        /// About how many bytes the run will read, unless an input is a pipe.
        bytes_expected: Option<u64>,
    },
}
