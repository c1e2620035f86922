//! Rewrites any acceptable FASTA or FASTQ as the plainest FASTA, and refuses the rest.
//!
//! needletail holds a whole record, and misreads or refuses many ordinary files. So only this file
//! knows about headers, comments, wrapping and qualities. It cuts each record into short
//! *stretches*, and writes each as `>`, a tag, the name, and one line of letters.
//!
//! The transcript has each record as it stands, but with LF for line ends, without comments and
//! blanks among its letters, and with FASTQ in four lines.

use std::path::{Path, PathBuf};

use super::cursor::{Failure, LineCursor, refuse};
use super::foreign;
use super::lookahead::Stream;
use super::transcript::Transcript;
use crate::error::{Error, Result, quoted};

/// The tags. The first two open a record, and are the first letter of its header.
pub(crate) const FASTA: u8 = b'>';
pub(crate) const FASTQ: u8 = b'@';
pub(super) const CONTINUED: u8 = b'+';

/// A stretch has at least this many letters, unless it is the last of its record: that has fewer.
pub(super) const STRETCH: usize = 1 << 15;

/// The name of a record whose header is empty. A row needs one.
const UNNAMED: &[u8] = b"unnamed";

/// Which bytes a sequence line may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Letters {
    /// Letters and the usual signs for gaps and stops.
    OfSequences,
    /// Anything, for a caller that checks them itself.
    Unchecked,
}

pub(super) struct Tidy {
    cursor: LineCursor,
    path: PathBuf,
    letters: Letters,
    /// `FASTA` or `FASTQ`, once a header has been seen.
    format: Option<u8>,
    in_sequence: bool,
    name: Vec<u8>,
    length: u64,
}

impl Tidy {
    pub(super) fn new(text: Stream, path: &Path, letters: Letters, transcript: Transcript) -> Self {
        Self {
            cursor: LineCursor::new(text, transcript),
            path: path.into(),
            letters,
            format: None,
            in_sequence: false,
            name: Vec::new(),
            length: 0,
        }
    }

    /// Appends the next stretch, or nothing at the end of the input.
    pub(super) fn write_stretch(&mut self, out: &mut Vec<u8>) -> Result<()> {
        self.stretch(out).map_err(|failure| match failure {
            Failure::Io(error) => Error::reading(&self.path)(error),
            Failure::Transcript(error) => error,
            Failure::Syntax(mut reason) => {
                if !self.name.is_empty() {
                    reason = format!("record {}: {reason}", quoted(&self.name));
                }
                Error::content(&self.path, Some(self.cursor.line()), reason)
            }
        })
    }

    fn stretch(&mut self, out: &mut Vec<u8>) -> Result<(), Failure> {
        if self.in_sequence {
            out.extend([b'>', CONTINUED]);
        } else if let Some(format) = self.header()? {
            out.extend([b'>', format]);
            out.extend_from_slice(&self.name);
        } else {
            return Ok(());
        }
        out.push(b'\n');
        let start = out.len();
        self.in_sequence = self.sequence(out, start + STRETCH)?;
        self.length += (out.len() - start) as u64;
        out.push(b'\n');
        if self.in_sequence {
            return Ok(());
        }
        if self.format == Some(FASTQ) {
            self.cursor.transcript().push(b"\n")?;
            self.plus_line()?;
            self.quality()?;
            self.cursor.transcript().push(b"\n")?;
        }
        Ok(self.cursor.transcript().end_record()?)
    }

