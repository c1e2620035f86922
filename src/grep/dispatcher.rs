//! Moves records from the queues to the outputs, or drops them, as their findings come in.

use super::findings::Finding;
use super::text_queue::TextQueue;
use super::writer::RecordWriter;
use crate::error::Result;
use crate::output::OutputFile;

pub(super) struct Dispatcher {
    /// Each output and the text that waits for it. With two, the records alternate between them.
    lanes: Vec<(TextQueue, RecordWriter)>,
    fragment_size: u64,
    invert: bool,
    /// The last fragment known to have a hit.
    last_hit: Option<u64>,
    /// The records that have left the queues.
    settled: u64,
    written: u64,
}

impl Dispatcher {
    pub(super) fn new(
        lanes: Vec<(TextQueue, RecordWriter)>,
        fragment_size: u64,
        invert: bool,
    ) -> Self {
        Self { lanes, fragment_size, invert, last_hit: None, settled: 0, written: 0 }
    }

    pub(super) fn apply(&mut self, finding: Finding) -> Result<()> {
        match finding {
            Finding::HasHit(fragment) => {
                self.settle_before(fragment)?;
                self.last_hit = Some(fragment);
                Ok(())
            }
            // A fragment with a hit need not wait for its end, so a chromosome streams through.
            Finding::SearchedUpTo(fragment) => {
                self.settle_before(fragment + u64::from(self.last_hit == Some(fragment)))
            }
        }
    }

    /// Gives the outputs their names, and returns the number of records in them.
    pub(super) fn finish(self) -> Result<u64> {
        let files = self.lanes.into_iter().map(|(_, writer)| writer.finish());
        OutputFile::commit_together(&files.collect::<Result<Vec<_>>>()?)?;
        Ok(self.written)
    }

    /// Writes or drops the fragments before this one, as far as they have been read.
    fn settle_before(&mut self, fragment: u64) -> Result<()> {
        while self.settled < fragment * self.fragment_size {
            let has_hit = self.last_hit == Some(self.settled / self.fragment_size);
            let is_wanted = has_hit != self.invert;
            let lane = self.settled % self.lanes.len() as u64;
            let (queue, writer) = &mut self.lanes[lane as usize];
            if !queue.take_record(|text| if is_wanted { writer.put(text) } else { Ok(()) })? {
                break;
            }
            self.settled += 1;
            self.written += u64::from(is_wanted);
        }
        Ok(())
    }
}
