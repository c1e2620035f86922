//! From the hits in a chunk's letters to the hits in its records.

use crate::error::Result;
use crate::input::{Chunk, Segment};
use crate::search::{Searcher, WindowHit};

/// One step through a chunk.
pub(super) enum Step<'a> {
    /// A hit, in the coordinates of its record.
    Hit(WindowHit<'a>),
    /// The record ends. `may_have_hits` is false if it is sure that no chunk found any in it.
    End { may_have_hits: bool },
}

/// Visits the hits and the record ends that a chunk owns, in order.
pub(super) fn walk(
    searcher: &mut Searcher,
    chunk: &mut Chunk,
    mut visit: impl FnMut(&[u8], &Segment, Step) -> Result<()>,
) -> Result<()> {
    searcher.normalize(&mut chunk.letters);
    let chunk = &*chunk;
    let (mut current, mut has_hits) = (0, false);
    let mut visit_at = |position: usize, found: Option<WindowHit>| {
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
