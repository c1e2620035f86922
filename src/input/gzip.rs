//! Gzip of any number of members. Those that are BGZF blocks are unpacked in parallel.

use std::collections::VecDeque;
use std::io::{self, BufRead, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crossbeam_channel::{Receiver, bounded};
use flate2::bufread::{GzDecoder, MultiGzDecoder};

use super::Reading;
use super::lookahead::Lookahead;
use super::unpack::compression::Compression;
use super::unpack::gap::find_next_stream;

const BGZF_HEADER: usize = 18;
const BGZF_BLOCK: usize = 1 << 16;
const BLOCKS_PER_TASK: usize = 4;

pub(crate) fn is_bgzf(head: &[u8]) -> bool {
    bgzf_block_size(head).is_some()
}

fn bgzf_block_size(head: &[u8]) -> Option<usize> {
    match *head {
        [0x1F, 0x8B, 8, 4, _, _, _, _, _, _, 6, 0, b'B', b'C', 2, 0, low, high, ..] => {
            Some(usize::from(u16::from_le_bytes([low, high])) + 1)
        }
        _ => None,
    }
}

pub(super) struct Members {
    state: State,
    blocks: Blocks,
    path: PathBuf,
    reading: Arc<Reading>,
}

enum State {
    Between(Lookahead),
    Within(Box<GzDecoder<Lookahead>>),
    Ended,
}

impl Members {
    pub(super) fn new(input: Lookahead, path: &Path, reading: &Arc<Reading>) -> Self {
        let (path, reading) = (path.into(), Arc::clone(reading));
        Self { state: State::Between(input), blocks: Blocks::default(), path, reading }
    }

    fn unpack(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = match &mut self.state {
                State::Between(input) => self.blocks.read(input, &self.reading, out)?,
                State::Within(member) => member.read(out)?,
                State::Ended => return Ok(0),
            };
            if count > 0 || out.is_empty() {
                return Ok(count);
            }
            self.state = match std::mem::replace(&mut self.state, State::Ended) {
                State::Between(input) => self.next_member(input)?,
                State::Within(member) => State::Between(member.into_inner()),
                State::Ended => State::Ended,
            };
        }
    }

    fn next_member(&mut self, mut input: Lookahead) -> io::Result<State> {
        if std::mem::take(&mut self.blocks.unclosed) {
            match input.peek(2)? {
                [] => {
                    let doubt = "the BGZF end block is missing, so the file may be cut short";
                    self.reading.warn(&self.path, doubt);
                }
                [0x1F, 0x8B, ..] | [0x1F] => {}
                // BGZF says where it ends, so these bytes stand where a block should.
                _ => return Err(io::Error::other("a BGZF block has no header")),
            }
        }
        if !find_next_stream(&mut input, Compression::Gzip, &self.path, &self.reading)? {
            Ok(State::Ended)
        } else if is_bgzf(input.peek(BGZF_HEADER)?) {
            Ok(State::Between(input))
        } else {
            Ok(State::Within(Box::new(GzDecoder::new(input))))
        }
    }
}

impl Read for Members {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.unpack(out).map_err(|error| Compression::Gzip.damaged(error))
    }
}

/// BGZF blocks on their way through the inflaters, in the order of the file.
#[derive(Default)]
struct Blocks {
    unpacked: Cursor<Vec<u8>>,
    pending: VecDeque<Receiver<io::Result<Vec<u8>>>>,
    /// Whether the last block had data. A whole file ends in an empty block.
    unclosed: bool,
}

impl Blocks {
    /// Reads from the blocks at the front of `input`. Returns 0 once something else comes next.
    fn read(
        &mut self,
        input: &mut Lookahead,
        reading: &Reading,
        out: &mut [u8],
    ) -> io::Result<usize> {
        while self.unpacked.fill_buf()?.is_empty() {
            while self.pending.len() <= 2 * reading.threads.min(16)
                && self.start_task(input, reading)?
            {}
            let Some(task) = self.pending.pop_front() else {
                return Ok(0);
            };
            self.unpacked =
                Cursor::new(task.recv().map_err(|_| io::Error::other("a thread panicked"))??);
        }
        self.unpacked.read(out)
    }

    fn start_task(&mut self, input: &mut Lookahead, reading: &Reading) -> io::Result<bool> {
        let mut packed = Vec::new();
        for _ in 0..BLOCKS_PER_TASK {
            let Some(size) = bgzf_block_size(input.peek(BGZF_HEADER)?) else { break };
            let block = input.peek(size)?.get(..size).ok_or(io::ErrorKind::UnexpectedEof)?;
            self.unclosed = !block.ends_with(&[0; 4]);
            packed.extend_from_slice(block);
            input.consume(size);
        }
        if packed.is_empty() {
            return Ok(false);
        }
        let (done, result) = bounded(1);
        let task = move || drop(done.send(inflate(&packed)));
        match reading.inflaters() {
            Some(pool) => pool.spawn_fifo(task),
            None => task(),
        }
        self.pending.push_back(result);
        Ok(true)
    }
}

fn inflate(blocks: &[u8]) -> io::Result<Vec<u8>> {
    let mut unpacked = vec![0; BLOCKS_PER_TASK * BGZF_BLOCK + 1];
    let mut decoder = MultiGzDecoder::new(blocks);
    let mut length = 0;
    while length < unpacked.len() {
        match decoder.read(&mut unpacked[length..])? {
            0 => {
                unpacked.truncate(length);
                return Ok(unpacked);
            }
            count => length += count,
        }
    }
    Err(io::Error::other("a BGZF block is too large"))
}
