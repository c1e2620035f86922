//! bigBed, through bigtools. It needs every length first and a file that it can seek in, so rows
//! wait in a scratch file until the run ends.

mod layout;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use bigtools::beddata::BedParserStreamingIterator;
use bigtools::{BedEntry, BigBedWrite};

use super::rows::split_row;
use super::{Event, OutputFile, Place, Writer};
use crate::error::{Error, Result, quoted};
use crate::job::Summary;
use crate::limits;

const AUTO_SQL: &str = r#"table swapscan
"Windows that equal a pattern up to swaps of adjacent blocks"
(
string chrom; "Record"
uint chromStart; "Start of the window"
uint chromEnd; "End of the window"
string name; "Pattern"
uint score; "Fewest swaps, at most 1000"
char[1] strand; "Strand"
uint thickStart; "Start of the swapped blocks"
uint thickEnd; "End of the swapped blocks"
uint reserved; "Colour for the number of swaps"
uint swaps; "Fewest swaps"
lstring blocks; "Each swap, in the pattern's coordinates: start and the lengths of its two blocks"
)
"#;

/// bigtools lists all records in one node, whose size is 16 bits.
const MAX_RECORDS: usize = u16::MAX as usize;

pub(super) struct BigBed {
    file: OutputFile,
    rows: BufWriter<File>,
    /// The bytes of `rows` that belong to the record under way.
    pending: Range<u64>,
    /// The records with hits, in the order of their names, which the format asks for.
    records: BTreeMap<String, Record>,
    /// A record to list if none has hits. Readers refuse an empty list.
    any_record: Option<(String, u32)>,
}

struct Record {
    length: u32,
    rows: Range<u64>,
}

impl BigBed {
    pub(super) fn new(file: OutputFile) -> Result<Self> {
        let rows = BufWriter::new(file.scratch_file().map_err(Error::writing(file.label()))?);
        Ok(Self { file, rows, pending: 0..0, records: BTreeMap::new(), any_record: None })
    }

    fn end_record(&mut self, name: &[u8], length: u64) -> Result<(), String> {
        let text = || String::from_utf8_lossy(name).into_owned();
        if self.pending.is_empty() {
            self.any_record.get_or_insert_with(|| (text(), length.try_into().unwrap_or(u32::MAX)));
            return Ok(());
        }
        let rows = self.pending.clone();
        self.pending.start = self.pending.end;
        let too_long = |_| format!("record {} is too long for bigBed's 32 bits", quoted(name));
        let record = Record { length: length.try_into().map_err(too_long)?, rows };
        if self.records.insert(text(), record).is_some() {
            return Err(format!(
                "two records with hits are named {}, which bigBed cannot hold",
                quoted(name)
            ));
        }
        if self.records.len() > MAX_RECORDS {
            return Err(format!("more than {MAX_RECORDS} records have hits, the limit for bigBed"));
        }
        Ok(())
    }

    fn assemble(&mut self) -> io::Result<()> {
        if self.records.is_empty() {
            let (name, length) = self.any_record.take().unwrap_or(("none".into(), 0));
            return self.file.write_all(&layout::empty_file(AUTO_SQL, &name, length));
        }
        self.rows.flush()?;
        let mut assembled = self.file.scratch_file()?;
        let lengths = self.records.iter().map(|(name, record)| (name.clone(), record.length));
        let mut writer = BigBedWrite::new(assembled.try_clone()?, lengths.collect());
        writer.autosql = Some(AUTO_SQL.into());
        // One thread, on which bigtools must not wait for a channel of its own.
        writer.options.channel_size = 0;
        let runtime = tokio::runtime::Builder::new_current_thread().build()?;
        let entries = || Ok(BedParserStreamingIterator::wrap_iter(self.entries(), true));
        writer.write_multipass(entries, runtime).map_err(io::Error::other)?;
        layout::mend(&assembled, limits::PATTERN_LENGTH as u32)?;
        assembled.rewind()?;
        io::copy(&mut assembled, &mut self.file).map(drop)
    }

    fn entries(&self) -> impl Iterator<Item = io::Result<(&str, BedEntry)>> {
        self.records.iter().flat_map(|(name, record)| {
            let mut file = self.rows.get_ref();
            let failure = file.seek(SeekFrom::Start(record.rows.start)).err();
            let rows = BufReader::new(file.take(record.rows.end - record.rows.start)).split(b'\n');
            failure.map(Err).into_iter().chain(rows).map(move |row| {
                let entry =
                    entry(&row?, record.length).ok_or(io::Error::other("a row is malformed"))?;
                Ok((name.as_str(), entry))
            })
        })
    }
}

/// A row as an entry, clipped where a window crosses the origin of a circular record.
fn entry(row: &[u8], length: u32) -> Option<BedEntry> {
    const THICK_CELLS: Range<usize> = 3..5;
    let clip = |position: u64| position.min(length.into()) as u32;
    let (_, start, end, rest) = split_row(row, 0)?;
    let mut rest = String::from_utf8_lossy(rest).into_owned();
    if end > length.into() {
        let mut cells: Vec<String> = rest.split('\t').map(String::from).collect();
        for cell in cells.get_mut(THICK_CELLS)? {
            *cell = clip(cell.parse().ok()?).to_string();
        }
        rest = cells.join("\t");
    }
    Some(BedEntry { start: clip(start), end: clip(end), rest })
}

impl Writer for BigBed {
    fn write(&mut self, _: Place, event: Event) -> Result<()> {
        match event {
            Event::Rows(rows) => {
                self.pending.end += rows.len() as u64;
                self.rows.write_all(&rows).map_err(Error::writing(self.file.label()))
            }
            Event::RecordEnd { name, length } => self.end_record(&name, length).map_err(|reason| {
                Error::content(self.file.label(), None, format!("{reason}; write BED instead"))
            }),
            Event::Count { .. } => Ok(()),
        }
    }

    fn finish(mut self: Box<Self>, _: Summary) -> Result<()> {
        self.assemble().map_err(Error::writing(self.file.label()))?;
        self.file.commit()
    }
}
