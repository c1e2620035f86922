//! A worker thread: it takes chunks, and posts what a [`Maker`] makes of them.

use crossbeam_channel::{Receiver, Sender, select_biased};

use super::{Link, Made, Work};
use crate::error::Result;
use crate::input::Chunk;
use crate::job::Summary;
use crate::output::Place;

/// Results go to the merger once they take about this much memory.
pub(super) const BATCH_BYTES: usize = 1 << 17;

/// What a run makes of its chunks. Workers share it.
pub(crate) trait Maker: Send + Sync + 'static {
    type Item: Send + 'static;

    /// One worker's function, with its own state.
    fn start(&self) -> impl Make<Self::Item>;
}

/// Posts the results of a chunk, and returns how many hits it had.
pub(crate) trait Make<T>: FnMut(Place, &mut Chunk, &mut Outbox<T>) -> Result<u64> {}

impl<T, F: FnMut(Place, &mut Chunk, &mut Outbox<T>) -> Result<u64>> Make<T> for F {}

pub(super) fn run<M: Maker>(
    maker: &M,
    link: &Link,
    chunks: &Receiver<Work<M::Item>>,
) -> Result<()> {
    let mut make = maker.start();
    loop {
        let next = select_biased! {
            recv(link.merger) -> _ => None,
            recv(chunks) -> next => next.ok(),
        };
        let Some(Work { place, mut chunk, results }) = next else {
            return Ok(());
        };
        let mut outbox = Outbox { link, results, items: Vec::new(), bytes: 0 };
        let hits = make(place, &mut chunk, &mut outbox)?;
        let records = chunk.segments.iter().filter(|segment| chunk.ends(segment)).count() as u64;
        let letters = chunk.segments.iter().map(|segment| chunk.owned_letters(segment)).sum();
        outbox.send(Some(Summary { records, letters, hits }))?;
    }
}

pub(crate) struct Outbox<'a, T> {
    link: &'a Link,
    results: Sender<Made<T>>,
    items: Vec<T>,
    bytes: usize,
}

impl<T> Outbox<'_, T> {
    pub(crate) fn post(&mut self, item: T, heap_bytes: usize) -> Result<()> {
        self.items.push(item);
        self.bytes += size_of::<T>() + heap_bytes;
        if self.bytes < BATCH_BYTES { Ok(()) } else { self.send(None) }
    }

    fn send(&mut self, done: Option<Summary>) -> Result<()> {
        self.bytes = 0;
        self.link.send(&self.results, Made { items: std::mem::take(&mut self.items), done })
    }
}
