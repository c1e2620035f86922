//! Divides the inputs among shards. Every shard works out the same division by itself, from the
//! sizes of the files and the indexes of the large ones.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use xxhash_rust::xxh3::Xxh3;

use super::range::IndexedFasta;
use crate::error::Result;
use crate::input;
use crate::path_rules::refuse_stdin_twice;

/// How one input is read.
pub(crate) enum Share {
    /// By the shard with this index, counted from 0.
    Whole(usize),
    /// By all shards, each seeking to its own range.
    Ranges(IndexedFasta),
    /// By all shards, each scanning one chunk in N.
    RoundRobin,
}

pub(crate) struct Input {
    pub(crate) path: PathBuf,
    /// `None` for a pipe.
    size: Option<u64>,
    pub(crate) share: Share,
}

pub(crate) struct Partition {
    pub(crate) inputs: Vec<Input>,
    pub(crate) shards: usize,
}

impl Partition {
    /// Also checks that each input exists. A run that is not sharded has one shard.
    pub(crate) fn new(paths: &[PathBuf], shards: usize) -> Result<Self> {
        refuse_stdin_twice(paths)?;
        let sizes: Vec<Option<u64>> =
            paths.iter().map(|path| input::size(path)).collect::<Result<_>>()?;
        let fair_share = sizes.iter().flatten().sum::<u64>() / shards as u64;
        // With enough files to go round, a somewhat uneven division beats opening one everywhere.
        let largest_whole =
            if paths.len() >= shards { fair_share + fair_share / 2 } else { fair_share };

        let mut inputs = Vec::with_capacity(paths.len());
        for (path, size) in paths.iter().cloned().zip(sizes) {
            let share = match size {
                _ if shards == 1 => Share::Whole(0),
                Some(size) if size <= largest_whole => Share::Whole(0),
                Some(_) => {
                    IndexedFasta::open(&path, shards)?.map_or(Share::RoundRobin, Share::Ranges)
                }
                None => Share::RoundRobin,
            };
            inputs.push(Input { path, size, share });
        }
        deal_whole_files(&mut inputs, shards);
        Ok(Self { inputs, shards })
    }

    /// About how many bytes the shard with this index will read.
    pub(crate) fn bytes_of(&self, shard: usize) -> Option<u64> {
        let bytes = |input: &Input| match input.share {
            Share::Whole(owner) if owner != shard => Some(0),
            Share::Whole(_) | Share::RoundRobin => input.size,
            Share::Ranges(_) => Some(input.size? / self.shards as u64),
        };
        self.inputs.iter().map(bytes).sum()
    }

    /// The section of `file` that a shard's chunk with the index `chunk` is in, unless another
    /// shard is to search it.
    pub(crate) fn section(&self, file: u32, shard: usize, chunk: u64) -> Option<u64> {
        match self.inputs[file as usize].share {
            Share::Whole(_) => Some(0),
            Share::Ranges(_) => Some(shard as u64),
            Share::RoundRobin => {
                // Each file starts with another shard, in case all have few chunks.
                let owner = (chunk + u64::from(file)) % self.shards as u64;
                (owner == shard as u64).then_some(chunk)
            }
        }
    }

    /// Adds all that shards must agree on for their parts to fit together.
    pub(crate) fn fingerprint(&self, chunk_size: usize, hasher: &mut Xxh3) {
        hasher.update(format!("{} shards\n", self.shards).as_bytes());
        for Input { path, size, share } in &self.inputs {
            let share = match share {
                Share::Whole(owner) => format!("whole {owner}"),
                Share::Ranges(fasta) => format!("ranges {}", fasta.describe()),
                Share::RoundRobin => format!("turns {chunk_size}"),
            };
            let size = size.map_or("pipe".into(), |size| size.to_string());
            hasher.update(path.as_os_str().as_bytes());
            hasher.update(format!("\0{size} {share}\n").as_bytes());
        }
    }
}

/// Gives the largest file that is left to the shard that has least so far.
fn deal_whole_files(inputs: &mut [Input], shards: usize) {
    let mut whole: Vec<&mut Input> =
        inputs.iter_mut().filter(|input| matches!(input.share, Share::Whole(_))).collect();
    whole.sort_by_key(|input| Reverse(input.size));
    let mut loads: BinaryHeap<_> = (0..shards).map(|shard| Reverse((0, shard))).collect();
    for input in whole {
        if let Some(mut lightest) = loads.peek_mut() {
            let Reverse((load, shard)) = &mut *lightest;
            *load += input.size.unwrap_or(0);
            input.share = Share::Whole(*shard);
        }
    }
}
