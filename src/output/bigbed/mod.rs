//! bigBed, through bigtools. It needs every length first and a file that it can seek in, so rows
//! wait in a scratch file until the run ends.

mod coverage;
mod entry;
mod layout;
mod schema;
mod unfailing;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use bigtools::beddata::BedParserStreamingIterator;
use bigtools::{BedEntry, BigBedWrite};

use super::event::{Event, SortKey};
use super::file::OutputFile;
use super::names::NameCheck;
use super::rows::Rows;
use super::scratch::ScratchFolder;
use super::writer::Writer;
use crate::error::{Error, Result, quoted};
use crate::job::Summary;
use crate::limits;
use coverage::Coverage;
use schema::Schema;
use unfailing::Unfailing;

/// bigtools lists all records in one node, whose size is 16 bits.
const MAX_RECORDS: usize = u16::MAX as usize;

pub(super) struct BigBed {
    file: OutputFile,
    schema: Schema,
    names: NameCheck,
    scratch: ScratchFolder,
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
    pub(super) fn new(file: OutputFile, shows_mismatches: bool, names: NameCheck) -> Result<Self> {
        let scratch = ScratchFolder::beside(&file);
        let rows = BufWriter::new(scratch.file()?);
        let records = BTreeMap::new();
        let schema = Schema::new(shows_mismatches);
        Ok(Self { file, schema, names, scratch, rows, pending: 0..0, records, any_record: None })
    }

    fn add(&mut self, rows: &Rows) -> Result<()> {
        let mut entries = Vec::new();
        for row in rows.iter() {
            self.names.see_row(row);
            entry::store(row, &mut entries);
        }
        self.pending.end += entries.len() as u64;
        self.rows.write_all(&entries).map_err(|error| self.scratch.failure(error))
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

    fn write_file(&mut self) -> Result<()> {
        if self.records.is_empty() {
            let (name, length) = self.any_record.take().unwrap_or(("none".into(), 0));
            return self.file.put(&layout::empty_file(&self.schema, &name, length));
        }
        let mut assembled = self.scratch.file()?;
        self.assemble(&mut assembled).map_err(|error| self.scratch.failure(error))?;
        io::copy(&mut assembled, &mut self.file).map_err(Error::writing(self.file.label()))?;
        Ok(())
    }

    fn assemble(&mut self, assembled: &mut File) -> io::Result<()> {
        self.rows.flush()?;
        let (unfailing, failures) = Unfailing::new(assembled.try_clone()?);
        let lengths = self.records.iter().map(|(name, record)| (name.clone(), record.length));
        let mut writer = BigBedWrite::new(unfailing, lengths.collect());
        writer.autosql = Some(self.schema.auto_sql.clone());
        // One thread, on which bigtools must not wait for a channel of its own.
        writer.options.channel_size = 0;
        // Its own scratch files would go to `TMPDIR`, and it does not survive their failure.
        writer.options.inmemory = true;
        let runtime = tokio::runtime::Builder::new_current_thread().build()?;
        let entries = || Ok(BedParserStreamingIterator::wrap_iter(self.entries(), true));
        writer.write_multipass(entries, runtime).map_err(io::Error::other)?;
        if let Ok(error) = failures.try_recv() {
            return Err(error);
        }
        layout::mend(assembled, limits::PATTERN_LENGTH as u32)?;
        layout::set_summary(assembled, &self.coverage()?.to_bytes())?;
        assembled.rewind()
    }

    fn coverage(&self) -> io::Result<Coverage> {
        let mut coverage = Coverage::default();
        for record in self.records.values() {
            for entry in self.entries_of(record) {
                let BedEntry { start, end, .. } = entry?;
                coverage.add(start, end);
            }
            coverage.end_record();
        }
        Ok(coverage)
    }

    fn entries(&self) -> impl Iterator<Item = io::Result<(&str, BedEntry)>> {
        self.records.iter().flat_map(|(name, record)| {
            self.entries_of(record).map(move |entry| Ok((name.as_str(), entry?)))
        })
    }

    fn entries_of(&self, record: &Record) -> impl Iterator<Item = io::Result<BedEntry>> {
        let mut file = self.rows.get_ref();
        let failure = file.seek(SeekFrom::Start(record.rows.start)).err();
        let mut stored = BufReader::new(file.take(record.rows.end - record.rows.start));
        let entries = std::iter::from_fn(move || match stored.fill_buf() {
            Ok([]) => None,
            Ok(_) => Some(entry::load(&mut stored, record.length)),
            Err(error) => Some(Err(error)),
        });
        failure.map(Err).into_iter().chain(entries)
    }
}

impl Writer for BigBed {
    fn write(&mut self, _: SortKey, event: Event) -> Result<()> {
        if let Event::RecordEnd { name, length } = &event {
            return self.end_record(name, *length).map_err(|reason| {
                Error::content(self.file.label(), None, format!("{reason}; write BED instead"))
            });
        }
        event.rows().map_or(Ok(()), |rows| self.add(rows))
    }

    fn finish(mut self: Box<Self>, summary: Summary) -> Result<Summary> {
        self.write_file()?;
        self.file.commit()?;
        Ok(summary)
    }
}
