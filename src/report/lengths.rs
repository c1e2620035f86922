//! The true lengths of sequences, from a `.fai` index or a run's statistics.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use foldhash::HashMap;

use super::lines;
use crate::error::{Error, Result};
use crate::input::first_word;
use crate::output::read_lengths;

/// The index of a file of reads could otherwise fill the memory.
const MOST_NAMES: usize = 500_000;

/// A name has `None` if it is given with different lengths, as `chr1` is by two assemblies.
/// Names are cut to their first word, since samtools does not end one at a no-break space.
#[derive(Default)]
pub(super) struct Lengths(HashMap<Box<[u8]>, Option<u64>>);

impl Lengths {
    pub(super) fn read(&mut self, text: impl Read, path: &Path) -> Result<()> {
        let mut text = BufReader::new(text);
        if text.fill_buf().map_err(Error::reading(path))?.trim_ascii_start().starts_with(b"{") {
            read_lengths(text, path)?.iter().for_each(|(name, length)| self.insert(name, *length));
            return Ok(());
        }
        lines::for_each(text, path, |line| {
            let mut cells = line.split('\t');
            let (name, length) = (cells.next(), cells.next().and_then(|cell| cell.parse().ok()));
            let (name, length) = name.zip(length).ok_or(
                "expected a name, a tab and a length; give a .fai index or the file of scan --stats",
            )?;
            self.insert(name, length);
            Ok(())
        })
    }

    fn insert(&mut self, name: &str, length: u64) {
        let name = first_word(name.as_bytes());
        if let Some(known) = self.0.get_mut(name) {
            *known = known.filter(|&known| known == length);
        } else if self.0.len() < MOST_NAMES {
            self.0.insert(name.into(), Some(length));
        }
    }

    pub(super) fn of(&self, name: &str) -> Option<u64> {
        *self.0.get(first_word(name.as_bytes()))?
    }
}
