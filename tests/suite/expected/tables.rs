//! The oracle's rows, as each output writes them.

use super::question::{Question, Row};
use crate::sandbox::table;

/// The header of TSV output without mismatches, as [`table`] takes it.
pub const HEADER: &str =
    "file record start end pattern strand swaps swap_counts alignments matched blocks";

pub fn bed(rows: &[Row]) -> String {
    let line = |Row { record, start, end, pattern, strand, swaps, mismatches, .. }: &Row| {
        format!("r{record}\t{start}\t{end}\tp{pattern}\t{}\t{strand}\n", swaps + mismatches)
    };
    rows.iter().map(line).collect()
}

pub fn tsv(question: &Question, rows: &[Row], file: &str) -> String {
    let line = |row: &Row, last_cells: &str| {
        let Row { record, start, end, pattern, strand, swaps, .. } = row;
        let counts = list(row.alignments.keys().map(usize::to_string));
        let total = row.alignments.values().fold(0_u64, |total, &ways| total.saturating_add(ways));
        let matched = row.matched.escape_ascii();
        let blocks = list(row.blocks.iter().map(|(s, z, w)| format!("{s}:{z}:{w}")));
        format!(
            "{file}\tr{record}\t{start}\t{end}\tp{pattern}\t{strand}\t{swaps}\t{counts}\t{total}\t\
             {matched}\t{blocks}{last_cells}\n"
        )
    };
    if question.max_mismatches == 0 {
        return table(HEADER) + &rows.iter().map(|row| line(row, "")).collect::<String>();
    }
    let lines = rows.iter().map(|row| line(row, &mismatch_cells(row)));
    table(&format!("{HEADER} mismatches substitutions")) + &lines.collect::<String>()
}

fn mismatch_cells(row: &Row) -> String {
    let substitution = |&(position, letter): &(usize, u8)| {
        format!("{position}:{}>{}", letter as char, row.matched[position] as char)
    };
    format!("\t{}\t{}", row.mismatches, list(row.wrong.iter().map(substitution)))
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.reduce(|list, item| list + "," + &item).unwrap_or(".".into())
}

pub fn counts(rows: &[Row], patterns: usize) -> String {
    let line = |p| format!("p{p}\t{}\n", rows.iter().filter(|row| row.pattern == p).count());
    "pattern\thits\n".to_owned() + &(0..patterns).map(line).collect::<String>()
}
