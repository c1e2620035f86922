//! Named patterns, checked and in the order in which they were given.

use std::borrow::Cow;
use std::path::Path;

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::shuffle::shuffled;
use super::strings::Strings;
use crate::alphabet::Alphabet;
use crate::error::{Error, Result, SWAPPED_FILES_HINT, Warning};
use crate::pattern_file::{self, Batch, Columns, PatternFile};
use crate::{limits, notation};

/// A batch of named patterns over one alphabet. A pattern is known by its index in the batch.
///
/// ```
/// use swapscan::{Alphabet, Patterns};
///
/// let mut patterns = Patterns::new(Alphabet::Dna);
/// patterns.push("guide 1", "acguNGG")?;
/// assert_eq!(patterns.name(0), Some("guide_1"));
/// assert_eq!(patterns.sequence(0), Some("ACGTNGG"));
/// assert!(patterns.push("peptide", "MKVLE").is_err());
/// # Ok::<(), swapscan::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Patterns {
    alphabet: Alphabet,
    names: Strings,
    sequences: Strings,
    index_by_name_hash: HashMap<u64, u32>,
    letters: usize,
}

impl Patterns {
    /// An empty batch.
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, ..Self::default() }
    }

    /// Adds a pattern.
    ///
    /// Whitespace in the name becomes `_`, so that it cannot break a row. Blanks in the sequence
    /// and the marks of `5'-...-3'` are dropped. So are the labels and marks of an oligo in
    /// [`Alphabet::Dna`], and the modifications, flanks and charge in [`Alphabet::Peptide`], where a
    /// deamidated N or Q becomes B or Z. The same name with the same sequence is kept once.
    ///
    /// # Errors
    ///
    /// If the sequence is empty or has an unknown letter or notation, if the name is empty or
    /// belongs to another sequence, or if one of the [`limits`] is passed.
    pub fn push(&mut self, name: &str, sequence: &str) -> Result<()> {
        let name = without_whitespace(name);
        let refuse = |reason| Error::Pattern { name: name.to_string(), reason };
        let letters = notation::letters(self.alphabet, sequence).map_err(refuse)?;
        if !(1..=limits::NAME_LENGTH).contains(&name.len()) {
            return Err(refuse(format!("a name must have 1 to {} bytes", limits::NAME_LENGTH)));
        }
        let name_hash = xxh3_64(name.as_bytes());
        if let Some(&index) = self.index_by_name_hash.get(&name_hash)
            && self.names[index as usize] == name
        {
            if self.sequences[index as usize] == letters {
                return Ok(());
            }
            return Err(refuse("the name is used for two sequences; rename one of them".into()));
        }
        let index = self.len() as u32;
        self.append(&name, &letters)?;
        self.index_by_name_hash.insert(name_hash, index);
        Ok(())
    }

    /// Adds the patterns in a file, or on standard input for `-`, and tells what was read.
    ///
    /// The file is FASTA, FASTQ, one sequence a line or a table, any of which may be compressed.
    /// With the `workbook` feature it may also be an Excel or OpenDocument workbook.
    ///
    /// ```
    /// use swapscan::{Alphabet, Columns, Patterns};
    ///
    /// let mut patterns = Patterns::new(Alphabet::Dna);
    /// let file = patterns.read_file("data/probes.fa", &Columns::default())?;
    /// assert_eq!(file.patterns, patterns.len());
    /// # Ok::<(), swapscan::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read or has no patterns, if [`push`](Self::push) refuses one, or if
    /// two columns or sheets could hold the sequences and `columns` does not decide. Patterns
    /// before the fault stay in the batch.
    pub fn read_file(&mut self, path: impl AsRef<Path>, columns: &Columns) -> Result<PatternFile> {
        pattern_file::read(path.as_ref(), columns, self)
    }

    /// Like [`read_file`](Self::read_file), but returns only the warnings.
    ///
    /// # Errors
    ///
    /// As [`read_file`](Self::read_file).
    pub fn read(&mut self, path: impl AsRef<Path>, columns: &Columns) -> Result<Vec<Warning>> {
        Ok(self.read_file(path, columns)?.warnings)
    }

    /// The number of patterns.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether the batch has no patterns.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The alphabet of the patterns, and of the sequences that are searched for them.
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// The name of the pattern at `index`.
    pub fn name(&self, index: usize) -> Option<&str> {
        (index < self.len()).then(|| &self.names[index])
    }

    /// The letters of the pattern at `index`, in upper case, and with T for U in DNA.
    pub fn sequence(&self, index: usize) -> Option<&str> {
        (index < self.len()).then(|| &self.sequences[index])
    }

    /// Each pattern's name and sequence.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.names.iter().zip(self.sequences.iter())
    }

    /// The length of the longest pattern, or 1 if there is none.
    pub(crate) fn longest(&self) -> usize {
        self.sequences.iter().map(str::len).max().unwrap_or(1)
    }

    /// This batch, followed by `rounds` more with the letters of each pattern shuffled.
    pub(crate) fn with_shuffles(&self, rounds: usize) -> Result<Self> {
        let mut batch = self.clone();
        for round in 0..rounds {
            for (name, sequence) in self.iter() {
                batch.append(name, &shuffled(sequence, round as u64)).map_err(|error| {
                    Error::options(format!("{rounds} shuffles are too many: {error}"))
                })?;
            }
        }
        Ok(batch)
    }

    /// Adds checked letters, unless that passes a limit.
    fn append(&mut self, name: &str, letters: &str) -> Result<()> {
        let all_letters = self.letters + letters.len();
        let split = "split the batch";
        let checks = [
            (letters.len(), limits::PATTERN_LENGTH, "it has", "letters", SWAPPED_FILES_HINT),
            (self.len() + 1, limits::BATCH_PATTERNS, "the batch has", "patterns", split),
            (all_letters, limits::BATCH_LETTERS, "the batch has", "letters", split),
        ];
        for (value, limit, subject, unit, way_out) in checks {
            if value > limit {
                let reason = format!("{subject} more than {limit} {unit}, the limit; {way_out}");
                return Err(Error::Pattern { name: name.into(), reason });
            }
        }
        self.letters = all_letters;
        self.names.push(name);
        self.sequences.push(letters);
        Ok(())
    }
}

