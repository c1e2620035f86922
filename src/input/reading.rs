//! Opens the files of a run, and keeps what their readers share.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::lookahead::{Lookahead, Stream};
use super::paths::{label, open_raw};
use super::unpack::{self, Context, Inflaters, Members};
use super::warnings::Warnings;
use crate::error::{Result, Warning};

pub(crate) struct Reading {
    warnings: Warnings,
    bytes_read: AtomicU64,
    inflaters: Arc<Inflaters>,
}

impl Reading {
    /// Up to `threads` threads will unpack BGZF.
    pub(crate) fn new(threads: usize) -> Arc<Self> {
        let inflaters = Arc::new(Inflaters::new(threads));
        Arc::new(Self { warnings: Warnings::default(), bytes_read: AtomicU64::new(0), inflaters })
    }

    /// The text of a file or of standard input: unpacked, and no longer UTF-16.
    pub(crate) fn open(self: &Arc<Self>, path: &Path) -> Result<Stream> {
        self.decode(open_raw(path)?, label(path))
    }

    /// Like [`open`](Self::open), for a file that is open already.
    pub(crate) fn decode(
        self: &Arc<Self>,
        raw: impl Read + Send + 'static,
        path: &Path,
    ) -> Result<Stream> {
        unpack::text_of(self.counted(raw), &self.context(path))
    }

    /// A stream from the middle of a plain or BGZF file, where there is no format to recognise.
    pub(crate) fn resume(self: &Arc<Self>, file: File, bgzf: bool, path: &Path) -> Stream {
        let raw = self.counted(file);
        if bgzf { Box::new(Members::new(Lookahead::new(raw), self.context(path))) } else { raw }
    }

    pub(crate) fn warn(&self, path: &Path, reason: impl ToString) {
        self.warnings.add(path, reason);
    }

    pub(crate) fn take_warnings(&self) -> Vec<Warning> {
        self.warnings.take()
    }

    /// The bytes taken from files so far, before unpacking.
    pub(crate) fn bytes_read(&self) -> u64 {
        self.bytes_read.load(Ordering::Relaxed)
    }

    fn counted(self: &Arc<Self>, raw: impl Read + Send + 'static) -> Stream {
        Box::new(Counted { raw, reading: Arc::clone(self) })
    }

    fn context(&self, path: &Path) -> Context {
        let (warnings, inflaters) = (self.warnings.clone(), Arc::clone(&self.inflaters));
        Context { path: path.into(), warnings, inflaters }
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
