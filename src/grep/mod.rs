//! Writes the records that have a hit.
//!
//! ```text
//! source --letters--> workers --findings--> dispatcher --> writer, one for each output
//!    `---------queue of the records' text-------^
//! ```
//!
//! Workers see only letters, in the same chunks as a scan. Headers and qualities go around them.
//! The reads of a pair alternate in the chunks, even if they come from two files. A *fragment* is
//! what one finding is about: a pair, or a record that has no mate.

mod compressor;
mod dispatcher;
mod findings;
mod pairing;
mod source;
mod text_queue;
mod writer;

pub use pairing::Pairing;

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::job::Notice;
use crate::options::{Best, Options};
use crate::output::{OutputFile, ScratchFolder, is_one_output, refuse_to_overwrite};
use crate::pipeline::{self, ChunkSource};
use crate::scanner::Scanner;
use crate::shard::Partition;
use dispatcher::Dispatcher;
use findings::FindingProducer;
use source::Fragments;
use writer::RecordWriter;

/// A run that writes each record with a hit, once and in the order of the input.
///
/// ```
/// # use swapscan::{Alphabet, Grep, Options, Patterns, Scanner};
/// # let folder = tempfile::tempdir()?;
/// # let found = folder.path().join("found.fa");
/// let mut patterns = Patterns::new(Alphabet::Protein);
/// patterns.push("peptide", "DAEHLADPIYARK")?;
/// let scanner = Scanner::new(patterns, Options::default())?;
///
/// let mut grep = Grep::new(["data/proteins.fa"]);
/// grep.output = Some(found.clone());
/// assert_eq!(grep.run(&scanner, drop)?.written, 1);
/// assert!(std::fs::read_to_string(found)?.starts_with(">RecA"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grep {
    /// Files that are all FASTA or all FASTQ, compressed or not. `-` is standard input.
    pub inputs: Vec<PathBuf>,
    /// The file, or `None` for standard output. A name that ends in `.gz` or `.bgz` gets BGZF, and
    /// `.zst`, `.bz2` and `.xz` get those formats.
    pub output: Option<PathBuf>,
    /// Whether to write the records that have no hit instead.
    pub invert: bool,
    /// Whether the records are pairs of reads. A pair has a hit if either read has.
    pub pairing: Pairing,
    /// Files that must not be overwritten, such as those of the patterns. Inputs never are.
    pub protected: Vec<PathBuf>,
}

/// What a [`Grep`] has done. A pair counts as two records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GrepSummary {
    /// Records read.
    pub records: u64,
    /// Letters read.
    pub letters: u64,
    /// Records written.
    pub written: u64,
}

impl Grep {
    /// A run on single records that writes to standard output.
    pub fn new(inputs: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self {
            inputs: inputs.into_iter().map(Into::into).collect(),
            output: None,
            invert: false,
            pairing: Pairing::Single,
            protected: Vec::new(),
        }
    }

    /// Searches on all the scanner's threads. `notify` is told of warnings and progress.
    ///
    /// # Errors
    ///
    /// If an input is missing or malformed, the reads of a pair are out of step, or an output
    /// cannot be written. Output files that existed are then left as they were.
    pub fn run(&self, scanner: &Scanner, mut notify: impl FnMut(Notice)) -> Result<GrepSummary> {
        // The other choices leave a hit in every record that has one.
        if scanner.options().best == Some(Best::Pattern) {
            return Err(Error::options("grep cannot choose each pattern's best hits; use scan"));
        }
        let (inputs, outputs) = self.files()?;
        let files = scanner.source(Partition::new(&inputs, 1)?, None);
        let options = files.options.clone();
        let budget = queue_budget(&options) / outputs.len();

        let (mut sinks, mut lanes) = (Vec::new(), Vec::new());
        for path in outputs {
            let file = OutputFile::create(path)?;
            let (sink, queue) = text_queue::new(budget, ScratchFolder::beside(&file));
            sinks.push(sink);
            lanes.push((queue, RecordWriter::new(file, options.threads)?));
        }
        let fragment_size = self.pairing.fragment_size();
        let mut dispatcher = Dispatcher::new(lanes, fragment_size, self.invert);
        let source = Fragments { files, pairing: self.pairing.clone(), sinks };
        let letters = source.letters_expected();
        let prepare = || FindingProducer::new(scanner.search(letters), fragment_size);
        let read = pipeline::run(
            source,
            &options,
            &scanner.stop,
            prepare,
            &mut notify,
            &mut |_, finding| dispatcher.apply(finding),
        )?;
        let written = dispatcher.finish()?;
        Ok(GrepSummary { records: read.records, letters: read.letters, written })
    }

    /// All inputs and all outputs, once it is sure that no output would replace another file of
    /// the run.
    fn files(&self) -> Result<(Vec<PathBuf>, Vec<Option<&Path>>)> {
        let mut inputs = self.inputs.clone();
        let mut outputs = vec![self.output.as_deref()];
        if let Pairing::TwoFiles { mate, mate_output } = &self.pairing {
            if inputs.len() != 1 {
                return Err(Error::options("a file of mates goes with exactly one other input"));
            }
            if is_one_output(self.output.as_deref(), mate_output) {
                return Err(Error::options(
                    "the first and the second reads need different outputs",
                ));
            }
            inputs.push(mate.clone());
            outputs.push(Some(mate_output));
        }
        for &output in &outputs {
            refuse_to_overwrite(output, inputs.iter().chain(&self.protected))?;
        }
        Ok((inputs, outputs))
    }
}

/// The bytes of text that may wait in memory. Short reads never reach it, so that only a long
/// record needs scratch space.
fn queue_budget(options: &Options) -> usize {
    const SPARE: usize = 1 << 25;
    // A letter has its quality, and a share of the header.
    const BYTES_PER_LETTER: usize = 3;
    SPARE + BYTES_PER_LETTER * options.chunk_size * pipeline::chunks_in_flight(options)
}
