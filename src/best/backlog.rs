//! A queue of the events that wait for verdicts. What does not fit its budget goes to scratch space.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::os::unix::fs::FileExt;

use crate::error::Result;
use crate::job::Format;
use crate::output::{Event, Frame, FrameWriter, ScratchFolder, SortKey};

const BUFFER_BYTES: usize = 1 << 16;

pub(super) struct Backlog {
    /// The oldest events.
    in_memory: VecDeque<(SortKey, Event)>,
    bytes_in_memory: usize,
    budget: usize,
    /// All later ones.
    spill: Option<Spill>,
    format: Option<Format>,
    scratch: ScratchFolder,
}

impl Backlog {
    pub(super) fn new(budget: usize, format: Option<Format>, scratch: ScratchFolder) -> Self {
        let in_memory = VecDeque::new();
        Self { in_memory, bytes_in_memory: 0, budget, spill: None, format, scratch }
    }

    pub(super) fn push(&mut self, key: SortKey, event: Event) -> Result<()> {
        if self.spill.is_none() && self.bytes_in_memory >= self.budget {
            let spill = Spill::new(self.scratch.file()?);
            self.spill = Some(spill.map_err(|error| self.scratch.failure(error))?);
        }
        if let Some(spill) = &mut self.spill {
            return spill.push(key, event).map_err(|error| self.scratch.failure(error));
        }
        self.bytes_in_memory += event.bytes();
        self.in_memory.push_back((key, event));
        Ok(())
    }

    pub(super) fn pop(&mut self) -> Result<Option<(SortKey, Event)>> {
        if let Some((key, event)) = self.in_memory.pop_front() {
            self.bytes_in_memory -= event.bytes();
            return Ok(Some((key, event)));
        }
        let oldest = self.spill.as_mut().map(|spill| spill.pop(self.format)).transpose();
        self.spill.take_if(|spill| spill.events == 0);
        oldest.map_err(|error| self.scratch.failure(error))
    }

    /// Undoes a [`pop`](Self::pop).
    pub(super) fn put_back(&mut self, key: SortKey, event: Event) {
        self.bytes_in_memory += event.bytes();
        self.in_memory.push_front((key, event));
    }
}

/// A scratch file that is written at its end and read from its start.
struct Spill {
    writer: FrameWriter<BufWriter<File>>,
    reader: BufReader<ReadingEnd>,
    /// Those that are yet to be read.
    events: u64,
    /// That of the event which was read last.
    key: SortKey,
}

impl Spill {
    fn new(file: File) -> io::Result<Self> {
        let reading_end = ReadingEnd { file: file.try_clone()?, offset: 0 };
        Ok(Self {
            writer: FrameWriter::new(BufWriter::with_capacity(BUFFER_BYTES, file)),
            reader: BufReader::with_capacity(BUFFER_BYTES, reading_end),
            events: 0,
            key: SortKey::default(),
        })
    }

    fn push(&mut self, key: SortKey, event: Event) -> io::Result<()> {
        self.events += 1;
        self.writer.write(key, event)
    }

    fn pop(&mut self, format: Option<Format>) -> io::Result<(SortKey, Event)> {
        self.writer.out.flush()?;
        self.events -= 1;
        loop {
            match Frame::read(&mut self.reader, format)? {
                Frame::SortKey(key) => self.key = key,
                Frame::Event(event) => return Ok((self.key, event)),
                Frame::End(_) => return Err(io::ErrorKind::InvalidData.into()),
            }
        }
    }
}

/// Has an offset of its own, since a clone of a file shares the writer's.
struct ReadingEnd {
    file: File,
    offset: u64,
}

impl Read for ReadingEnd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read_at(buffer, self.offset)?;
        self.offset += count as u64;
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hit::{Hit, Strand};
    use crate::output::RecordHits;

    fn numbered(number: u64) -> (SortKey, Event) {
        let name = number.to_string().into_bytes();
        let hit = Hit {
            start: number << 30,
            end: (number << 30) + 200,
            pattern: number as usize,
            strand: [Strand::Plus, Strand::Minus, Strand::Unstranded][number as usize % 3],
            swaps: 2,
            mismatches: 1,
        };
        let event = match number % 4 {
            0 => Event::RecordEnd { name, length: number },
            hits => {
                let hits = vec![hit; hits as usize];
                Event::Hits(Box::new(RecordHits { record: name, hits, ..RecordHits::default() }))
            }
        };
        (SortKey { file: number as u32 / 50, section: number / 7 }, event)
    }

    #[test]
    fn events_come_out_as_they_went_in_whatever_the_budget() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for budget in [0, 2_000, usize::MAX] {
            let mut backlog = Backlog::new(budget, None, ScratchFolder::temporary());
            let mut waiting = 0..0;
            let mut has_spilled = false;
            for _ in 0..40 {
                for _ in 0..rng.usize(..60) {
                    let (key, event) = numbered(waiting.end);
                    backlog.push(key, event).unwrap();
                    waiting.end += 1;
                    assert!(backlog.bytes_in_memory < budget.saturating_add(500));
                }
                has_spilled |= backlog.spill.is_some();
                for _ in 0..rng.usize(..70) {
                    assert_eq!(backlog.pop().unwrap(), waiting.next().map(numbered));
                }
                if let Some((key, event)) = backlog.pop().unwrap() {
                    backlog.put_back(key, event);
                }
            }
            assert_eq!(has_spilled, budget < usize::MAX);
        }
    }
}
