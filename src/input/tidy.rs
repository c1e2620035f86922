//! Rewrites any acceptable FASTA or FASTQ as the plainest FASTA, and refuses the rest.
//!
//! needletail holds a whole record, and misreads or refuses many ordinary files. So this is the one
//! place that knows about line ends, blanks, comments, wrapping and qualities. It cuts each record
//! into short *pieces*, and writes each as `>`, a tag, the name, and one line of letters.
//!
//! The transcript has each record as it stands, but with LF for line ends, without comments and
//! blanks among its letters, and with FASTQ in four lines.

use std::io::{self, BufRead};
use std::path::{Path, PathBuf};

use super::lexing::{
    WIDEST, first_word, leading_blank, leading_letters, leading_line, leading_qualities,
};
use super::lookahead::Lookahead;
use super::transcript::Transcript;
use super::{Stream, foreign};
use crate::error::{Error, Result, quoted};
use crate::limits;

/// The tags. The first two open a record, and are the first letter of its header.
pub(crate) const FASTA: u8 = b'>';
pub(crate) const FASTQ: u8 = b'@';
pub(super) const CONTINUED: u8 = b'+';

/// A piece has at least this many letters, unless it is the last of its record: that has fewer.
pub(super) const PIECE: usize = 1 << 15;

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
    input: Lookahead,
    path: PathBuf,
    letters: Letters,
    transcript: Transcript,
    /// `FASTA` or `FASTQ`, once a header has been seen.
    format: Option<u8>,
    in_sequence: bool,
    line: u64,
    line_has_letters: bool,
    name: Vec<u8>,
    length: u64,
}

impl Tidy {
    pub(super) fn new(text: Stream, path: &Path, letters: Letters, transcript: Transcript) -> Self {
        Self {
            input: Lookahead::new(text),
            path: path.into(),
            letters,
            transcript,
            format: None,
            in_sequence: false,
            line: 1,
            line_has_letters: false,
            name: Vec::new(),
            length: 0,
        }
    }

    /// Appends the next piece, or nothing at the end of the input.
    pub(super) fn write_piece(&mut self, out: &mut Vec<u8>) -> Result<()> {
        self.piece(out).map_err(|failure| match failure {
            Failure::Io(error) => Error::reading(&self.path)(error),
            Failure::Transcript(error) => error,
            Failure::Syntax(reason) if self.name.is_empty() => {
                Error::content(&self.path, Some(self.line), reason)
            }
            Failure::Syntax(reason) => Error::content(
                &self.path,
                Some(self.line),
                format!("record {}: {reason}", quoted(&self.name)),
            ),
        })
    }

    fn piece(&mut self, out: &mut Vec<u8>) -> Result<(), Failure> {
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
        self.in_sequence = self.sequence(out, start + PIECE)?;
        self.length += (out.len() - start) as u64;
        out.push(b'\n');
        if self.in_sequence {
            return Ok(());
        }
        if self.format == Some(FASTQ) {
            self.transcript.push(b"\n")?;
            self.plus_line()?;
            self.quality()?;
            self.transcript.push(b"\n")?;
        }
        Ok(self.transcript.end_record()?)
    }

