//! Reads a batch of patterns from FASTA, FASTQ, a list or a table.

mod table;

pub use table::Columns;

use std::borrow::Cow;
use std::path::Path;

use encoding_rs::WINDOWS_1252;

use crate::error::{Error, Result, Warning, quoted};
use crate::input::{FASTA, FASTQ, Letters, Lookahead, Reading, Records, Stream, label};
use crate::limits;
use crate::pattern::{Patterns, SWAPPED_FILES_HINT};

impl Patterns {
    /// Adds the patterns in a file, or on standard input for `-`, and returns any warnings.
    ///
    /// The file may be compressed. It is FASTA, FASTQ, one sequence a line, or a table of names and
    /// sequences separated by commas, semicolons or tabs.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or has no patterns, if [`push`](Self::push) refuses one, or if
    /// two columns could be the sequence and neither a header nor `columns` decides. Patterns
    /// before the fault stay in the batch.
    pub fn read(&mut self, path: impl AsRef<Path>, columns: &Columns) -> Result<Vec<Warning>> {
        let reading = Reading::new(1);
        self.read_text(reading.open(path.as_ref())?, label(path.as_ref()), columns, &reading)?;
        Ok(reading.take_warnings())
    }

    pub(super) fn read_text(
        &mut self,
        text: Stream,
        path: &Path,
        columns: &Columns,
        reading: &Reading,
    ) -> Result<()> {
        let mut text = Lookahead::new(text);
        let alphabet = self.alphabet();
        let mut found = false;
        let mut add = |name: &str, sequence: &str, line: Option<u64>| {
            found = true;
            self.push(name, sequence).map_err(|error| Error::content(path, line, error))
        };
        if has_headers(text.peek(table::SAMPLE_BYTES).map_err(Error::reading(path))?) {
            read_records(Box::new(text), path, reading, &mut add)?;
        } else {
            table::read(text, path, alphabet, columns, reading, &mut add)?;
        }
        if found { Ok(()) } else { Err(Error::content(path, None, "it holds no patterns")) }
    }
}

/// Takes a pattern's name, its sequence, and its line if that is known.
pub(super) type Add<'a> = &'a mut dyn FnMut(&str, &str, Option<u64>) -> Result<()>;

fn has_headers(head: &[u8]) -> bool {
    let head = head.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(head);
    let lines = head.split(|&byte| byte == b'\n' || byte == b'\r');
    let mut first_letters = lines.filter_map(|line| line.trim_ascii().first());
    matches!(first_letters.find(|letter| !b";#".contains(letter)), Some(&(FASTA | FASTQ)))
}

fn read_records(text: Stream, path: &Path, reading: &Reading, add: Add) -> Result<()> {
    let mut records = Records::with_letters(text, path, Letters::Unchecked);
    let mut open: Option<(Vec<u8>, Vec<u8>)> = None;
    let mut close = |record: Option<(Vec<u8>, Vec<u8>)>| {
        let Some((name, letters)) = record else {
            return Ok(());
        };
        if str::from_utf8(&name).is_err() {
            reading.warn(path, LEGACY_NAMES);
        }
        // Text that was pasted from a page may have a no-break space after its first word.
        add(decode(&name).split_whitespace().next().unwrap_or_default(), &decode(&letters), None)
    };
    while let Some(piece) = records.next_piece()? {
        if let Some(header) = piece.header() {
            close(open.replace((header.name.to_vec(), Vec::new())))?;
        }
        if let Some((name, letters)) = &mut open {
            letters.extend_from_slice(piece.letters());
            // `push` applies the exact limit. This one only stops a chromosome from being read.
            if letters.len() > 2 * limits::PATTERN_LENGTH {
                let (name, limit) = (quoted(name), limits::PATTERN_LENGTH);
                let reason = format!("pattern {name}: it has more than {limit} letters, the limit");
                return Err(Error::content(path, None, format!("{reason}; {SWAPPED_FILES_HINT}")));
            }
        }
    }
    close(open)
}

pub(super) const LEGACY_NAMES: &str = "names that are not UTF-8 were read as Windows-1252; if they look wrong, save the file as UTF-8";

/// UTF-8 if it is valid, and otherwise the code page that Western spreadsheets save in.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from)
}
