//! What workers make of a chunk. All formatting that need not be done in order is done here.

use std::sync::Arc;

use foldhash::HashMap;

use super::worker::{BATCH_BYTES, Make, Maker, Outbox};
use crate::error::Result;
use crate::hit::Hit;
use crate::input::{Chunk, Segment};
use crate::job::{GroupBy, Task};
use crate::output::{Event, Place, RowWriter, detail_for};
use crate::pattern::Patterns;
use crate::search::{Detail, Explainer, Match, Search, Searcher};

/// One step through a chunk.
enum Step<'a> {
    /// A hit, in the coordinates of its record.
    Hit(Match<'a>),
    /// The record ends. `may_have_hits` is false if it is sure that no chunk found any in it.
    End { may_have_hits: bool },
}

/// Visits the hits and the record ends that a chunk owns, in order.
fn walk(
    searcher: &mut Searcher,
    chunk: &mut Chunk,
    mut visit: impl FnMut(&[u8], &Segment, Step) -> Result<()>,
) -> Result<()> {
    searcher.normalize(&mut chunk.letters);
    let chunk = &*chunk;
    let (mut current, mut has_hits) = (0, false);
    let mut visit_at = |position: usize, found: Option<Match>| {
        while let Some(segment) = chunk.segments.get(current) {
            if chunk.segments.get(current + 1).map_or(usize::MAX, |next| next.at) > position {
                let Some(mut found) = found else { break };
                if let Some(start) = segment.window_start(position, found.window.len()) {
                    found.hit.start = start;
                    found.hit.end = start + found.window.len() as u64;
                    has_hits = true;
                    visit(chunk.name(segment), segment, Step::Hit(found))?;
                }
                break;
            }
            if chunk.ends(segment) {
                let may_have_hits = has_hits || segment.offset > 0;
                visit(chunk.name(segment), segment, Step::End { may_have_hits })?;
            }
            (current, has_hits) = (current + 1, false);
        }
        Ok(())
    };
    searcher.search(&chunk.letters, chunk.starts, |found| {
        visit_at(found.hit.start as usize, Some(found))
    })?;
    visit_at(usize::MAX, None)
}

/// Makes each hit as it is, with the name of its record.
pub(crate) struct HitMaker(pub(crate) Arc<Search>);

impl Maker for HitMaker {
    type Item = (Vec<u8>, Hit);

    fn start(&self) -> impl Make<Self::Item> {
        let mut searcher = Searcher::new(&self.0);
        move |_, chunk: &mut Chunk, outbox: &mut Outbox<_>| {
            let mut hits = 0;
            walk(&mut searcher, chunk, |name, _, step| {
                let Step::Hit(found) = step else { return Ok(()) };
                hits += 1;
                outbox.post((name.to_vec(), found.hit), name.len())
            })?;
            Ok(hits)
        }
    }
}

/// Makes the events of a scan or a count.
pub(crate) struct EventMaker {
    pub(crate) search: Arc<Search>,
    /// The user's batch, without the shuffles that the search may also have.
    pub(crate) patterns: Arc<Patterns>,
    pub(crate) task: Task,
    pub(crate) shows_mismatches: bool,
    pub(crate) files: Vec<String>,
    /// Whether the lengths of records are wanted.
    pub(crate) lengths: bool,
}

impl Maker for EventMaker {
    type Item = Event;

    fn start(&self) -> impl Make<Event> {
        let (detail, by) = match self.task {
            Task::Scan(format) => (detail_for(format), None),
            Task::Count(counting) => (Detail::Nothing, counting.by),
        };
        let by_record = by == Some(GroupBy::Record);
        let mut searcher = Searcher::new(&self.search);
        let mut explainer = Explainer::new(&self.search, detail);
        let mut pending = Pending::default();
        move |place: Place, chunk: &mut Chunk, outbox: &mut Outbox<_>| {
            let mut hits = 0;
            walk(&mut searcher, chunk, |record, segment, step| match step {
                Step::Hit(found) => {
                    let pattern = self.patterns.name(found.hit.pattern);
                    hits += u64::from(pattern.is_some());
                    if let (Task::Scan(format), Some(pattern)) = (self.task, pattern) {
                        let writer = RowWriter {
                            format,
                            shows_mismatches: self.shows_mismatches,
                            file: &self.files[place.file as usize],
                            record,
                        };
                        let explanation = explainer.explain(&found);
                        writer.write(&mut pending.rows, &found.hit, pattern, explanation);
                    } else {
                        let Hit { pattern, swaps, mismatches, .. } = found.hit;
                        let edits =
                            if by == Some(GroupBy::Mismatches) { mismatches } else { swaps };
                        let key = (pattern as u32, edits as u32);
                        *pending.counts.entry(key).or_default() += 1;
                    }
                    if pending.rows.len() < BATCH_BYTES { Ok(()) } else { pending.post(outbox) }
                }
                // Reads are far too many to list, unless they are needed.
                Step::End { may_have_hits }
                    if by_record || self.lengths && (may_have_hits || !segment.fastq) =>
                {
                    pending.post(outbox)?;
                    let end = Event::RecordEnd { name: record.to_vec(), length: segment.length };
                    outbox.post(end, record.len())
                }
                Step::End { .. } => Ok(()),
            })?;
            pending.post(outbox)?;
            Ok(hits)
        }
    }
}

/// Rows or counts that are not yet events.
#[derive(Default)]
struct Pending {
    rows: Vec<u8>,
    /// By pattern and edits.
    counts: HashMap<(u32, u32), u64>,
}

impl Pending {
    fn post(&mut self, outbox: &mut Outbox<Event>) -> Result<()> {
        if !self.rows.is_empty() {
            outbox.post(Event::Rows(self.rows.clone()), self.rows.len())?;
            self.rows.clear();
        }
        // Sorted, so that a shard's part has the same bytes on every run.
        let mut counts: Vec<_> = std::mem::take(&mut self.counts).into_iter().collect();
        counts.sort_unstable();
        counts.into_iter().try_for_each(|((pattern, edits), hits)| {
            outbox.post(Event::Count { pattern, edits, hits }, 0)
        })
    }
}
