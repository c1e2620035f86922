//! The rows of a scan as BED or TSV, with or without an index.

use super::columns::tsv_header;
use super::event::{Event, SortKey};
use super::index::Indexer;
use super::names::NameCheck;
use super::text::TextFile;
use super::writer::Writer;
use crate::error::{Error, Result};
use crate::job::{Format, Summary};

pub(super) struct Listing {
    out: TextFile,
    names: NameCheck,
    indexer: Option<Indexer>,
}

impl Listing {
    pub(super) fn new(
        mut out: TextFile,
        names: NameCheck,
        format: Format,
        shows_mismatches: bool,
        is_indexed: bool,
    ) -> Result<Self> {
        if format.is_table() {
            out.put(tsv_header(shows_mismatches).as_bytes())?;
        }
        Ok(Self { out, names, indexer: is_indexed.then(|| Indexer::new(format)) })
    }
}

impl Writer for Listing {
    fn write(&mut self, _: SortKey, event: Event) -> Result<()> {
        let Some(rows) = event.rows() else {
            return Ok(());
        };
        rows.iter().for_each(|row| self.names.see_row(row));
        let Some(indexer) = &mut self.indexer else {
            return self.out.put(rows.text());
        };
        for row in rows.iter() {
            let start = self.out.virtual_position();
            self.out.put(row.line)?;
            let added = indexer.add(row, start..self.out.virtual_position());
            added.map_err(|reason| Error::content(self.out.label(), None, reason))?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>, summary: Summary) -> Result<Summary> {
        self.out.commit(self.indexer)?;
        Ok(summary)
    }
}
