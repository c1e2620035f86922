//! Files that hold several tables: mzTab, and sample sheets with `[Sections]`.

use crate::error::quoted;
use crate::pattern_file::cells::{Grid, Kind, Row};
use crate::pattern_file::summary::PatternFile;

/// The rows of the table that has the patterns.
pub(super) fn rows<'a>(grid: &'a Grid, file: &mut PatternFile) -> Vec<Row<'a>> {
    let rows: Vec<Row> = grid.rows().collect();
    mztab_table(&rows).or_else(|| data_section(&rows, file)).unwrap_or(rows)
}

/// The matches of spectra, or else the peptides.
fn mztab_table<'a>(rows: &[Row<'a>]) -> Option<Vec<Row<'a>>> {
    rows.iter().find(|row| row.cell(0) != "COM").filter(|row| row.cell(0) == "MTD")?;
    let table = |tags: [&str; 2]| -> Vec<Row> {
        rows.iter().copied().filter(|row| tags.contains(&row.cell(0))).collect()
    };
    [["PSH", "PSM"], ["PEH", "PEP"]].into_iter().map(table).find(|rows| rows.len() > 1)
}

/// The first `[...Data]` section that has sequences.
fn data_section<'a>(rows: &[Row<'a>], file: &mut PatternFile) -> Option<Vec<Row<'a>>> {
    let opens_section = |row: &Row| row.cell(0).starts_with('[') && row.cell(0).ends_with(']');
    let has_sequence = |row: &&Row| row.has(Kind::Sure);
    let sections = || rows.chunk_by(|_, next| !opens_section(next));
    let data = sections().find(|section| {
        section[0].cell(0).to_lowercase().ends_with("data]")
            && section.iter().any(|row| has_sequence(&row))
    })?;
    let others = sections().filter(|section| section[0].line != data[0].line);
    if let Some(row) = others.flatten().find(has_sequence) {
        let section = quoted(data[0].cell(0).as_bytes());
        file.warn(format!("line {} has a sequence, but only {section} was read", row.line));
    }
    Some(data[1..].to_vec())
}
