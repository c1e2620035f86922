//! An output of records, which gathers their text into blocks.

use super::compressor::Compressor;
use crate::error::Result;
use crate::output::OutputFile;

/// Enough for a good ratio in every format. Plain text is written in smaller steps, for a pipe.
const COMPRESSED_BLOCK: usize = 1 << 20;
const PLAIN_BLOCK: usize = 1 << 16;

pub(super) struct RecordWriter {
    file: OutputFile,
    block: Vec<u8>,
    compressor: Option<Compressor>,
}

impl RecordWriter {
    pub(super) fn new(file: OutputFile, threads: usize) -> Result<Self> {
        let compressor = Compressor::for_name(file.label(), threads)?;
        Ok(Self { file, block: Vec::new(), compressor })
    }

    pub(super) fn put(&mut self, text: &[u8]) -> Result<()> {
        self.block.extend_from_slice(text);
        match &mut self.compressor {
            Some(compressor) if self.block.len() >= COMPRESSED_BLOCK => {
                compressor.put(std::mem::take(&mut self.block), &mut self.file)?;
            }
            None if self.block.len() >= PLAIN_BLOCK => {
                self.file.put(&self.block)?;
                self.block.clear();
            }
            _ => {}
        }
        Ok(())
    }

    /// Writes the rest. The file still has to be committed.
    pub(super) fn finish(mut self) -> Result<OutputFile> {
        match self.compressor {
            Some(compressor) => compressor.finish(self.block, &mut self.file)?,
            None => self.file.put(&self.block)?,
        }
        Ok(self.file)
    }
}
