//! From files as people have them to chunks of letters.
//!
//! ```text
//! file -> unpack (gzip, ...) -> tidy -> needletail (records) -> chunk
//! ```

mod chunk;
mod foreign;
mod gzip;
mod lexing;
mod lookahead;
mod oddities;
mod records;
#[cfg(test)]
pub(crate) mod tests;
mod tidy;
mod transcript;
mod unpack;

pub(crate) use chunk::{Chunk, Chunker, Segment};
pub(crate) use gzip::is_bgzf;
pub(crate) use lexing::first_word;
pub(crate) use lookahead::Lookahead;
pub(crate) use oddities::Oddities;
pub(crate) use records::Records;
pub(crate) use tidy::{FASTA, FASTQ, Letters};
pub(crate) use transcript::TextSink;
pub(crate) use unpack::is_plain;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, Result, Warning};

pub(crate) type Stream = Box<dyn Read + Send>;

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// What to call an input in a message.
pub(crate) fn label(path: &Path) -> &Path {
    if is_stdin(path) { Path::new("standard input") } else { path }
}

/// A guess at the letters in so many bytes of input: most of it is compressed, and a pipe, whose
/// size is unknown, may well hold a chromosome.
pub(crate) fn letters_in(bytes: Option<u64>) -> u64 {
    bytes.map_or(100_000_000, |bytes| bytes.saturating_mul(3))
}

/// The size of an input, if it is a regular file. Fails if it does not exist or is a directory.
/// Opens nothing, because a FIFO can be read only once.
pub(crate) fn size(path: &Path) -> Result<Option<u64>> {
    if is_stdin(path) {
        return Ok(None);
    }
    let metadata = path.metadata().map_err(Error::reading(path))?;
    if metadata.is_dir() {
        return Err(Error::content(path, None, "this is a directory; name the files in it"));
    }
    Ok(metadata.is_file().then_some(metadata.len()))
}

/// What the layers of a reader share, across all the files of a run.
#[derive(Default)]
pub(crate) struct Reading {
    warnings: Mutex<Vec<Warning>>,
    bytes_read: AtomicU64,
    threads: usize,
    inflaters: OnceLock<Option<ThreadPool>>,
}

impl Reading {
    /// Up to `threads` threads will unpack BGZF.
    pub(crate) fn new(threads: usize) -> Arc<Self> {
        Arc::new(Self { threads, ..Self::default() })
    }

    /// The text of a file or of standard input: unpacked, and no longer UTF-16.
    pub(crate) fn open(self: &Arc<Self>, path: &Path) -> Result<Stream> {
        size(path)?;
        if is_stdin(path) {
            return self.decode(io::stdin(), label(path));
        }
        self.decode(File::open(path).map_err(Error::reading(path))?, path)
    }

    /// Like [`open`](Self::open), for a file that is open already.
    pub(crate) fn decode(
        self: &Arc<Self>,
        raw: impl Read + Send + 'static,
        path: &Path,
    ) -> Result<Stream> {
        unpack::text_of(self.counted(raw), path, self)
    }

    /// A stream from the middle of a plain or BGZF file, where there is no format to recognise.
    pub(crate) fn resume(self: &Arc<Self>, file: File, bgzf: bool, path: &Path) -> Stream {
        let raw = self.counted(file);
        if bgzf {
            Box::new(gzip::Members::new(lookahead::Lookahead::new(raw), path, self))
        } else {
            raw
        }
    }

    /// Notes a warning, unless it repeats the one that is waiting.
    pub(crate) fn warn(&self, path: &Path, reason: impl ToString) {
        let warning = Warning::new(path, reason);
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        if warnings.last() != Some(&warning) {
            warnings.push(warning);
        }
    }

    pub(crate) fn take_warnings(&self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The bytes taken from files so far, before unpacking.
    pub(crate) fn bytes_read(&self) -> u64 {
        self.bytes_read.load(Ordering::Relaxed)
    }

    fn counted(self: &Arc<Self>, raw: impl Read + Send + 'static) -> Stream {
        Box::new(Counted { raw, reading: Arc::clone(self) })
    }

    /// Threads for BGZF blocks. They are apart from the workers, which may all be waiting for them.
    fn inflaters(&self) -> Option<&ThreadPool> {
        // This many outrun the parser.
        const ENOUGH: usize = 12;
        let start = || {
            ThreadPoolBuilder::new()
                .num_threads(self.threads.min(ENOUGH))
                .panic_handler(drop)
                .build()
        };
        self.inflaters.get_or_init(|| (self.threads > 1).then(start)?.ok()).as_ref()
    }
}

struct Counted<R> {
    raw: R,
    reading: Arc<Reading>,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.raw.read(buffer)?;
        self.reading.bytes_read.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
