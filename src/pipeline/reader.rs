//! The reader thread: this shard's share of each input, as chunks.

use std::path::Path;
use std::sync::Arc;

use crossbeam_channel::{Sender, bounded};

use super::messages::{Assignment, MergerHandle, ReaderMessage};
use crate::alphabet::Alphabet;
use crate::error::Result;
use crate::input::{self, Chunk, Chunker, Reading, Records, SanityChecks};
use crate::options::Options;
use crate::output::SortKey;
use crate::shard::{Partition, Share};

/// Where a run's chunks come from.
pub(crate) trait ChunkSource: Send + 'static {
    /// About how many bytes will be read, unless an input is a pipe.
    fn bytes_expected(&self) -> Option<u64>;

    fn letters_expected(&self) -> u64 {
        input::letters_in(self.bytes_expected())
    }

    /// Sends each chunk in turn.
    fn read(self, reading: &Arc<Reading>, send: SendChunk) -> Result<()>;
}

pub(crate) type SendChunk<'a> = &'a mut dyn FnMut(SortKey, Chunk) -> Result<()>;

/// A shard's share of the inputs, and how it is cut.
pub(crate) struct Source {
    pub(crate) partition: Partition,
    /// This shard's index, counted from 0.
    pub(crate) shard: usize,
    pub(crate) alphabet: Alphabet,
    /// The length of the longest window.
    pub(crate) longest: usize,
    pub(crate) options: Options,
}

impl Source {
    pub(crate) fn chunker<'a>(
        &self,
        deliver: &'a mut dyn FnMut(Chunk) -> Result<()>,
    ) -> Chunker<'a> {
        Chunker::new(self.options.chunk_size, self.longest, self.options.circular, deliver)
    }
}

impl ChunkSource for Source {
    fn bytes_expected(&self) -> Option<u64> {
        self.partition.bytes_of(self.shard)
    }

    fn read(self, reading: &Arc<Reading>, send: SendChunk) -> Result<()> {
        read(&self, reading, send)
    }
}

pub(super) fn run<T>(
    source: impl ChunkSource,
    threads: usize,
    merger: &MergerHandle,
    next: &Sender<ReaderMessage<T>>,
    work: &Sender<Assignment<T>>,
) {
    let reading = Reading::new(threads);
    let pass_warnings = || {
        reading
            .take_warnings()
            .into_iter()
            .try_for_each(|warning| merger.send(next, ReaderMessage::Warning(warning)))
    };
    let outcome = source.read(&reading, &mut |key, chunk| {
        let (sender, results) = bounded(2);
        pass_warnings()?;
        let bytes_read = reading.bytes_read();
        merger.send(next, ReaderMessage::Chunk { key, bytes_read, results })?;
        merger.send(work, Assignment { key, chunk, results: sender })
    });
    // If these fail, the merger has gone and nobody is left to tell.
    drop(pass_warnings().and_then(|()| merger.send(next, ReaderMessage::End(outcome))));
}

fn read(source: &Source, reading: &Arc<Reading>, send: SendChunk) -> Result<()> {
    let Source { partition, shard, .. } = source;
    let mut checks = SanityChecks::new(source.alphabet);
    for (file, input) in (0..).zip(&partition.inputs) {
        let mut chunks = 0..;
        let mut deliver = |chunk| {
            let section = partition.section(file, *shard, chunks.next().unwrap_or_default());
            section.map_or(Ok(()), |section| send(SortKey { file, section }, chunk))
        };
        let mut chunker = source.chunker(&mut deliver);
        let path = input::label(&input.path);
        let mut read_all = |records, chunker: &mut Chunker, resumed| {
            feed(records, chunker, resumed, &mut checks, path, reading)
        };
        match &input.share {
            Share::Whole(owner) if owner != shard => {}
            Share::Whole(_) | Share::RoundRobin => {
                read_all(Records::new(reading.open(&input.path)?, path), &mut chunker, false)?;
                chunker.finish()?;
            }
            Share::Ranges(fasta) => fasta.read(*shard, reading, chunker, read_all)?,
        }
    }
    Ok(())
}

/// Passes records to the chunker. If `resumed`, the first continues one that it has open.
fn feed(
    mut records: Records,
    chunker: &mut Chunker,
    mut resumed: bool,
    checks: &mut SanityChecks,
    path: &Path,
    reading: &Reading,
) -> Result<()> {
    while let Some(stretch) = records.next_stretch()? {
        if let Some(header) = stretch.header().filter(|_| !std::mem::take(&mut resumed)) {
            checks.check_header(header, path, reading);
            chunker.begin(header.name, header.fastq)?;
        }
        checks.sample_letters(stretch.letters());
        chunker.extend(stretch.letters())?;
    }
    checks.end_file(path, reading);
    Ok(())
}
