//! A run's summary and the lengths of its records, as JSON.

use std::path::Path;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::event::{Event, SortKey};
use super::file::OutputFile;
use super::writer::Writer;
use crate::error::{Error, Result};
use crate::job::Summary;

const VERSION: u32 = 1;

/// The records that are listed, so that memory stays bounded.
const LISTED_RECORDS: usize = 100_000;

#[derive(Serialize, Deserialize)]
struct StatsFile {
    format_version: u32,
    swapscan_version: String,
    records: u64,
    letters: u64,
    hits: u64,
    seconds: f64,
    sequences: Vec<Sequence>,
}

#[derive(Serialize, Deserialize)]
struct Sequence {
    name: String,
    length: u64,
}

/// Notes the records that pass on their way to another writer.
pub(crate) struct Stats {
    inner: Box<dyn Writer>,
    file: OutputFile,
    sequences: Vec<Sequence>,
    started: Instant,
}

impl Stats {
    /// `inner`, which also writes statistics if there is a `path` for them.
    pub(crate) fn around(inner: Box<dyn Writer>, path: Option<&Path>) -> Result<Box<dyn Writer>> {
        if path.is_none() {
            return Ok(inner);
        }
        let file = OutputFile::create(path)?;
        Ok(Box::new(Self { inner, file, sequences: Vec::new(), started: Instant::now() }))
    }
}

impl Writer for Stats {
    fn write(&mut self, key: SortKey, event: Event) -> Result<()> {
        if let Event::RecordEnd { name, length } = &event
            && self.sequences.len() < LISTED_RECORDS
        {
            self.sequences
                .push(Sequence { name: String::from_utf8_lossy(name).into(), length: *length });
        }
        self.inner.write(key, event)
    }

    fn finish(mut self: Box<Self>, summary: Summary) -> Result<Summary> {
        let stats = StatsFile {
            format_version: VERSION,
            swapscan_version: env!("CARGO_PKG_VERSION").into(),
            records: summary.records,
            letters: summary.letters,
            hits: summary.hits,
            seconds: self.started.elapsed().as_millis() as f64 / 1000.0,
            sequences: self.sequences,
        };
        let json = serde_json::to_string_pretty(&stats);
        let json = json.map_err(|error| Error::writing(self.file.label())(error.into()))?;
        self.file.put((json + "\n").as_bytes())?;
        self.inner.finish(summary)?;
        self.file.commit()?;
        Ok(summary)
    }
}

/// The names and lengths of the records in a file of statistics.
#[cfg(feature = "report")]
pub(crate) fn read_lengths(json: impl std::io::Read, path: &Path) -> Result<Vec<(String, u64)>> {
    let stats: StatsFile = serde_json::from_reader(json).map_err(|error| {
        Error::content(path, None, format!("this is not a file that --stats wrote ({error})"))
    })?;
    Ok(stats.sequences.into_iter().map(|sequence| (sequence.name, sequence.length)).collect())
}
