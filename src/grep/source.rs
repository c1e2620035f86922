//! Reads whole fragments: their letters into chunks, and their text into queues.

use std::path::Path;
use std::sync::Arc;

use super::pairing::{Pairing, are_mates};
use super::text_queue::QueueSink;
use crate::error::{Error, Result, quoted};
use crate::input::{self, Chunker, Reading, Records, SanityChecks};
use crate::output::SortKey;
use crate::pipeline::{ChunkSource, SendChunk, Source};

pub(super) struct Fragments {
    /// The inputs. The last is that of the mates, if they have their own.
    pub(super) files: Source,
    pub(super) pairing: Pairing,
    /// One for each output.
    pub(super) sinks: Vec<QueueSink>,
}

impl ChunkSource for Fragments {
    fn bytes_expected(&self) -> Option<u64> {
        self.files.bytes_expected()
    }

    fn read(self, reading: &Arc<Reading>, send: SendChunk) -> Result<()> {
        let mut deliver = |chunk| send(SortKey::default(), chunk);
        // One chunker takes all files, so that it numbers the records of the whole run.
        let mut chunker = self.files.chunker(&mut deliver);
        let open = |file: usize, output: usize| {
            let path = &self.files.partition.inputs[file].path;
            let (text, path) = (reading.open(path)?, input::label(path));
            let records = Records::transcribed(text, path, Box::new(self.sinks[output].clone()));
            let checks = SanityChecks::new(self.files.alphabet);
            Ok(OpenFile { path, reading, records, checks, name: Vec::new(), count: 0, fastq: None })
        };
        if let Pairing::TwoFiles { .. } = self.pairing {
            read_side_by_side(open(0, 0)?, open(1, 1)?, &mut chunker)?;
            return chunker.finish();
        }
        let mut fastq = None;
        for file in 0..self.files.partition.inputs.len() {
            let mut file = OpenFile { fastq, ..open(file, 0)? };
            if self.pairing == Pairing::Interleaved {
                read_interleaved(&mut file, &mut chunker)?;
            } else {
                while file.read_record(&mut chunker)? {}
            }
            fastq = file.fastq;
        }
        chunker.finish()
    }
}

fn read_side_by_side(
    mut first: OpenFile,
    mut second: OpenFile,
    chunker: &mut Chunker,
) -> Result<()> {
    loop {
        match (first.read_record(chunker)?, second.read_record(chunker)?) {
            (true, true) => second.check_mate_of(&first.name)?,
            (true, false) => return Err(second.ends_before(&first)),
            (false, true) => return Err(first.ends_before(&second)),
            (false, false) => return Ok(()),
        }
    }
}

fn read_interleaved(file: &mut OpenFile, chunker: &mut Chunker) -> Result<()> {
    let mut first_name = Vec::new();
    while file.read_record(chunker)? {
        first_name.clone_from(&file.name);
        if !file.read_record(chunker)? {
            let reason = format!("its last read, {}, has no mate", quoted(&first_name));
            return Err(Error::content(file.path, None, reason));
        }
        file.check_mate_of(&first_name)?;
    }
    Ok(())
}

struct OpenFile<'a> {
    path: &'a Path,
    reading: &'a Reading,
    records: Records,
    checks: SanityChecks,
    /// The name of the last record read.
    name: Vec<u8>,
    /// The records read so far.
    count: u64,
    /// Whether the records for this file's output are FASTQ, once there has been one.
    fastq: Option<bool>,
}

impl OpenFile<'_> {
    /// Passes the next record to the chunker. Returns false at the end of the file.
    fn read_record(&mut self, chunker: &mut Chunker) -> Result<bool> {
        while let Some(stretch) = self.records.next_stretch()? {
            if let Some(header) = stretch.header() {
                if *self.fastq.get_or_insert(header.fastq) != header.fastq {
                    let reason = "FASTA and FASTQ cannot share one output; search them separately";
                    return Err(Error::content(self.path, None, reason));
                }
                header.name.clone_into(&mut self.name);
                self.count += 1;
                // Workers know a record by its number, and have no use for its name.
                chunker.begin(b"", header.fastq)?;
            }
            self.checks.sample_letters(stretch.letters());
            chunker.extend(stretch.letters())?;
            if stretch.ends_record() {
                return Ok(true);
            }
        }
        self.checks.end_file(self.path, self.reading);
        Ok(false)
    }

    fn check_mate_of(&self, first_name: &[u8]) -> Result<()> {
        if are_mates(first_name, &self.name) {
            return Ok(());
        }
        let (count, first, second) = (self.count, quoted(first_name), quoted(&self.name));
        let reason = format!(
            "read {count}, {second}, is not the mate of {first}; \
             put the pairs back in step, as `seqkit pair` does"
        );
        Err(Error::content(self.path, None, reason))
    }

    fn ends_before(&self, longer: &Self) -> Error {
        let (path, count, name) = (longer.path.display(), longer.count, quoted(&longer.name));
        let reason =
            format!("it has fewer reads than {path}, whose read {count}, {name}, has no mate");
        Error::content(self.path, None, reason)
    }
}