fn without_whitespace(name: &str) -> Cow<'_, str> {
    if name.bytes().all(|byte| byte.is_ascii_graphic()) {
        return name.into();
    }
    name.trim().replace(|c: char| c.is_whitespace() || c.is_control(), "_").into()
}

impl Batch for Patterns {
    fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    fn add(&mut self, name: &str, sequence: &str) -> Result<bool> {
        let before = self.len();
        self.push(name, sequence)?;
        Ok(self.len() > before)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(batch: &[(&str, &str)]) -> String {
        let mut patterns = Patterns::default();
        let pushed = batch.iter().try_for_each(|(name, sequence)| patterns.push(name, sequence));
        pushed.unwrap_err().to_string()
    }

    #[test]
    fn decoration_is_dropped_and_a_repeat_is_kept_once() {
        let mut patterns = Patterns::default();
        for sequence in ["5'-AAC C-3'", "5′ aacc 3′", "AA\u{A0}CC"] {
            patterns.push(" a\tb ", sequence).unwrap();
        }
        assert_eq!(patterns.iter().collect::<Vec<_>>(), [("a_b", "AACC")]);
    }

    #[test]
    fn bad_patterns_are_refused_with_the_cause() {
        assert!(refusal(&[("x", " ")]).contains("no letters"));
        assert!(refusal(&[("", "A")]).contains("a name must"));
        assert!(refusal(&[("x", "AAEC")]).contains("'E' at position 3"));
        assert!(refusal(&[("x", "AAEC")]).contains("--alphabet protein"));
        assert!(refusal(&[("x", "3'-AACC-5'")]).contains("'3' at position 1"));
        assert!(refusal(&[("x", "A"), ("x", "C")]).contains("two sequences"));
        assert!(refusal(&[("x", &"A".repeat(10_001))]).contains("more than 10000 letters"));
    }
}
