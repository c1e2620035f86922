//! The rows of a scan, on their way to a writer.
//!
//! Workers format the text, because that is too slow for the one thread that writes. Beside it
//! they note whatever a writer or an index needs to know, so that none has to read the text.

use std::ops::Range;

use super::line::Line;

/// Rows in the order of the output.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rows {
    text: Vec<u8>,
    fields: Vec<Fields>,
}

/// What is known of a row. Ranges of `u32` are bytes of its line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Fields {
    pub(super) window: Range<u64>,
    pub(super) record_cell: Range<u32>,
    pub(super) pattern_cell: Range<u32>,
    /// Empty in a format that has no thick part, as are its two cells.
    pub(super) thick: Range<u64>,
    pub(super) thick_cells: Range<u32>,
    pub(super) line_bytes: u32,
}

impl Rows {
    /// `fields` must describe the lines of `text`.
    pub(super) fn new(text: Vec<u8>, fields: Vec<Fields>) -> Self {
        let line_bytes = fields.iter().map(|fields| fields.line_bytes as usize);
        debug_assert_eq!(line_bytes.sum::<usize>(), text.len());
        Self { text, fields }
    }

    /// Adds the row that `write` formats and describes.
    pub(super) fn push(&mut self, write: impl FnOnce(Line) -> Fields) {
        self.fields.push(write(Line::new(&mut self.text)));
    }

    pub(super) fn len(&self) -> usize {
        self.fields.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.fields.clear();
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.fields[..])
    }

    /// All the lines.
    pub(super) fn text(&self) -> &[u8] {
        &self.text
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Row<'_>> {
        let mut rest = &self.text[..];
        self.fields.iter().map(move |fields| {
            let line;
            (line, rest) = rest.split_at(fields.line_bytes as usize);
            Row { line, fields }
        })
    }

    /// The rows whose flag is set.
    pub(super) fn only(&self, flags: &[bool]) -> Self {
        let mut chosen = Self::default();
        for (row, _) in self.iter().zip(flags).filter(|(_, flag)| **flag) {
            chosen.text.extend_from_slice(row.line);
            chosen.fields.push(row.fields.clone());
        }
        chosen
    }
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    /// With its newline.
    pub(super) line: &'a [u8],
    pub(super) fields: &'a Fields,
}

impl<'a> Row<'a> {
    /// Empty in a format that does not name the file.
    pub(super) fn file(self) -> &'a [u8] {
        self.bytes(0..self.fields.record_cell.start.saturating_sub(1))
    }

    pub(super) fn record(self) -> &'a [u8] {
        self.bytes(self.fields.record_cell.clone())
    }

    pub(super) fn pattern(self) -> &'a [u8] {
        self.bytes(self.fields.pattern_cell.clone())
    }

    pub(super) fn bytes(self, range: Range<u32>) -> &'a [u8] {
        &self.line[range.start as usize..range.end as usize]
    }
}
