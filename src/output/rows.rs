//! The lines of a scan's output.

use std::io::Write;

use crate::hit::{Hit, Strand};
use crate::job::Format;
use crate::search::{Detail, Explanation};

const TSV_HEADER: &str =
    "file\trecord\tstart\tend\tpattern\tstrand\tswaps\tswap_counts\talignments\tmatched\tblocks\n";

/// The header of a table, which has two more columns if the search allows mismatches.
pub(crate) fn tsv_header(shows_mismatches: bool) -> String {
    let last_columns = if shows_mismatches { "\tmismatches\tsubstitutions" } else { "" };
    format!("{}{last_columns}\n", TSV_HEADER.trim_end())
}

/// For 0, 1, 2, 3 and more swaps, from Okabe and Ito's palette for colour-blind readers.
pub(crate) const COLOURS: [&str; 5] =
    ["0,114,178", "0,158,115", "230,159,0", "213,94,0", "204,121,167"];

/// The place in [`COLOURS`] of a number of swaps.
pub(crate) fn colour_class(swaps: usize) -> usize {
    swaps.min(COLOURS.len() - 1)
}

/// The largest score that BED allows.
const MAX_SCORE: usize = 1000;

/// Writes the rows for one record.
pub(crate) struct RowWriter<'a> {
    pub(crate) format: Format,
    pub(crate) shows_mismatches: bool,
    pub(crate) file: &'a str,
    pub(crate) record: &'a [u8],
}

/// What `format` must know of a hit beyond its place and its swaps.
pub(crate) fn detail_for(format: Format) -> Detail {
    match format {
        Format::Bed => Detail::Nothing,
        Format::Bed9 | Format::BigBed => Detail::Blocks,
        Format::Tsv => Detail::BlocksAndCounts,
    }
}

impl RowWriter<'_> {
    pub(crate) fn write(
        &self,
        out: &mut Vec<u8>,
        hit: &Hit,
        pattern: &str,
        explanation: &Explanation,
    ) {
        let mut row = Row(out);
        let strand = [hit.strand.symbol() as u8];
        if self.format == Format::Tsv {
            let alignments =
                explanation.alignments.iter().fold(0_u64, |sum, &ways| sum.saturating_add(ways));
            let swap_counts =
                explanation.alignments.iter().enumerate().filter(|(_, ways)| **ways > 0);
            row.text(self.file).text(self.record).number(hit.start).number(hit.end);
            row.text(pattern)
                .text(strand)
                .number(hit.swaps)
                .list(swap_counts.map(|(swaps, _)| swaps));
            row.number(alignments).text(&explanation.matched).list(&explanation.blocks);
        } else {
            row.text(self.record).number(hit.start).number(hit.end);
            row.text(pattern).number(hit.cost().min(MAX_SCORE)).text(strand);
        }
        if matches!(self.format, Format::Bed9 | Format::BigBed) {
            let (from, to) = swapped_span(hit, explanation);
            row.number(from).number(to).text(COLOURS[colour_class(hit.swaps)]);
        }
        if self.format == Format::BigBed {
            row.number(hit.swaps).list(&explanation.blocks);
        }
        if self.shows_mismatches && matches!(self.format, Format::Tsv | Format::BigBed) {
            row.number(hit.mismatches).list(&explanation.substitutions);
        }
        row.end();
    }
}

/// From the first swapped block to the last, on the plus strand. Empty for an exact hit.
fn swapped_span(hit: &Hit, explanation: &Explanation) -> (u64, u64) {
    let (Some(first), Some(last)) = (explanation.blocks.first(), explanation.blocks.last()) else {
        return (hit.start, hit.start);
    };
    let (from, to) = (first.start as u64, last.span().end as u64);
    match hit.strand {
        Strand::Minus => (hit.end - to, hit.end - from),
        Strand::Plus | Strand::Unstranded => (hit.start + from, hit.start + to),
    }
}

/// A line that is being appended. Each cell ends in a tab.
pub(super) struct Row<'a>(pub(super) &'a mut Vec<u8>);

impl Row<'_> {
    pub(super) fn text(&mut self, cell: impl AsRef<[u8]>) -> &mut Self {
        self.0.extend_from_slice(cell.as_ref());
        self.0.push(b'\t');
        self
    }

    pub(super) fn number(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.text(itoa::Buffer::new().format(number))
    }

    /// Items joined by commas, or `.` for none.
    fn list(&mut self, items: impl IntoIterator<Item = impl std::fmt::Display>) -> &mut Self {
        let mut separator = "";
        for item in items {
            // Writing to a vector cannot fail.
            drop(write!(self.0, "{separator}{item}"));
            separator = ",";
        }
        self.text(if separator.is_empty() { "." } else { "" })
    }

    pub(super) fn end(self) {
        self.0.pop();
        self.0.push(b'\n');
    }
}

/// A row read back: its record, its start, its end, and the cells after those.
pub(super) fn split_row(row: &[u8], record_column: usize) -> Option<(&[u8], u64, u64, &[u8])> {
    let mut cells = row.splitn(record_column + 4, |&byte| byte == b'\t').skip(record_column);
    let number = |cell: &[u8]| str::from_utf8(cell).ok()?.parse().ok();
    Some((cells.next()?, number(cells.next()?)?, number(cells.next()?)?, cells.next()?))
}

/// The lines of some rows, each with its newline.
pub(super) fn lines(rows: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', rows).map(move |end| {
        let line = &rows[start..=end];
        start = end + 1;
        line
    })
}
