//! What workers say about their chunks, and what shards store.

use super::rows::Rows;
use crate::hit::Hit;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// Rows of a scan's output.
    Rows(Rows),
    /// Hits to add to a count. Shuffled patterns are numbered after the real ones. `edits` is
    /// their swaps, or in a count by mismatches their mismatches.
    Count { pattern: u32, edits: u32, hits: u64 },
    /// Hits one by one, instead of rows or counts, for whoever has to look at each.
    Hits(Box<RecordHits>),
    /// The events since the last of these belong to this record.
    RecordEnd { name: Vec<u8>, length: u64 },
}

impl Event {
    pub(super) fn rows(&self) -> Option<&Rows> {
        match self {
            Self::Rows(rows) => Some(rows),
            Self::Hits(found) => Some(&found.rows),
            Self::Count { .. } | Self::RecordEnd { .. } => None,
        }
    }

    /// About how much memory it takes.
    pub(crate) fn bytes(&self) -> usize {
        let heap_bytes = match self {
            Self::Rows(rows) => rows.heap_bytes(),
            Self::Count { .. } => 0,
            Self::Hits(found) => found.bytes(),
            Self::RecordEnd { name, .. } => name.len(),
        };
        size_of::<Self>() + heap_bytes
    }
}

/// Consecutive hits of one record.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RecordHits {
    pub(crate) record: Vec<u8>,
    pub(crate) hits: Vec<Hit>,
    /// One for each hit in a scan, and otherwise none.
    pub(crate) rows: Rows,
}

impl RecordHits {
    pub(crate) fn push(&mut self, record: &[u8], hit: Hit) {
        if self.hits.is_empty() {
            record.clone_into(&mut self.record);
        }
        debug_assert_eq!(self.record, record);
        self.hits.push(hit);
    }

    pub(crate) fn clear(&mut self) {
        self.hits.clear();
        self.rows.clear();
    }

    /// Keeps the hits whose flag is set.
    pub(crate) fn retain(&mut self, flags: &[bool]) {
        debug_assert_eq!(flags.len(), self.hits.len());
        if flags.contains(&false) {
            let kept = self.hits.iter().zip(flags).filter(|(_, flag)| **flag);
            self.hits = kept.map(|(hit, _)| *hit).collect();
            self.rows = self.rows.only(flags);
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.record.len() + size_of_val(&self.hits[..]) + self.rows.heap_bytes()
    }
}

/// Which stretch of the input events come from. The output is in this order, however the work was shared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SortKey {
    pub(crate) file: u32,
    /// If shards share the file, the number of a range or a chunk of it, and otherwise 0.
    pub(crate) section: u64,
}
