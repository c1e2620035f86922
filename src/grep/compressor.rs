//! Compresses an output in parallel, as its name asks.
//!
//! Each of these formats may be a series of streams. So a pool compresses each block as a stream of
//! its own, and they are written in order.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::path::Path;

use crossbeam_channel::{Receiver, bounded};
use noodles_bgzf::io::writer::{Builder as BgzfBuilder, CompressionLevel};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, Result};
use crate::output::OutputFile;

pub(super) struct Compressor {
    compression: Compression,
    /// Apart from the workers, which may all be waiting for the merger.
    pool: ThreadPool,
    pending: VecDeque<Receiver<io::Result<Vec<u8>>>>,
}

impl Compressor {
    /// `None` if the name asks for plain text.
    pub(super) fn for_name(path: &Path, threads: usize) -> Result<Option<Self>> {
        let Some(compression) = Compression::of(path) else { return Ok(None) };
        let pool = ThreadPoolBuilder::new().num_threads(threads).panic_handler(drop).build();
        Ok(Some(Self { compression, pool: pool.map_err(Error::thread)?, pending: VecDeque::new() }))
    }

    pub(super) fn put(&mut self, block: Vec<u8>, file: &mut OutputFile) -> Result<()> {
        self.start(block, false);
        // Two blocks for each thread keep it busy while one is written.
        self.write_until(2 * self.pool.current_num_threads(), file)
    }

    pub(super) fn finish(mut self, last_block: Vec<u8>, file: &mut OutputFile) -> Result<()> {
        self.start(last_block, true);
        self.write_until(0, file)
    }

    fn start(&mut self, block: Vec<u8>, is_last: bool) {
        let (done, result) = bounded(1);
        let compression = self.compression;
        self.pool.spawn_fifo(move || drop(done.send(compression.apply(&block, is_last))));
        self.pending.push_back(result);
    }

    /// Writes the oldest blocks, until at most `left` are pending.
    fn write_until(&mut self, left: usize, file: &mut OutputFile) -> Result<()> {
        for result in self.pending.drain(..self.pending.len().saturating_sub(left)) {
            let compressed = result.recv().map_err(|_| Error::thread("a compressor panicked"))?;
            let compressed = compressed.map_err(Error::writing(file.label()))?;
            file.put(&compressed)?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Compression {
    Bgzf,
    Bzip2,
    Xz,
    Zstd,
}

impl Compression {
    fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "gz" | "bgz" => Some(Self::Bgzf),
            "bz2" => Some(Self::Bzip2),
            "xz" => Some(Self::Xz),
            "zst" => Some(Self::Zstd),
            _ => None,
        }
    }

    fn apply(self, text: &[u8], is_last: bool) -> io::Result<Vec<u8>> {
        /// On reads, this is three times as quick as the usual 6, for a file 6% larger.
        const BGZF_LEVEL: CompressionLevel = CompressionLevel::new(3).unwrap();
        /// The dictionary of this level is as large as a block, so a higher one gains little.
        const XZ_LEVEL: u32 = 1;
        match self {
            Self::Bgzf => {
                let builder = BgzfBuilder::default().set_compression_level(BGZF_LEVEL);
                let mut encoder = builder.build_from_writer(Vec::new());
                encoder.write_all(text)?;
                encoder.flush()?;
                // Only a whole file may have the end block.
                if is_last { encoder.finish() } else { Ok(encoder.into_inner()) }
            }
            Self::Bzip2 => {
                let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
                encoder.write_all(text)?;
                encoder.finish()
            }
            Self::Xz => liblzma::encode_all(text, XZ_LEVEL),
            Self::Zstd => {
                let mut encoder = zstd::Encoder::new(Vec::new(), zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                encoder.write_all(text)?;
                encoder.finish()
            }
        }
    }
}
