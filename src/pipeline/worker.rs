//! A worker thread: it takes chunks, and posts the results of a [`Producer`].

use crossbeam_channel::{Receiver, Sender};

use super::messages::{Assignment, MergerHandle, WorkerMessage};
use crate::error::Result;
use crate::input::Chunk;
use crate::job::Summary;
use crate::output::SortKey;

/// Results go to the merger once they take about this much memory.
pub(super) const MESSAGE_BYTES: usize = 1 << 17;

/// Converts the chunks of a run into results. Workers share it.
pub(crate) trait Producer: Send + Sync + 'static {
    type Item: Send + 'static;

    /// One worker's function, with its own state.
    fn worker(&self) -> impl ProcessChunk<Self::Item>;
}

/// Posts the results of a chunk, and returns how many hits it had.
pub(crate) trait ProcessChunk<T>:
    FnMut(SortKey, &mut Chunk, &mut Outbox<T>) -> Result<u64>
{
}

impl<T, F: FnMut(SortKey, &mut Chunk, &mut Outbox<T>) -> Result<u64>> ProcessChunk<T> for F {}

pub(super) fn run<P: Producer>(
    producer: &P,
    merger: &MergerHandle,
    chunks: &Receiver<Assignment<P::Item>>,
) -> Result<()> {
    let mut process = producer.worker();
    while let Some(Assignment { key, mut chunk, results }) = merger.receive(chunks) {
        let mut outbox = Outbox { merger, results, items: Vec::new(), bytes: 0 };
        let hits = process(key, &mut chunk, &mut outbox)?;
        let records = chunk.segments.iter().filter(|segment| chunk.ends(segment)).count() as u64;
        let letters = chunk.segments.iter().map(|segment| chunk.owned_letters(segment)).sum();
        outbox.send(Some(Summary { records, letters, hits }))?;
    }
    Ok(())
}

pub(crate) struct Outbox<'a, T> {
    merger: &'a MergerHandle,
    results: Sender<WorkerMessage<T>>,
    items: Vec<T>,
    bytes: usize,
}

impl<T> Outbox<'_, T> {
    pub(crate) fn post(&mut self, item: T, heap_bytes: usize) -> Result<()> {
        self.items.push(item);
        self.bytes += size_of::<T>() + heap_bytes;
        if self.bytes < MESSAGE_BYTES { Ok(()) } else { self.send(None) }
    }

    fn send(&mut self, totals: Option<Summary>) -> Result<()> {
        self.bytes = 0;
        let items = std::mem::take(&mut self.items);
        self.merger.send(&self.results, WorkerMessage { items, totals })
    }
}
