//! Notices inputs that are valid, but probably not what the user meant.

use std::path::Path;

use foldhash::HashSet;
use xxhash_rust::xxh3::xxh3_64;

use super::reading::Reading;
use super::records::Header;
use crate::alphabet::Alphabet;
use crate::error::quoted;

/// Names are remembered as hashes, and only this many, so that memory stays bounded.
const REMEMBERED_NAMES: usize = 900_000;

/// The letters of a file that are looked at to tell protein from DNA.
const SAMPLE: usize = 10_000;

pub(crate) struct SanityChecks {
    alphabet: Alphabet,
    /// The FASTA names of all files so far, until one is repeated.
    names: Option<HashSet<u64>>,
    file: FileSample,
}

#[derive(Default)]
struct FileSample {
    has_records: bool,
    letters: usize,
    only_in_proteins: usize,
}

impl SanityChecks {
    pub(crate) fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, names: Some(HashSet::default()), file: FileSample::default() }
    }

    pub(crate) fn check_header(&mut self, header: Header, path: &Path, reading: &Reading) {
        if let Some(names) = &mut self.names
            && !header.fastq
        {
            let hash = xxh3_64(header.name);
            if names.contains(&hash) {
                let name = quoted(header.name);
                let advice =
                    "rows cannot tell such records apart, except by file with --format tsv";
                reading.warn(
                    path,
                    format!("the record name {name} is repeated, and perhaps others; {advice}"),
                );
                self.names = None;
            } else if names.len() < REMEMBERED_NAMES {
                names.insert(hash);
            }
        }
    }

    /// Takes the letters of each stretch of a record, even if there are none.
    pub(crate) fn sample_letters(&mut self, letters: &[u8]) {
        self.file.has_records = true;
        let sample = &letters[..letters.len().min(SAMPLE - self.file.letters)];
        self.file.letters += sample.len();
        self.file.only_in_proteins +=
            sample.iter().filter(|letter| b"EFILPQ".contains(&letter.to_ascii_uppercase())).count();
    }

    pub(crate) fn end_file(&mut self, path: &Path, reading: &Reading) {
        let FileSample { has_records, letters, only_in_proteins } = std::mem::take(&mut self.file);
        if !has_records {
            reading.warn(path, "it is empty");
        }
        // These letters make up about a third of a protein.
        if self.alphabet == Alphabet::Dna && only_in_proteins * 10 > letters {
            reading.warn(
                path,
                "this looks like protein, but was scanned as DNA; use --alphabet protein",
            );
        }
    }
}
