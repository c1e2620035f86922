//! Patterns in FASTA or FASTQ.

use std::io;

use super::batch::Batch;
use super::encoding::{LEGACY_NAMES, decode};
use super::summary::PatternFile;
use crate::error::{Result, SWAPPED_FILES_HINT, quoted};
use crate::input::{FASTA, FASTQ, Letters, Lookahead, Records};
use crate::limits;

/// Whether the first line that is no comment opens a record.
pub(super) fn are_next(text: &mut Lookahead) -> io::Result<bool> {
    // Few files open with more than a page of comments.
    for reach in [1 << 12, 1 << 20] {
        if let Some(letter) = first_letter(text.peek(reach)?) {
            return Ok(matches!(letter, FASTA | FASTQ));
        }
    }
    Ok(false)
}

fn first_letter(head: &[u8]) -> Option<u8> {
    let head = head.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(head);
    let lines = head.split(|&byte| byte == b'\n' || byte == b'\r');
    let mut first_letters = lines.filter_map(|line| line.trim_ascii().first());
    first_letters.find(|letter| !b";#".contains(letter)).copied()
}

#[derive(Default)]
struct Record {
    name: Vec<u8>,
    letters: Vec<u8>,
}

pub(super) fn read(
    text: Lookahead,
    patterns: &mut dyn Batch,
    file: &mut PatternFile,
) -> Result<()> {
    let path = file.path.clone();
    let mut records = Records::with_letters(Box::new(text), &path, Letters::Unchecked);
    let mut open: Option<Record> = None;
    let mut has_legacy_names = false;
    while let Some(stretch) = records.next_stretch()? {
        if let Some(header) = stretch.header() {
            open.iter().try_for_each(|record| record.add_to(patterns, file))?;
            let record = open.get_or_insert_default();
            header.name.clone_into(&mut record.name);
            record.letters.clear();
            has_legacy_names |= str::from_utf8(header.name).is_err();
        }
        let Some(record) = &mut open else { continue };
        record.letters.extend_from_slice(stretch.letters());
        // `push` applies the exact limit. This one only stops a chromosome from being read.
        if record.letters.len() > 2 * limits::PATTERN_LENGTH {
            let (name, limit) = (quoted(&record.name), limits::PATTERN_LENGTH);
            let reason = format!("pattern {name}: it has more than {limit} letters, the limit");
            return Err(file.error(None, format!("{reason}; {SWAPPED_FILES_HINT}")));
        }
    }
    if has_legacy_names {
        file.warn(LEGACY_NAMES);
    }
    open.iter().try_for_each(|record| record.add_to(patterns, file))
}

impl Record {
    fn add_to(&self, patterns: &mut dyn Batch, file: &mut PatternFile) -> Result<()> {
        file.add(patterns, &decode(&self.name), &decode(&self.letters), None)
    }
}
