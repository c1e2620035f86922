//! Cuts the records of a file into chunks.
//!
//! Records are laid end to end with a barrier between them, so that short ones travel many to a
//! chunk. A chunk *owns* the window starts in its first letters, and carries enough of the next
//! chunk's to finish those windows. Every start has one owner, so no hit is found twice.

use std::ops::Range;

use crate::alphabet::BARRIER;
use crate::error::Result;

/// A chunk ends early at this many records or bytes of names, which also take memory.
const MAX_SEGMENTS: usize = 1 << 13;
const MAX_NAME_BYTES: usize = 1 << 19;

#[derive(Default)]
pub(crate) struct Chunk {
    pub(crate) letters: Vec<u8>,
    /// The chunk owns the windows that start in this many of its letters.
    pub(crate) starts: usize,
    pub(crate) segments: Vec<Segment>,
    names: Vec<u8>,
}

/// The part of one record that is in a chunk.
#[derive(Clone)]
pub(crate) struct Segment {
    name: Range<usize>,
    pub(crate) fastq: bool,
    /// How many records the chunker opened before this one.
    pub(crate) record: u64,
    /// Where it starts in the chunk's letters.
    pub(crate) at: usize,
    /// Where it starts in the record.
    pub(crate) offset: u64,
    /// Windows that start here or later belong to another shard, or repeat a circle's first ones.
    pub(crate) start_limit: u64,
    /// The record's length, or `u64::MAX` while it goes on past every window of the chunk.
    pub(crate) length: u64,
    /// The position in the chunk's letters of the barrier that closes the record.
    closing_barrier: Option<usize>,
}

impl Segment {
    /// Where a window at `position` of the chunk's letters starts in the record, unless it belongs
    /// to another shard or overlaps itself on a circle.
    pub(crate) fn window_start(&self, position: usize, length: usize) -> Option<u64> {
        let start = self.offset + (position - self.at) as u64;
        (start < self.start_limit && length as u64 <= self.length).then_some(start)
    }
}

impl Chunk {
    pub(crate) fn name(&self, segment: &Segment) -> &[u8] {
        &self.names[segment.name.clone()]
    }

    /// Whether this chunk is the one to report the end of the segment's record.
    pub(crate) fn ends(&self, segment: &Segment) -> bool {
        segment.closing_barrier.is_some_and(|barrier| barrier < self.starts)
    }

    /// The letters of the segment's record at which this chunk's own windows start.
    pub(crate) fn owned_letters(&self, segment: &Segment) -> u64 {
        let in_record = segment.start_limit.saturating_sub(segment.offset);
        in_record.min(self.starts.saturating_sub(segment.at) as u64)
    }

    fn push_segment(&mut self, name: &[u8], segment: Segment) {
        let start = self.names.len();
        self.names.extend_from_slice(name);
        self.segments.push(Segment { name: start..self.names.len(), ..segment });
    }
}

pub(crate) struct Chunker<'a> {
    size: usize,
    overlap: usize,
    circular: bool,
    chunk: Chunk,
    records_opened: u64,
    /// The position in the open record, if there is one.
    position: Option<u64>,
    /// The first letters of a circular record, which follow its last.
    head: Vec<u8>,
    deliver: &'a mut dyn FnMut(Chunk) -> Result<()>,
}

impl<'a> Chunker<'a> {
    /// Chunks will own `size` starts, and have room for windows of `longest` letters.
    pub(crate) fn new(
        size: usize,
        longest: usize,
        circular: bool,
        deliver: &'a mut dyn FnMut(Chunk) -> Result<()>,
    ) -> Self {
        let (chunk, head) = (Chunk::default(), Vec::new());
        Self {
            size,
            overlap: longest - 1,
            circular,
            chunk,
            records_opened: 0,
            position: None,
            head,
            deliver,
        }
    }

    /// The letters after a window's first that a chunk must have.
    pub(crate) fn overlap(&self) -> usize {
        self.overlap
    }

    pub(crate) fn is_circular(&self) -> bool {
        self.circular
    }

    /// The name of the open record, and the position in it.
    pub(crate) fn open_record(&self) -> Option<(&[u8], u64)> {
        Some((self.chunk.name(self.chunk.segments.last()?), self.position?))
    }

