//! A file of lines: plain, or BGZF.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use noodles_bgzf::VirtualPosition;
use noodles_bgzf::io::Writer as BgzfWriter;

use super::file::OutputFile;
use super::index::{self, Indexer};
use super::quoting::quote_cells;
use crate::error::{Error, Result};
use crate::job::{Output, Task};

pub(super) struct TextFile {
    file: OutputFile,
    /// Compresses into memory. Dropped over a file, it would write the mark of a whole one.
    bgzf: Option<BgzfWriter<Compressed>>,
    /// Whether this is a table, which has quoting as BED has not.
    is_table: bool,
}

impl TextFile {
    pub(super) fn new(file: OutputFile, output: &Output, task: Task) -> Self {
        let bgzf = output.is_bgzf().then(|| BgzfWriter::new(Compressed::default()));
        Self { file, bgzf, is_table: task.is_table() }
    }

    pub(super) fn label(&self) -> &Path {
        self.file.label()
    }

    /// Where the next line will start, if the file is BGZF.
    pub(super) fn virtual_position(&self) -> VirtualPosition {
        self.bgzf.as_ref().map(BgzfWriter::virtual_position).unwrap_or_default()
    }

    pub(super) fn put(&mut self, lines: &[u8]) -> Result<()> {
        let lines = &*if self.is_table { quote_cells(lines) } else { lines.into() };
        let Some(bgzf) = &mut self.bgzf else {
            return self.file.put(lines);
        };
        bgzf.write_all(lines).map_err(Error::writing(self.file.label()))?;
        self.file.put(&bgzf.get_ref().0.take())
    }

    pub(super) fn commit(mut self, indexer: Option<Indexer>) -> Result<()> {
        let path = PathBuf::from(self.file.label());
        if let Some(bgzf) = self.bgzf {
            self.file.put(&bgzf.finish().map_err(Error::writing(&path))?.0.take())?;
        }
        index::commit(self.file, indexer)
    }
}

/// Bytes that are yet to be written.
#[derive(Default)]
struct Compressed(std::cell::RefCell<Vec<u8>>);

impl Write for Compressed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.get_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
