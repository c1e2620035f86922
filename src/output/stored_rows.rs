//! Rows are stored as their text. This is the one place that reads such text back.

use std::ops::Range;

use super::rows::{Fields, Rows};
use crate::job::Format;

/// `None` unless `text` is whole lines in that format.
pub(super) fn decode(text: Vec<u8>, format: Format) -> Option<Rows> {
    let mut fields = Vec::new();
    let mut start = 0;
    for newline in memchr::memchr_iter(b'\n', &text) {
        fields.push(fields_of(&text[start..=newline], format)?);
        start = newline + 1;
    }
    (start == text.len()).then(|| Rows::new(text, fields))
}

fn fields_of(line: &[u8], format: Format) -> Option<Fields> {
    let line_bytes = line.len().try_into().ok()?;
    let mut cells = Cells { line, next: 0 };
    if format.is_table() {
        let _file = cells.text()?;
    }
    let record_cell = cells.text()?;
    let window = cells.number()?..cells.number()?;
    let pattern_cell = cells.text()?;
    let mut fields = Fields { window, record_cell, pattern_cell, line_bytes, ..Fields::default() };
    if format.has_thick_part() {
        let _score = cells.text()?;
        let _strand = cells.text()?;
        let from = cells.next as u32;
        fields.thick = cells.number()?..cells.number()?;
        fields.thick_cells = from..cells.next as u32 - 1;
    }
    Some(fields)
}

/// The cells of a line, but for its last.
struct Cells<'a> {
    line: &'a [u8],
    next: usize,
}

impl Cells<'_> {
    fn text(&mut self) -> Option<Range<u32>> {
        let start = self.next;
        let end = start + self.line[start..].iter().position(|&byte| byte == b'\t')?;
        self.next = end + 1;
        Some(start as u32..end as u32)
    }

    fn number(&mut self) -> Option<u64> {
        let cell = self.text()?;
        self.line[cell.start as usize..cell.end as usize].iter().try_fold(0_u64, |number, &byte| {
            number.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into())
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::hit::{Hit, Strand, Swap};
    use crate::output::RowFormatter;
    use crate::pattern::Patterns;
    use crate::search::Explanation;

    #[test]
    fn stored_rows_are_the_rows_that_were_formatted() {
        let mut patterns = Patterns::default();
        patterns.push("probe", "GATTACAG").unwrap();
        let patterns = Arc::new(patterns);
        let explanation = Explanation {
            matched: b"GACATTAG".into(),
            blocks: vec![Swap { start: 1, left: 3, right: 2 }],
            substitutions: Vec::new(),
            alignments: vec![0, 1],
        };
        for format in [Format::Bed, Format::Bed9, Format::Tsv, Format::BigBed] {
            let files = vec!["in.fa".into()];
            let patterns = Arc::clone(&patterns);
            let formatter = RowFormatter { format, shows_mismatches: true, files, patterns };
            let mut rows = Rows::default();
            for (start, strand) in [(95, Strand::Plus), (1 << 40, Strand::Minus)] {
                let hit =
                    Hit { start, end: start + 8, pattern: 0, strand, swaps: 1, mismatches: 0 };
                formatter.add(&mut rows, 0, b"chr1", &hit, &explanation);
            }
            let text = rows.text().to_vec();
            assert_eq!(decode(text[..text.len() - 1].into(), format), None);
            assert_eq!(decode(text, format), Some(rows));
        }
    }
}