    /// Closes the open record and opens another.
    pub(crate) fn begin(&mut self, name: &[u8], fastq: bool) -> Result<()> {
        self.close(true)?;
        if self.chunk.segments.len() >= MAX_SEGMENTS || self.chunk.names.len() >= MAX_NAME_BYTES {
            self.flush()?;
        }
        self.open(name, fastq, 0);
        self.head.clear();
        Ok(())
    }

    /// Opens a record in its middle. `head` is its first [`overlap`](Self::overlap) letters, or as
    /// many of them as come before `position`. Only a circular record needs them.
    pub(crate) fn join(&mut self, name: &[u8], position: u64, head: Vec<u8>) {
        self.open(name, false, position);
        self.head = head;
    }

    pub(crate) fn extend(&mut self, letters: &[u8]) -> Result<()> {
        if self.circular {
            let wanted = letters.len().min(self.overlap - self.head.len());
            self.head.extend_from_slice(&letters[..wanted]);
        }
        self.position = self.position.map(|position| position + letters.len() as u64);
        self.append(letters)
    }

    /// Leaves the rest of the open record to another shard. `following` is its next
    /// [`overlap`](Self::overlap) letters, or all that remain.
    pub(crate) fn leave(mut self, following: &[u8]) -> Result<()> {
        if let (Some(position), Some(segment)) = (self.position, self.chunk.segments.last_mut()) {
            segment.start_limit = position;
        }
        self.extend(following)?;
        self.close(false)?;
        self.flush()
    }

    /// Closes the open record, and delivers what is left.
    pub(crate) fn finish(mut self) -> Result<()> {
        self.close(true)?;
        self.flush()
    }

    fn open(&mut self, name: &[u8], fastq: bool, offset: u64) {
        let (at, unknown) = (self.chunk.letters.len(), u64::MAX);
        let segment = Segment {
            name: 0..0,
            fastq,
            record: self.records_opened,
            at,
            offset,
            start_limit: unknown,
            length: unknown,
            closing_barrier: None,
        };
        self.chunk.push_segment(name, segment);
        self.records_opened += 1;
        self.position = Some(offset);
    }

    fn close(&mut self, report_end: bool) -> Result<()> {
        let (Some(length), Some(segment)) = (self.position.take(), self.chunk.segments.last_mut())
        else {
            return Ok(());
        };
        segment.length = length;
        segment.start_limit = segment.start_limit.min(length);
        segment.closing_barrier = report_end.then_some(self.chunk.letters.len() + self.head.len());
        let mut tail = std::mem::take(&mut self.head);
        tail.push(BARRIER);
        self.append(&tail)?;
        self.head = tail;
        Ok(())
    }

    fn append(&mut self, mut letters: &[u8]) -> Result<()> {
        let full = self.size + self.overlap;
        while !letters.is_empty() {
            if self.chunk.letters.len() == full {
                self.cut()?;
            }
            let (now, later) = letters.split_at(letters.len().min(full - self.chunk.letters.len()));
            self.chunk.letters.extend_from_slice(now);
            letters = later;
        }
        Ok(())
    }

    /// Delivers the full chunk, and starts the next with the letters that it does not own.
    fn cut(&mut self) -> Result<()> {
        let size = self.size;
        let letters = Vec::with_capacity(size + self.overlap);
        let mut next = Chunk { letters, ..Chunk::default() };
        next.letters.extend_from_slice(&self.chunk.letters[size..]);
        let first = self.chunk.segments.partition_point(|segment| segment.at <= size) - 1;
        for segment in &self.chunk.segments[first..] {
            let carried = Segment {
                at: segment.at.saturating_sub(size),
                offset: segment.offset + size.saturating_sub(segment.at) as u64,
                closing_barrier: segment.closing_barrier.map(|barrier| barrier - size),
                ..segment.clone()
            };
            next.push_segment(self.chunk.name(segment), carried);
        }
        let full = std::mem::replace(&mut self.chunk, next);
        (self.deliver)(Chunk { starts: size, ..full })
    }

    /// Delivers a chunk that ends between records, and so owns all its letters.
    fn flush(&mut self) -> Result<()> {
        let chunk = std::mem::take(&mut self.chunk);
        if chunk.letters.is_empty() {
            return Ok(());
        }
        (self.deliver)(Chunk { starts: chunk.letters.len(), ..chunk })
    }
}
