//! The columns of each format of a scan.

use std::ops::Range;
use std::sync::Arc;

use super::line::Line;
use super::rows::{Fields, Rows};
use crate::hit::{Hit, Strand};
use crate::job::Format;
use crate::pattern::Patterns;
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

/// The index in [`COLOURS`] of a number of swaps.
pub(crate) fn colour_class(swaps: usize) -> usize {
    swaps.min(COLOURS.len() - 1)
}

/// The largest score that BED allows.
const MAX_SCORE: usize = 1000;

/// Turns the hits of a run into rows.
pub(crate) struct RowFormatter {
    pub(crate) format: Format,
    pub(crate) shows_mismatches: bool,
    pub(crate) files: Vec<String>,
    pub(crate) patterns: Arc<Patterns>,
}

impl RowFormatter {
    /// What the format must know of a hit beyond the [`Hit`] itself.
    pub(crate) fn detail(&self) -> Detail {
        if self.format.counts_alignments() {
            Detail::BlocksAndCounts
        } else if self.format.has_thick_part() || self.format.lists_edits() {
            Detail::Blocks
        } else {
            Detail::Nothing
        }
    }

    /// Adds the row of a hit in a record of the input with the index `file`.
    pub(crate) fn add(
        &self,
        rows: &mut Rows,
        file: u32,
        record: &[u8],
        hit: &Hit,
        explanation: &Explanation,
    ) {
        rows.push(|mut line| {
            let mut fields = Fields { window: hit.start..hit.end, ..Fields::default() };
            if self.format.is_table() {
                line.text(&self.files[file as usize]);
            }
            fields.record_cell = line.located(|line| line.text(record));
            line.number(hit.start).number(hit.end);
            let pattern = self.patterns.name(hit.pattern).unwrap_or_default();
            fields.pattern_cell = line.located(|line| line.text(pattern));

            if !self.format.is_table() {
                line.number(hit.cost().min(MAX_SCORE));
            }
            line.text([hit.strand.symbol() as u8]);
            if self.format.has_thick_part() {
                let thick = swapped_span(hit, explanation);
                fields.thick_cells =
                    line.located(|line| line.number(thick.start).number(thick.end));
                fields.thick = thick;
                line.text(COLOURS[colour_class(hit.swaps)]);
            }
            if self.format.lists_edits() {
                line.number(hit.swaps);
                if self.format.counts_alignments() {
                    add_alignments(&mut line, &explanation.alignments);
                    line.text(&explanation.matched);
                }
                line.list(&explanation.blocks);
                if self.shows_mismatches {
                    line.number(hit.mismatches).list(&explanation.substitutions);
                }
            }
            fields.line_bytes = line.end();
            fields
        });
    }
}

/// The cells `swap_counts` and `alignments`, from the alignments with each number of swaps.
fn add_alignments(line: &mut Line, by_swaps: &[u64]) {
    line.list((0..by_swaps.len()).filter(|&swaps| by_swaps[swaps] > 0));
    line.number(by_swaps.iter().fold(0_u64, |sum, &ways| sum.saturating_add(ways)));
}

/// From the first swapped block to the last, on the plus strand. Empty for an exact hit.
fn swapped_span(hit: &Hit, explanation: &Explanation) -> Range<u64> {
    let (Some(first), Some(last)) = (explanation.blocks.first(), explanation.blocks.last()) else {
        return hit.start..hit.start;
    };
    let (from, to) = (first.start as u64, last.span().end as u64);
    match hit.strand {
        Strand::Minus => hit.end - to..hit.end - from,
        Strand::Plus | Strand::Unstranded => hit.start + from..hit.start + to,
    }
}
