//! One line of tab-separated cells, as it is written.

use std::fmt::Display;
use std::io::Write;
use std::ops::Range;

/// A line that is being appended. Each cell ends in a tab.
pub(super) struct Line<'a> {
    out: &'a mut Vec<u8>,
    start: usize,
}

impl<'a> Line<'a> {
    pub(super) fn new(out: &'a mut Vec<u8>) -> Self {
        Self { start: out.len(), out }
    }

    pub(super) fn text(&mut self, cell: impl AsRef<[u8]>) -> &mut Self {
        self.out.extend_from_slice(cell.as_ref());
        self.out.push(b'\t');
        self
    }

    pub(super) fn number(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.text(itoa::Buffer::new().format(number))
    }

    /// Items joined by commas, or `.` for none.
    pub(super) fn list(&mut self, items: impl IntoIterator<Item = impl Display>) -> &mut Self {
        let mut separator = "";
        for item in items {
            // Writing to a vector cannot fail.
            drop(write!(self.out, "{separator}{item}"));
            separator = ",";
        }
        self.text(if separator.is_empty() { "." } else { "" })
    }

    /// Adds the cells that `write` does, and returns which bytes of the line they are.
    pub(super) fn located(&mut self, write: impl FnOnce(&mut Self) -> &mut Self) -> Range<u32> {
        let from = self.bytes();
        from..write(self).bytes() - 1
    }

    /// Returns the bytes of the line, with its newline.
    pub(super) fn end(self) -> u32 {
        self.out.pop();
        self.out.push(b'\n');
        self.bytes()
    }

    fn bytes(&self) -> u32 {
        (self.out.len() - self.start) as u32
    }
}
