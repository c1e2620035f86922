//! Lines of text: plain, or BGZF with or without an index.

use std::io::{self, Write};
use std::path::PathBuf;

use noodles_bgzf::io::Writer as BgzfWriter;

use super::index::{self, Indexer};
use super::names::NameCheck;
use super::quoting::quote_cells;
use super::rows::{lines, tsv_header};
use super::{Event, OutputFile, Place, Writer};
use crate::error::{Error, Result};
use crate::job::{Format, Output, Summary, Task};

pub(super) struct Text {
    file: OutputFile,
    /// Compresses into memory. Dropped over a file, it would write the mark of a whole one.
    bgzf: Option<BgzfWriter<Pending>>,
    indexer: Option<Indexer>,
    names: NameCheck,
    /// Whether this is a table, which has quoting as BED has not.
    is_table: bool,
}

/// Compressed bytes that are yet to be written.
#[derive(Default)]
struct Pending(std::cell::RefCell<Vec<u8>>);

impl Write for Pending {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.get_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Text {
    pub(super) fn new(file: OutputFile, output: &Output, task: Task, names: NameCheck) -> Self {
        Self {
            file,
            bgzf: output.is_bgzf().then(|| BgzfWriter::new(Pending::default())),
            indexer: None,
            names,
            is_table: task.is_table(),
        }
    }

    pub(super) fn for_rows(
        file: OutputFile,
        output: &Output,
        format: Format,
        shows_mismatches: bool,
        names: NameCheck,
    ) -> Result<Self> {
        let mut text = Self::new(file, output, Task::Scan(format), names);
        if format == Format::Tsv {
            text.put(tsv_header(shows_mismatches).as_bytes())?;
        }
        text.indexer = output.index.then(|| Indexer::new(format));
        Ok(text)
    }

    pub(super) fn put(&mut self, rows: &[u8]) -> Result<()> {
        self.names.see(rows);
        let rows = &*if self.is_table { quote_cells(rows) } else { rows.into() };
        let Some(bgzf) = &mut self.bgzf else {
            return self.file.put(rows);
        };
        for row in lines(rows) {
            let start = bgzf.virtual_position();
            bgzf.write_all(row).map_err(Error::writing(self.file.label()))?;
            if let Some(indexer) = &mut self.indexer {
                let added = indexer.add(row, start..bgzf.virtual_position());
                added.map_err(|reason| Error::content(self.file.label(), None, reason))?;
            }
        }
        self.file.put(&bgzf.get_ref().0.take())
    }

    pub(super) fn commit(mut self) -> Result<()> {
        let path = PathBuf::from(self.file.label());
        if let Some(bgzf) = self.bgzf {
            self.file.put(&bgzf.finish().map_err(Error::writing(&path))?.0.take())?;
        }
        index::commit(self.file, self.indexer)
    }
}

impl Writer for Text {
    fn write(&mut self, _: Place, event: Event) -> Result<()> {
        match event {
            Event::Rows(rows) => self.put(&rows),
            Event::Count { .. } | Event::RecordEnd { .. } => Ok(()),
        }
    }

    fn finish(self: Box<Self>, _: Summary) -> Result<()> {
        self.commit()
    }
}