    /// Reads up to the end of the next header, and returns its first letter.
    fn header(&mut self) -> Result<Option<u8>, Failure> {
        if self.format.is_none()
            && let Some(reason) = foreign::text_format(self.cursor.peek(foreign::HEAD)?)
        {
            return refuse(reason);
        }
        let format = loop {
            match (self.cursor.skip_blanks()?, self.format) {
                (None, _) => return Ok(None),
                (Some(b'\n' | b'\r'), _) | (Some(b';' | b'#'), None) => self.cursor.skip_line()?,
                (Some(mark @ (FASTA | FASTQ)), format) if format.is_none_or(|f| f == mark) => {
                    break mark;
                }
                (_, Some(_)) => {
                    return refuse(
                        "the line after its quality should be a header, starting with '@'",
                    );
                }
                (_, None) => {
                    return refuse(
                        "this is neither FASTA nor FASTQ: it needs a header line that starts with '>' or '@'. \
                         A list or table of patterns goes after -f",
                    );
                }
            }
        };
        self.cursor.transcribe(1)?;
        (self.format, self.length) = (Some(format), 0);
        // An error in this name must not be blamed on the record before it.
        let mut name = std::mem::take(&mut self.name);
        self.cursor.first_word(&mut name)?;
        if name.is_empty() {
            name.extend(UNNAMED);
        }
        self.name = name;
        self.cursor.transcribe_line()?;
        Ok(Some(format))
    }

    /// Copies letters until the sequence ends, or until `out` is about `full`: then returns true.
    fn sequence(&mut self, out: &mut Vec<u8>, full: usize) -> Result<bool, Failure> {
        let fastq = self.format == Some(FASTQ);
        while out.len() < full {
            if self.cursor.copy_clean_lines(out, STRETCH, !fastq)? {
                continue;
            }
            match (self.cursor.skip_blanks()?, self.cursor.line_has_letters()) {
                (None, _) if fastq => {
                    return refuse("the file ends before its '+' line; it is cut short");
                }
                (None | Some(b'\n' | b'\r'), true) if !fastq => self.cursor.transcribe_line()?,
                (None, _) => return Ok(false),
                (Some(b'\n' | b'\r'), _) => self.cursor.skip_line()?,
                (Some(b';' | b'#'), false) if !fastq => self.cursor.skip_line()?,
                (Some(FASTA), false) if !fastq => return Ok(false),
                (Some(b'+'), false) if fastq => return Ok(false),
                (Some(byte), _) => {
                    self.check_letter(byte)?;
                    out.push(byte);
                    self.cursor.transcribe_letter()?;
                }
            }
        }
        Ok(true)
    }

    fn check_letter(&self, byte: u8) -> Result<(), Failure> {
        match byte {
            FASTA | FASTQ if self.cursor.line_has_letters() => refuse(format!(
                "'{}' inside a sequence line; if files were joined, one lacked its last newline",
                char::from(byte)
            )),
            FASTQ if self.format == Some(FASTQ) => {
                refuse("the '+' line and the quality are missing")
            }
            FASTA | FASTQ => refuse("FASTA and FASTQ are mixed; give them as separate files"),
            _ if self.letters == Letters::Unchecked => Ok(()),
            b'A'..=b'Z' | b'a'..=b'z' | b'-' | b'*' | b'.' | b'?' | b'~' | b'_' | b'=' => Ok(()),
            b'0'..=b'9' => refuse("a digit in the sequence; remove line numbers and the like"),
            _ => refuse(format!("'{}' is not a sequence letter", byte.escape_ascii())),
        }
    }

    fn plus_line(&mut self) -> Result<(), Failure> {
        self.cursor.transcribe(1)?;
        let mut repeated = Vec::new();
        self.cursor.first_word(&mut repeated)?;
        if !repeated.is_empty() && repeated != self.name {
            return refuse(format!("its '+' line names another record, {}", quoted(&repeated)));
        }
        self.cursor.transcribe_line()
    }

    /// A quality line may start with any sign, so only its length says where the quality ends.
    fn quality(&mut self) -> Result<(), Failure> {
        let mut count = 0;
        while count < self.length {
            if self.cursor.peek(1)?.is_empty() {
                return refuse("the file ends before its quality does; it is cut short");
            }
            loop {
                count += self.cursor.transcribe_qualities()? as u64;
                match self.cursor.skip_blanks()? {
                    None | Some(b'\n' | b'\r') => break,
                    Some(b'!'..=b'~') => {}
                    Some(byte) => {
                        return refuse(format!("'{}' is not a quality", byte.escape_ascii()));
                    }
                }
            }
            if count > self.length {
                return refuse(format!(
                    "it has {} letters, but its quality has another length",
                    self.length
                ));
            }
            self.cursor.skip_line()?;
        }
        Ok(())
    }
}
