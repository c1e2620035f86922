//! What workers make of a chunk: which of its fragments have a hit.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::input::Chunk;
use crate::pipeline::{Outbox, ProcessChunk, Producer};
use crate::search::{Search, Searcher};

/// Fragments are numbered from 0 through the run, and findings come in their order.
#[derive(Clone, Copy)]
pub(super) enum Finding {
    /// This fragment has a hit. One that spans chunks may be named again.
    HasHit(u64),
    /// The fragments before this one have no hit, unless a finding has said so.
    SearchedUpTo(u64),
}

pub(super) struct FindingProducer {
    search: Arc<Search>,
    fragment_size: u64,
    /// The last fragment in which any worker found a hit. Its later chunks need no search.
    last_hit: AtomicU64,
}

impl FindingProducer {
    pub(super) fn new(search: Arc<Search>, fragment_size: u64) -> Self {
        Self { search, fragment_size, last_hit: AtomicU64::new(u64::MAX) }
    }

    /// The fragments with a hit in the chunk. It may leave out one that another chunk reports.
    fn fragments_with_hits(&self, searcher: &mut Searcher, chunk: &mut Chunk) -> Vec<u64> {
        let Chunk { letters, starts, segments, .. } = chunk;
        let fragment_of = |segment: usize| segments[segment].record / self.fragment_size;
        // Where the fragment of a segment ends, within the starts that the chunk owns.
        let fragment_end = |segment: usize| {
            let next = (segment..segments.len()).find(|&s| fragment_of(s) != fragment_of(segment));
            next.map_or(*starts, |next| segments[next].at.min(*starts))
        };
        let is_settled = self.last_hit.load(Ordering::Relaxed) == fragment_of(0);
        let mut from = if is_settled { fragment_end(0) } else { 0 };
        searcher.normalize(&mut letters[from..]);

        let mut fragments = Vec::new();
        let mut segment = 0;
        while from < *starts {
            let stopped = searcher.search(&letters[from..], *starts - from, |found| {
                let position = from + found.hit.start as usize;
                while segments.get(segment + 1).is_some_and(|next| next.at <= position) {
                    segment += 1;
                }
                let fragment = fragment_of(segment);
                if fragments.last() == Some(&fragment)
                    || segments[segment].window_start(position, found.window.len()).is_none()
                {
                    return Ok(());
                }
                fragments.push(fragment);
                // A new search repeats what this one has done ahead, so it must skip enough to pay:
                // at least half of what is left.
                let end = fragment_end(segment);
                if end - position >= *starts - end { Err(end) } else { Ok(()) }
            });
            from = stopped.err().unwrap_or(*starts);
        }
        if let Some(&fragment) = fragments.last() {
            self.last_hit.store(fragment, Ordering::Relaxed);
        }
        fragments
    }
}

impl Producer for FindingProducer {
    type Item = Finding;

    fn worker(&self) -> impl ProcessChunk<Finding> {
        let mut searcher = Searcher::new(&self.search);
        move |_, chunk: &mut Chunk, outbox: &mut Outbox<_>| {
            let fragments = self.fragments_with_hits(&mut searcher, chunk);
            for &fragment in &fragments {
                outbox.post(Finding::HasHit(fragment), 0)?;
            }
            let last_ended = chunk.segments.iter().rfind(|segment| chunk.ends(segment));
            let records = last_ended.map_or(chunk.segments[0].record, |segment| segment.record + 1);
            outbox.post(Finding::SearchedUpTo(records / self.fragment_size), 0)?;
            Ok(fragments.len() as u64)
        }
    }
}
