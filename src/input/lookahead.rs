//! A buffered reader that can look a given distance ahead, however a pipe delivers its bytes.

use std::io::{self, BufRead, Read};

pub(crate) type Stream = Box<dyn Read + Send>;

const CAPACITY: usize = 1 << 17;

pub(crate) struct Lookahead {
    source: Stream,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// A terminal would wait for more input if it were asked again after its end.
    ended: bool,
}

impl Lookahead {
    pub(crate) fn new(source: Stream) -> Self {
        Self { source, buffer: vec![0; CAPACITY], start: 0, end: 0, ended: false }
    }

    /// The coming bytes: at least `count` of them, unless the stream ends sooner.
    #[inline]
    pub(crate) fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        if self.end - self.start < count && !self.ended {
            self.refill(count)?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    fn refill(&mut self, count: usize) -> io::Result<()> {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        self.buffer.resize(self.buffer.len().max(count), 0);
        while self.end < count && !self.ended {
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.ended = true,
                Ok(read) => self.end += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

impl BufRead for Lookahead {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)
    }

    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}

impl Read for Lookahead {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        // Once the bytes that were looked at are gone, this layer need not copy.
        if self.start == self.end && !self.ended && out.len() >= CAPACITY / 2 {
            let count = self.source.read(out)?;
            self.ended = count == 0;
            return Ok(count);
        }
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}