    /// Reads up to the end of the next header, and returns its first letter.
    fn header(&mut self) -> Result<Option<u8>, Failure> {
        if self.format.is_none()
            && let Some(reason) = foreign::text_format(self.input.peek(foreign::HEAD)?)
        {
            return refuse(reason);
        }
        let format = loop {
            match (self.skip_blanks()?, self.format) {
                (None, _) => return Ok(None),
                (Some(b'\n' | b'\r'), _) | (Some(b';' | b'#'), None) => self.skip_line()?,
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
        self.transcribe(1)?;
        (self.format, self.length) = (Some(format), 0);
        let mut name = std::mem::take(&mut self.name);
        self.first_word(&mut name)?;
        if name.is_empty() {
            name.extend(UNNAMED);
        }
        self.name = name;
        self.transcribe_line()?;
        Ok(Some(format))
    }

    /// Copies letters until the sequence ends, or until `out` is about `full`: then returns true.
    fn sequence(&mut self, out: &mut Vec<u8>, full: usize) -> Result<bool, Failure> {
        let fastq = self.format == Some(FASTQ);
        while out.len() < full {
            if self.copy_clean_lines(out)? {
                continue;
            }
            match (self.skip_blanks()?, self.line_has_letters) {
                (None, _) if fastq => {
                    return refuse("the file ends before its '+' line; it is cut short");
                }
                (None | Some(b'\n' | b'\r'), true) if !fastq => self.transcribe_line()?,
                (None, _) => return Ok(false),
                (Some(b'\n' | b'\r'), _) => self.skip_line()?,
                (Some(b';' | b'#'), false) if !fastq => self.skip_line()?,
                (Some(FASTA), false) if !fastq => return Ok(false),
                (Some(b'+'), false) if fastq => return Ok(false),
                (Some(byte), _) => {
                    self.check_letter(byte)?;
                    out.push(byte);
                    self.transcribe(1)?;
                    self.line_has_letters = true;
                }
            }
        }
        Ok(true)
    }

    /// The path that clean files take: letters and line ends. Returns whether it read anything.
    fn copy_clean_lines(&mut self, out: &mut Vec<u8>) -> Result<bool, Failure> {
        let bytes = self.input.fill_buf()?;
        let bytes = &bytes[..bytes.len().min(PIECE)];
        let mut rest = bytes;
        loop {
            let (letters, after) = rest.split_at(leading_letters(rest));
            out.extend_from_slice(letters);
            self.transcript.push(letters)?;
            self.line_has_letters |= !letters.is_empty();
            let ([b'\n', next @ ..] | [b'\r', b'\n', next @ ..]) = after else {
                rest = after;
                break;
            };
            if self.line_has_letters && self.format == Some(FASTA) {
                self.transcript.push(b"\n")?;
            }
            rest = next;
            self.line += 1;
            self.line_has_letters = false;
        }
        let used = bytes.len() - rest.len();
        self.input.consume(used);
        Ok(used > 0)
    }

    fn check_letter(&self, byte: u8) -> Result<(), Failure> {
        match byte {
            FASTA | FASTQ if self.line_has_letters => refuse(format!(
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
        self.transcribe(1)?;
        let mut repeated = Vec::new();
        self.first_word(&mut repeated)?;
        if !repeated.is_empty() && repeated != self.name {
            return refuse(format!("its '+' line names another record, {}", quoted(&repeated)));
        }
        self.transcribe_line()
    }

    /// A quality line may start with any sign, so only its length says where the quality ends.
    fn quality(&mut self) -> Result<(), Failure> {
        let mut count = 0;
        while count < self.length {
            if self.input.fill_buf()?.is_empty() {
                return refuse("the file ends before its quality does; it is cut short");
            }
            loop {
                let bytes = self.input.fill_buf()?;
                let run = leading_qualities(bytes);
                self.transcribe(run)?;
                count += run as u64;
                match self.skip_blanks()? {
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
            self.skip_line()?;
        }
        Ok(())
    }

    /// Reads the blanks that come next, and looks at the word after them.
    fn first_word(&mut self, word: &mut Vec<u8>) -> Result<(), Failure> {
        const LIMIT: usize = limits::NAME_LENGTH;
        while let Some(width) = leading_blank(self.input.peek(WIDEST)?) {
            self.transcribe(width)?;
        }
        let bytes = self.input.peek(LIMIT + WIDEST)?;
        first_word(&bytes[..bytes.len().min(LIMIT + WIDEST)]).clone_into(word);
        if word.len() > LIMIT {
            let name = quoted(word);
            return refuse(format!("the name {name} is longer than {LIMIT} bytes, the limit"));
        }
        Ok(())
    }

    /// Skips what takes no position, and returns the next byte without taking it.
    fn skip_blanks(&mut self) -> io::Result<Option<u8>> {
        loop {
            let bytes = self.input.peek(WIDEST)?;
            let Some(width) = leading_blank(bytes) else {
                return Ok(bytes.first().copied());
            };
            self.input.consume(width);
        }
    }

    /// Reads bytes that have been looked at into the transcript.
    fn transcribe(&mut self, count: usize) -> Result<(), Failure> {
        self.transcript.push(&self.input.peek(count)?[..count])?;
        self.input.consume(count);
        Ok(())
    }

    /// Reads the rest of the line into the transcript.
    fn transcribe_line(&mut self) -> Result<(), Failure> {
        while let length @ 1.. = leading_line(self.input.fill_buf()?) {
            self.transcribe(length)?;
        }
        self.transcript.push(b"\n")?;
        Ok(self.skip_line()?)
    }

    /// Skips the rest of the line, with its LF, CR or CRLF.
    fn skip_line(&mut self) -> io::Result<()> {
        while let length @ 1.. = leading_line(self.input.fill_buf()?) {
            self.input.consume(length);
        }
        self.line_has_letters = false;
        match self.input.peek(2)? {
            [] => return Ok(()),
            [b'\r', b'\n', ..] => self.input.consume(2),
            _ => self.input.consume(1),
        }
        self.line += 1;
        Ok(())
    }
}

enum Failure {
    Io(io::Error),
    Syntax(String),
    Transcript(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Transcript(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, Failure> {
    Err(Failure::Syntax(reason.into()))
}
