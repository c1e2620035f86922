//! The text of the records that wait to be searched: a queue from the reader to the merger.
//!
//! The first hit of a chromosome may end at its last letter, so the reader cannot wait for room.
//! What does not fit the budget goes to scratch files.

use std::collections::VecDeque;
use std::fs::File;
use std::os::unix::fs::FileExt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::error::Result;
use crate::input::TextSink;
use crate::output::ScratchFolder;

const BLOCK_BYTES: usize = 1 << 18;

/// A scratch file takes about this much, and is freed once all of it has been taken.
const SCRATCH_FILE_BYTES: u64 = 1 << 28;

/// The two ends of a queue that keeps about `budget` bytes in memory.
pub(super) fn new(budget: usize, scratch: ScratchFolder) -> (QueueSink, TextQueue) {
    let queue = Arc::new(Mutex::new(Shared {
        full: VecDeque::new(),
        open: Block::default(),
        bytes_in_memory: 0,
        budget,
        scratch,
        scratch_file: None,
    }));
    (QueueSink(Arc::clone(&queue)), TextQueue { queue, block: Block::default(), taken: 0 })
}

/// The reader's end.
#[derive(Clone)]
pub(super) struct QueueSink(Arc<Mutex<Shared>>);

impl TextSink for QueueSink {
    fn append(&mut self, text: &[u8], ends_record: bool) -> Result<()> {
        let mut queue = lock(&self.0);
        let Block { text: open, record_ends } = &mut queue.open;
        open.extend_from_slice(text);
        if ends_record {
            record_ends.push_back(open.len());
        }
        if open.len() < BLOCK_BYTES { Ok(()) } else { queue.close_block() }
    }
}

/// The merger's end.
pub(super) struct TextQueue {
    queue: Arc<Mutex<Shared>>,
    block: Block,
    /// The bytes of the block that have been taken.
    taken: usize,
}

impl TextQueue {
    /// Passes on the oldest record, as far as it has been read. Returns whether that was its end;
    /// if not, the next call goes on with the same record.
    pub(super) fn take_record(
        &mut self,
        mut take: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<bool> {
        loop {
            let record_end = self.block.record_ends.pop_front();
            let end = record_end.unwrap_or(self.block.text.len());
            take(&self.block.text[self.taken..end])?;
            self.taken = end;
            if record_end.is_some() {
                return Ok(true);
            }
            self.block = lock(&self.queue).pop()?;
            self.taken = 0;
            if self.block.text.is_empty() && self.block.record_ends.is_empty() {
                return Ok(false);
            }
        }
    }
}

fn lock(queue: &Mutex<Shared>) -> MutexGuard<'_, Shared> {
    queue.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
struct Block {
    text: Vec<u8>,
    record_ends: VecDeque<usize>,
}

/// Where a block's text went when memory had no room for it.
struct Spilled {
    file: Arc<File>,
    offset: u64,
    length: usize,
}

struct Shared {
    full: VecDeque<(Block, Option<Spilled>)>,
    open: Block,
    bytes_in_memory: usize,
    budget: usize,
    scratch: ScratchFolder,
    /// The file that is being filled, and its length.
    scratch_file: Option<(Arc<File>, u64)>,
}

impl Shared {
    fn close_block(&mut self) -> Result<()> {
        let mut block = std::mem::take(&mut self.open);
        let mut spilled = None;
        if self.bytes_in_memory >= self.budget {
            spilled = Some(self.spill(&std::mem::take(&mut block.text))?);
        }
        self.bytes_in_memory += block.text.len();
        self.full.push_back((block, spilled));
        self.open.text.reserve(BLOCK_BYTES);
        Ok(())
    }

    fn spill(&mut self, text: &[u8]) -> Result<Spilled> {
        let (file, offset) = match self.scratch_file.take() {
            Some((file, length)) if length < SCRATCH_FILE_BYTES => (file, length),
            _ => (Arc::new(self.scratch.file()?), 0),
        };
        file.write_all_at(text, offset).map_err(|error| self.scratch.failure(error))?;
        self.scratch_file = Some((Arc::clone(&file), offset + text.len() as u64));
        Ok(Spilled { file, offset, length: text.len() })
    }

    /// The oldest block, which is empty if the queue is.
    fn pop(&mut self) -> Result<Block> {
        let Some((mut block, spilled)) = self.full.pop_front() else {
            return Ok(std::mem::take(&mut self.open));
        };
        self.bytes_in_memory -= block.text.len();
        if let Some(Spilled { file, offset, length }) = spilled {
            block.text = vec![0; length];
            let read = file.read_exact_at(&mut block.text, offset);
            read.map_err(|error| self.scratch.failure(error))?;
        }
        Ok(block)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::OutputFile;

    #[test]
    fn records_come_out_as_they_went_in_whatever_the_budget() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for budget in [0, 2 * BLOCK_BYTES, usize::MAX] {
            let scratch = ScratchFolder::beside(&OutputFile::create(None).unwrap());
            let (mut sink, mut queue) = new(budget, scratch);
            let (mut given, mut taken) = (vec![Vec::new()], vec![Vec::<u8>::new()]);
            for step in 1..=300 {
                let text = vec![rng.u8(..); [0, 9, BLOCK_BYTES / 3][rng.usize(..3)]];
                let ends_record = rng.usize(..5) == 0;
                sink.append(&text, ends_record).unwrap();
                given.last_mut().unwrap().extend(text);
                given.extend(ends_record.then(Vec::new));
                assert!(lock(&sink.0).bytes_in_memory < budget.saturating_add(2 * BLOCK_BYTES));
                if step % 60 > 0 {
                    continue;
                }
                loop {
                    let record = taken.last_mut().unwrap();
                    let take = |text: &[u8]| {
                        record.extend(text);
                        Ok(())
                    };
                    if !queue.take_record(take).unwrap() {
                        assert!(taken == given);
                        break;
                    }
                    taken.push(Vec::new());
                }
            }
            assert_eq!(lock(&sink.0).scratch_file.is_some(), budget < usize::MAX);
        }
    }
}
