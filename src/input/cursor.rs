//! A position in the lines of a text. It knows line ends and blanks, and nothing of records.
//!
//! What it *transcribes* goes into the transcript, and what it *skips* does not.

use std::io::{self, BufRead};

use super::lexing::{
    WIDEST, first_word, leading_blank, leading_letters, leading_line, leading_qualities,
};
use super::lookahead::{Lookahead, Stream};
use super::transcript::Transcript;
use crate::error::{Error, quoted};
use crate::limits;

pub(super) struct LineCursor {
    input: Lookahead,
    transcript: Transcript,
    line: u64,
    line_has_letters: bool,
}

impl LineCursor {
    pub(super) fn new(text: Stream, transcript: Transcript) -> Self {
        Self { input: Lookahead::new(text), transcript, line: 1, line_has_letters: false }
    }

    /// The number of the line, from 1.
    pub(super) fn line(&self) -> u64 {
        self.line
    }

    pub(super) fn line_has_letters(&self) -> bool {
        self.line_has_letters
    }

    pub(super) fn transcript(&mut self) -> &mut Transcript {
        &mut self.transcript
    }

    /// The coming bytes: at least `count` of them, unless the text ends sooner.
    pub(super) fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        self.input.peek(count)
    }

    /// Transcribes the next byte, as a letter of the sequence.
    pub(super) fn transcribe_letter(&mut self) -> Result<(), Failure> {
        self.line_has_letters = true;
        self.transcribe(1)
    }

    /// Transcribes some of the qualities that come next, and returns how many.
    pub(super) fn transcribe_qualities(&mut self) -> Result<usize, Failure> {
        let count = leading_qualities(self.input.fill_buf()?);
        self.transcribe(count)?;
        Ok(count)
    }

    /// The path that clean files take: letters and line ends. Appends up to `most` letters to
    /// `out`, and returns whether it read anything.
    pub(super) fn copy_clean_lines(
        &mut self,
        out: &mut Vec<u8>,
        most: usize,
        keep_line_ends: bool,
    ) -> Result<bool, Failure> {
        let bytes = self.input.fill_buf()?;
        let bytes = &bytes[..bytes.len().min(most)];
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
            if self.line_has_letters && keep_line_ends {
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

    /// Reads the blanks that come next, and looks at the word after them.
    pub(super) fn first_word(&mut self, word: &mut Vec<u8>) -> Result<(), Failure> {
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
    pub(super) fn skip_blanks(&mut self) -> io::Result<Option<u8>> {
        loop {
            let bytes = self.input.peek(WIDEST)?;
            let Some(width) = leading_blank(bytes) else {
                return Ok(bytes.first().copied());
            };
            self.input.consume(width);
        }
    }

    /// Reads bytes that have been looked at into the transcript.
    pub(super) fn transcribe(&mut self, count: usize) -> Result<(), Failure> {
        self.transcript.push(&self.input.peek(count)?[..count])?;
        self.input.consume(count);
        Ok(())
    }

    /// Reads the rest of the line into the transcript.
    pub(super) fn transcribe_line(&mut self) -> Result<(), Failure> {
        while let length @ 1.. = leading_line(self.input.fill_buf()?) {
            self.transcribe(length)?;
        }
        self.transcript.push(b"\n")?;
        Ok(self.skip_line()?)
    }

    /// Skips the rest of the line, with its LF, CR or CRLF.
    pub(super) fn skip_line(&mut self) -> io::Result<()> {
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

/// Why a text could not be read, before the file and line are added.
pub(super) enum Failure {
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

pub(super) fn refuse<T>(reason: impl Into<String>) -> Result<T, Failure> {
    Err(Failure::Syntax(reason.into()))
}
