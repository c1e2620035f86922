//! The blocks of BGZF, which are gzip members that state their size, unpacked in parallel.

use std::collections::VecDeque;
use std::io::{self, BufRead, Cursor, Read};
use std::sync::OnceLock;

use crossbeam_channel::{Receiver, bounded};
use flate2::bufread::MultiGzDecoder;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::input::lookahead::Lookahead;

pub(super) const BGZF_HEADER: usize = 18;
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

/// Threads for BGZF blocks. They are apart from the workers, which may all be waiting for them.
pub(in crate::input) struct Inflaters {
    threads: usize,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Inflaters {
    /// No thread starts before the first block needs one.
    pub(in crate::input) fn new(threads: usize) -> Self {
        /// This many outrun the parser.
        const ENOUGH: usize = 12;
        Self { threads: threads.min(ENOUGH), pool: OnceLock::new() }
    }

    fn run(&self, task: impl FnOnce() + Send + 'static) {
        let start =
            || ThreadPoolBuilder::new().num_threads(self.threads).panic_handler(drop).build();
        match self.pool.get_or_init(|| (self.threads > 1).then(start)?.ok()) {
            Some(pool) => pool.spawn_fifo(task),
            None => task(),
        }
    }
}

/// BGZF blocks on their way through the inflaters, in the order of the file.
#[derive(Default)]
pub(super) struct Blocks {
    unpacked: Cursor<Vec<u8>>,
    pending: VecDeque<Receiver<io::Result<Vec<u8>>>>,
    /// Whether the last block had data. A whole file ends in an empty block.
    pub(super) unclosed: bool,
}

impl Blocks {
    /// Reads from the blocks at the front of `input`. Returns 0 once something else comes next.
    pub(super) fn read(
        &mut self,
        input: &mut Lookahead,
        inflaters: &Inflaters,
        out: &mut [u8],
    ) -> io::Result<usize> {
        while self.unpacked.fill_buf()?.is_empty() {
            while self.pending.len() <= 2 * inflaters.threads
                && self.start_task(input, inflaters)?
            {}
            let Some(task) = self.pending.pop_front() else {
                return Ok(0);
            };
            self.unpacked =
                Cursor::new(task.recv().map_err(|_| io::Error::other("a thread panicked"))??);
        }
        self.unpacked.read(out)
    }

    fn start_task(&mut self, input: &mut Lookahead, inflaters: &Inflaters) -> io::Result<bool> {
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
        inflaters.run(move || drop(done.send(inflate(&packed))));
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
