//! From a chunk to events. All formatting that need not be done in order is done here.

use std::mem::take;
use std::sync::Arc;

use foldhash::HashMap;

use super::walk::{Step, walk};
use super::worker::{MESSAGE_BYTES, Outbox, ProcessChunk, Producer};
use crate::error::Result;
use crate::input::{Chunk, Segment};
use crate::job::Counting;
use crate::output::{Event, RecordHits, RowFormatter, SortKey};
use crate::search::{Detail, Explainer, Search, Searcher};

pub(crate) struct EventProducer {
    pub(crate) search: Arc<Search>,
    /// The size of the user's batch, without the shuffles that the search may also have.
    pub(crate) patterns: usize,
    pub(crate) hits_as: HitsAs,
    pub(crate) record_ends: RecordEnds,
}

/// The events in which hits travel.
pub(crate) enum HitsAs {
    Rows(RowFormatter),
    Counts(Counting),
    /// One by one, and with their rows if there is a formatter.
    Hits(Option<RowFormatter>),
}

impl HitsAs {
    fn formatter(&self) -> Option<&RowFormatter> {
        match self {
            Self::Rows(formatter) | Self::Hits(Some(formatter)) => Some(formatter),
            Self::Counts(_) | Self::Hits(None) => None,
        }
    }
}

/// The records whose ends are events. Reads are far too many to list, unless they are needed.
#[derive(Clone, Copy)]
pub(crate) enum RecordEnds {
    None,
    WithHits,
    WithHitsOrFasta,
    All,
}

impl RecordEnds {
    fn include(self, segment: &Segment, may_have_hits: bool) -> bool {
        match self {
            Self::None => false,
            Self::WithHits => may_have_hits,
            Self::WithHitsOrFasta => may_have_hits || !segment.fastq,
            Self::All => true,
        }
    }
}

impl Producer for EventProducer {
    type Item = Event;

    fn worker(&self) -> impl ProcessChunk<Event> {
        let formatter = self.hits_as.formatter();
        let detail = formatter.map_or(Detail::Nothing, RowFormatter::detail);
        let mut searcher = Searcher::new(&self.search);
        let mut explainer = Explainer::new(&self.search, detail);
        let mut pending = Pending::default();
        move |key: SortKey, chunk: &mut Chunk, outbox: &mut Outbox<_>| {
            let mut hits = 0;
            walk(&mut searcher, chunk, |record, segment, step| match step {
                Step::Hit(found) => {
                    let hit = &found.hit;
                    hits += u64::from(hit.pattern < self.patterns);
                    if let Some(formatter) = formatter {
                        let explanation = explainer.explain(&found);
                        formatter.add(&mut pending.found.rows, key.file, record, hit, explanation);
                    }
                    match self.hits_as {
                        HitsAs::Rows(_) => {}
                        HitsAs::Counts(counting) => {
                            let key = (hit.pattern as u32, counting.edits(hit));
                            *pending.counts.entry(key).or_default() += 1;
                        }
                        HitsAs::Hits(_) => pending.found.push(record, *hit),
                    }
                    if pending.found.bytes() < MESSAGE_BYTES {
                        Ok(())
                    } else {
                        pending.post(outbox)
                    }
                }
                Step::End { may_have_hits } if self.record_ends.include(segment, may_have_hits) => {
                    pending.post(outbox)?;
                    post(outbox, Event::RecordEnd { name: record.to_vec(), length: segment.length })
                }
                // Rows and counts may run on into the next record.
                Step::End { .. } if pending.found.hits.is_empty() => Ok(()),
                Step::End { .. } => pending.post(outbox),
            })?;
            pending.post(outbox)?;
            Ok(hits)
        }
    }
}

/// What is not yet an event.
#[derive(Default)]
struct Pending {
    /// Rows, hits or both. Events are copies of it, which take no more memory than they need.
    found: RecordHits,
    /// By pattern and edits.
    counts: HashMap<(u32, u32), u64>,
}

impl Pending {
    fn post(&mut self, outbox: &mut Outbox<Event>) -> Result<()> {
        if !self.found.hits.is_empty() {
            post(outbox, Event::Hits(Box::new(self.found.clone())))?;
        } else if !self.found.rows.is_empty() {
            post(outbox, Event::Rows(self.found.rows.clone()))?;
        }
        self.found.clear();
        // Sorted, so that a shard's part has the same bytes on every run.
        let mut counts: Vec<_> = take(&mut self.counts).into_iter().collect();
        counts.sort_unstable();
        counts.into_iter().try_for_each(|((pattern, edits), hits)| {
            post(outbox, Event::Count { pattern, edits, hits })
        })
    }
}

fn post(outbox: &mut Outbox<Event>, event: Event) -> Result<()> {
    let heap_bytes = event.bytes() - size_of::<Event>();
    outbox.post(event, heap_bytes)
}
