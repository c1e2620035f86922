//! Reads one shard's range of a plain or BGZF FASTA file that has an index.
//!
//! The index is trusted only as a hint of where to seek. A shard parses its bytes as any run does,
//! and must arrive at the very record and position at which the index starts the next shard. The
//! first shard starts at the top of the file, so if all of them succeed, all started at the right
//! letter. A stale index can therefore fail a run, but not falsify it.
//!
//! That holds when only the failed shards are run again with a new index, too. The points of
//! division are in the fingerprint, and each shard checks for itself what is not: the offsets of
//! the blocks, and the name and start of the record that it joins.

use std::fs::{self, File};
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use noodles_bgzf::gzi;
use noodles_core::Position;
use noodles_fasta::fai;

use super::blocks;
use crate::error::{Error, Result};
use crate::input::{self, Chunker, Reading, Records, Stream};

/// How far to look back for the start of a header line: first near, and then as far as is sane.
const HEADER_REACHES: [u64; 2] = [1 << 12, 1 << 24];

pub(crate) struct IndexedFasta {
    path: PathBuf,
    /// The offsets of the blocks, if the file is BGZF.
    blocks: Option<gzi::Index>,
    /// Where each shard but the first starts.
    boundaries: Vec<Boundary>,
}

/// A point just after some letter of a record. Offsets are in the unpacked text.
struct Boundary {
    name: Vec<u8>,
    position: u64,
    offset: u64,
    record_offset: u64,
}

impl IndexedFasta {
    /// `None` if the file has no index that could be used.
    pub(super) fn open(path: &Path, shards: usize) -> Result<Option<Self>> {
        let Some(records) = read_fai(&path.with_added_extension("fai")) else {
            return Ok(None);
        };
        let mut head = Vec::new();
        File::open(path)
            .and_then(|file| file.take(32).read_to_end(&mut head))
            .map_err(Error::reading(path))?;
        let blocks = input::is_bgzf(&head)
            .then(|| gzi::fs::read(path.with_added_extension("gzi")).ok())
            .flatten();
        if blocks.is_none() && !input::is_plain(&head) {
            return Ok(None);
        }
        Ok(boundaries(records.as_ref(), shards).map(|boundaries| Self {
            path: path.into(),
            blocks,
            boundaries,
        }))
    }

    pub(super) fn describe(&self) -> String {
        self.boundaries.iter().map(|at| format!("{}@{},", at.position, at.offset)).collect()
    }

    /// Reads the range of the shard with this index. `read_all` passes records to the chunker.
    pub(crate) fn read(
        &self,
        shard: usize,
        reading: &Arc<Reading>,
        mut chunker: Chunker,
        read_all: impl FnOnce(Records, &mut Chunker, bool) -> Result<()>,
    ) -> Result<()> {
        let (start, end) =
            (shard.checked_sub(1).map(|i| &self.boundaries[i]), self.boundaries.get(shard));
        let from = start.map_or(0, |start| start.offset);
        self.check_blocks(end.map_or(from, |end| end.offset))?;
        let text = self.text_at(from, reading)?.take(end.map_or(u64::MAX, |end| end.offset - from));
        let records = match start {
            None => Records::new(Box::new(text), &self.path),
            Some(start) => {
                self.check_header(start)?;
                let wanted = if chunker.is_circular() {
                    start.position.min(chunker.overlap() as u64)
                } else {
                    0
                };
                chunker.join(
                    &start.name,
                    start.position,
                    self.letters_at(start.record_offset, wanted as usize)?,
                );
                self.resumed(text)
            }
        };
        read_all(records, &mut chunker, start.is_some())
            .map_err(|error| self.blame_index(error))?;
        let Some(end) = end else {
            return chunker.finish();
        };
        if chunker.open_record() != Some((&end.name, end.position)) {
            return Err(self.stale());
        }
        let following = self.letters_at(end.offset, chunker.overlap())?;
        chunker.leave(&following)
    }

    /// Checks the offsets of the blocks, as far as they lead to `offset`.
    fn check_blocks(&self, offset: u64) -> Result<()> {
        let Some(index) = &self.blocks else {
            return Ok(());
        };
        let fits = File::open(&self.path).and_then(|file| blocks::index_fits(index, &file, offset));
        if fits.map_err(Error::reading(&self.path))? { Ok(()) } else { Err(self.stale()) }
    }

    /// Checks that the header of the boundary's record ends where the index starts its letters.
    fn check_header(&self, boundary: &Boundary) -> Result<()> {
        let text = self.text_since_header(boundary.record_offset)?;
        let ends_a_line = matches!(text.last(), Some(b'\n' | b'\r'));
        let mut records = Records::new(Box::new(Cursor::new(text)), &self.path);
        let stretch = records.next_stretch().map_err(|error| self.blame_index(error))?;
        let is_bare_header = stretch.is_some_and(|stretch| {
            stretch.letters().is_empty()
                && stretch.header().is_some_and(|header| header.name == boundary.name)
        });
        if ends_a_line && is_bare_header { Ok(()) } else { Err(self.stale()) }
    }

