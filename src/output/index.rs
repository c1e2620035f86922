//! A tabix index for BGZF rows, or a CSI index if a row ends beyond tabix's 2^29.

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use noodles_bgzf::VirtualPosition;
use noodles_core::Position;
use noodles_csi::binning_index::index::header::{Builder, ReferenceSequenceNames};
use noodles_csi::binning_index::index::reference_sequence::bin::Chunk;
use noodles_csi::binning_index::index::reference_sequence::index::{BinnedIndex, LinearIndex};
use noodles_csi::binning_index::index::{Header, ReferenceSequence};
use noodles_csi::binning_index::{self, ReferenceSequence as _};

use super::file::OutputFile;
use super::quoting::quote;
use super::rows::Row;
use crate::error::{Error, Result, quoted};
use crate::job::Format;

/// CSI bins of 2^14 letters, in enough levels for 2^38.
const CSI_SHIFT: u8 = 14;
const CSI_DEPTH: u8 = 8;

/// Commits rows, and then their index if there is one, which readers expect to be the newer file.
/// The indexes of the old rows go first, so that none is ever seen beside the new ones.
pub(super) fn commit(rows: OutputFile, indexer: Option<Indexer>) -> Result<()> {
    let mut outdated = rows.indexes();
    let index = indexer.map(|indexer| indexer.write_beside(rows.label())).transpose()?;
    if let Some(index) = &index {
        // If its name is a link, the link stays and what it leads to is replaced.
        outdated.retain(|path| path != index.label());
        outdated.extend(index.target().map(PathBuf::from));
    }
    rows.commit_removing(&outdated)?;
    index.map_or(Ok(()), OutputFile::commit)
}

/// Builds both kinds, because a stream does not say in advance how long its records are.
pub(super) struct Indexer {
    is_table: bool,
    names: ReferenceSequenceNames,
    tabix: Option<binning_index::Indexer<LinearIndex>>,
    csi: binning_index::Indexer<BinnedIndex>,
}

impl Indexer {
    pub(super) fn new(format: Format) -> Self {
        Self {
            is_table: format.is_table(),
            names: ReferenceSequenceNames::new(),
            tabix: Some(binning_index::Indexer::default()),
            csi: binning_index::Indexer::new(CSI_SHIFT, CSI_DEPTH).unwrap_or_default(),
        }
    }

    pub(super) fn add(&mut self, row: Row, in_file: Range<VirtualPosition>) -> Result<(), String> {
        // Readers compare the name with the cell as it is written.
        let name = &*if self.is_table { quote(row.record()) } else { row.record().into() };
        let Range { start, end } = row.fields.window;
        let id = match self.names.last() {
            Some(last) if last == name => self.names.len() - 1,
            _ => self.names.insert_full(name.into()).0,
        };
        let position = |number: u64| usize::try_from(number).ok().and_then(Position::new);
        let (first, last) =
            position(start + 1).zip(position(end)).ok_or("a row ends too far out")?;
        let (record, chunk) =
            (Some((id, first, last, true)), Chunk::new(in_file.start, in_file.end));
        self.csi.add_record(record, chunk).map_err(|error| {
            format!(
                "cannot index record {} ({error}); if its name is repeated, rename it or drop --index",
                quoted(name)
            )
        })?;
        self.tabix.take_if(|tabix| tabix.add_record(record, chunk).is_err());
        Ok(())
    }

    fn write_beside(self, rows: &Path) -> Result<OutputFile> {
        let path = rows.with_added_extension(if self.tabix.is_some() { "tbi" } else { "csi" });
        let mut index = OutputFile::create(Some(&path))?;
        self.write(&mut index).map_err(Error::writing(&path))?;
        Ok(index)
    }

    fn write(self, out: &mut OutputFile) -> io::Result<()> {
        let count = self.names.len();
        let header = header(self.is_table, self.names);
        if let Some(tabix) = self.tabix {
            let mut writer = noodles_tabix::io::Writer::new(out);
            writer.write_index(&tabix.set_header(header).build(count))?;
            return writer.try_finish();
        }
        // noodles starts a bin at its own first row, so htslib would skip earlier rows that reach
        // into it from a parent bin. Without those offsets, nothing is skipped.
        let built = self.csi.build(count);
        let records = built.reference_sequences().iter().map(|record| {
            ReferenceSequence::new(
                record.bins().clone(),
                BinnedIndex::new(),
                record.metadata().cloned(),
            )
        });
        let index = noodles_csi::Index::builder()
            .set_min_shift(CSI_SHIFT)
            .set_depth(CSI_DEPTH)
            .set_header(header)
            .set_reference_sequences(records.collect());
        let mut writer = noodles_csi::io::Writer::new(out);
        writer.write_index(&index.build())?;
        writer.get_mut().try_finish()
    }
}

fn header(is_table: bool, names: ReferenceSequenceNames) -> Header {
    let record_column = usize::from(is_table);
    Builder::bed()
        .set_reference_sequence_name_index(record_column)
        .set_start_position_index(record_column + 1)
        .set_end_position_index(Some(record_column + 2))
        .set_line_skip_count(is_table.into())
        .set_reference_sequence_names(names)
        .build()
}
