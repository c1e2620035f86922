//! The records of a FASTA or FASTQ text, in stretches of bounded size.

use std::io::{self, BufRead, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use needletail::parser::{FastaReader, FastxReader, SequenceRecord};

use super::lookahead::Stream;
use super::tidy::{self, Letters, Tidy};
use super::transcript::{TextSink, Transcript};
use crate::error::{Error, Result};

const BUFFER: usize = 1 << 18;

pub(crate) struct Records {
    parser: FastaReader<Tidied>,
    /// needletail flattens a reader's error into text, so the typed one is passed around it.
    failure: Arc<Mutex<Option<Error>>>,
    path: PathBuf,
}

/// Some letters of a record, as they are in the file but without blanks.
pub(crate) struct Stretch<'a>(SequenceRecord<'a>);

/// The start of a record.
#[derive(Clone, Copy)]
pub(crate) struct Header<'a> {
    pub(crate) name: &'a [u8],
    pub(crate) fastq: bool,
}

impl Stretch<'_> {
    /// The record's header, if this is its first stretch.
    pub(crate) fn header(&self) -> Option<Header<'_>> {
        let (&tag, name) = self.0.id().split_first()?;
        (tag != tidy::CONTINUED).then_some(Header { name, fastq: tag == tidy::FASTQ })
    }

    pub(crate) fn letters(&self) -> &[u8] {
        self.0.raw_seq()
    }

    pub(crate) fn ends_record(&self) -> bool {
        self.letters().len() < tidy::STRETCH
    }
}

impl Records {
    pub(crate) fn new(text: Stream, path: &Path) -> Self {
        Self::with_letters(text, path, Letters::OfSequences)
    }

    pub(crate) fn with_letters(text: Stream, path: &Path, letters: Letters) -> Self {
        Self::parsing(Tidy::new(text, path, letters, Transcript::default()), path)
    }

    /// Also gives the records' text to `sink`, which has all of a record before its last stretch
    /// comes out of here.
    pub(crate) fn transcribed(text: Stream, path: &Path, sink: Box<dyn TextSink>) -> Self {
        Self::parsing(Tidy::new(text, path, Letters::OfSequences, Transcript::to(sink)), path)
    }

    fn parsing(tidy: Tidy, path: &Path) -> Self {
        let failure = Arc::default();
        let tidied = Tidied { tidy, stretches: Cursor::default(), failure: Arc::clone(&failure) };
        Self { parser: FastaReader::with_capacity(tidied, BUFFER), failure, path: path.into() }
    }

    pub(crate) fn next_stretch(&mut self) -> Result<Option<Stretch<'_>>> {
        self.parser.next().transpose().map(|record| record.map(Stretch)).map_err(|error| {
            let failure = self.failure.lock().unwrap_or_else(PoisonError::into_inner).take();
            failure.unwrap_or_else(|| Error::content(&self.path, None, error))
        })
    }
}

struct Tidied {
    tidy: Tidy,
    stretches: Cursor<Vec<u8>>,
    failure: Arc<Mutex<Option<Error>>>,
}

impl Read for Tidied {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.stretches.fill_buf()?.is_empty() {
            self.stretches.set_position(0);
            self.stretches.get_mut().clear();
            if let Err(error) = self.tidy.write_stretch(self.stretches.get_mut()) {
                *self.failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
                return Err(io::ErrorKind::InvalidData.into());
            }
        }
        self.stretches.read(out)
    }
}