    /// The text before `offset`, from the last header on.
    fn text_since_header(&self, offset: u64) -> Result<Vec<u8>> {
        for reach in HEADER_REACHES {
            let from = offset.saturating_sub(reach);
            let mut text = Vec::new();
            let read =
                self.text_at(from, &Reading::new(1))?.take(offset - from).read_to_end(&mut text);
            read.map_err(|error| self.blame_index(Error::reading(&self.path)(error)))?;
            match text.windows(2).rposition(|pair| matches!(pair, [b'\n' | b'\r', b'>'])) {
                Some(line_end) => return Ok(text.split_off(line_end + 1)),
                None if from == 0 => return Ok(text),
                None => {}
            }
        }
        Err(self.stale())
    }

    /// Up to `count` letters from `offset` on, within one record.
    fn letters_at(&self, offset: u64, count: usize) -> Result<Vec<u8>> {
        let mut letters = Vec::new();
        if count == 0 {
            return Ok(letters);
        }
        let mut records = self.resumed(self.text_at(offset, &Reading::new(1))?);
        let mut is_first = true;
        while letters.len() < count
            && let Some(stretch) =
                records.next_stretch().map_err(|error| self.blame_index(error))?
            && (std::mem::take(&mut is_first) || stretch.header().is_none())
        {
            letters.extend_from_slice(stretch.letters());
        }
        letters.truncate(count);
        Ok(letters)
    }

    /// Parses text from the middle of a record, under a header that stands in for the real one.
    fn resumed(&self, text: impl Read + Send + 'static) -> Records {
        Records::new(Box::new(Cursor::new(">range\n").chain(text)), &self.path)
    }

    fn text_at(&self, offset: u64, reading: &Arc<Reading>) -> Result<Stream> {
        let (file_offset, within_block) = match &self.blocks {
            Some(blocks) => blocks.query(offset).map_err(|_| self.stale())?.into(),
            None => (offset, 0),
        };
        let mut file = File::open(&self.path).map_err(Error::reading(&self.path))?;
        let size = file.seek(SeekFrom::End(0)).map_err(Error::reading(&self.path))?;
        file.seek(SeekFrom::Start(file_offset)).map_err(Error::reading(&self.path))?;
        let mut text = reading.resume(file, self.blocks.is_some(), &self.path);
        let skipped = io::copy(&mut text.by_ref().take(within_block.into()), &mut io::sink());
        let skipped =
            skipped.map_err(|error| self.blame_index(Error::reading(&self.path)(error)))?;
        if file_offset > size || skipped < within_block.into() {
            return Err(self.stale());
        }
        Ok(text)
    }

    fn stale(&self) -> Error {
        Error::content(&self.path, None, format!("its index is stale; {REINDEX}"))
    }

    /// A wrong seek looks like a damaged file, and lines cannot be counted from the middle of one.
    fn blame_index(&self, error: Error) -> Error {
        let cause = match error {
            Error::Content { reason, .. } => reason,
            Error::Read { source, .. } if source.raw_os_error().is_none() => source.to_string(),
            other => return other,
        };
        Error::content(
            &self.path,
            None,
            format!("{cause}. If the file is sound, its index is stale; {REINDEX}"),
        )
    }
}

const REINDEX: &str = "make the .fai (and .gzi) again with `samtools faidx`, or delete them";

fn read_fai(path: &Path) -> Option<fai::Index> {
    let text = fs::read(path).ok()?;
    // noodles refuses the rows of empty records, where no boundary can fall anyway.
    let is_empty = |row: &[u8]| row.split(|&byte| byte == b'\t').nth(1) == Some(b"0");
    let rows: Vec<&[u8]> =
        text.split_inclusive(|&byte| byte == b'\n').filter(|row| !is_empty(row)).collect();
    fai::io::Reader::new(&rows.concat()[..]).read_index().ok()
}

/// Points that divide the letters evenly. `None` if the index cannot locate them.
fn boundaries(records: &[fai::Record], shards: usize) -> Option<Vec<Boundary>> {
    // Blanks inside lines make the offset of a letter unknowable. The other bounds rule out overflow.
    let is_regular = |record: &fai::Record| {
        let (letters, bytes) = (record.line_base_count().get(), record.line_width().get());
        (letters..=letters.saturating_add(2)).contains(&bytes)
            && record.length().max(record.position()) < 1 << 56
    };
    if !records.iter().all(is_regular) {
        return None;
    }
    let total: u128 = records.iter().map(|record| u128::from(record.length())).sum();
    let (mut records, mut letters_before) = (records.iter().peekable(), 0);
    let mut boundaries = Vec::with_capacity(shards - 1);
    for shard in 1..shards {
        let letters = (total * shard as u128 / shards as u128).max(1);
        while let Some(passed) =
            records.next_if(|record| letters_before + u128::from(record.length()) < letters)
        {
            letters_before += u128::from(passed.length());
        }
        let (record, position) = (records.peek()?, (letters - letters_before) as u64);
        let last_letter = Position::new(position.try_into().ok()?)?;
        let offset = record.query((last_letter..).into()).ok()? + 1;
        boundaries.push(Boundary {
            name: input::first_word(record.name()).to_vec(),
            position,
            offset,
            record_offset: record.position(),
        });
    }
    boundaries.is_sorted_by_key(|boundary| boundary.offset).then_some(boundaries)
}
