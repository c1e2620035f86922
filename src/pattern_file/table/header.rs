//! Finds a table's header. Everything above it is a title, and everything below it is data.
//!
//! The search follows the *anchor*, the column with the most sequences. The header is above the
//! anchor's first sequence, and is the row there that looks most like one.

use super::body::is_header;
use super::words::{Claim, Words};
use crate::alphabet::Alphabet;
use crate::error::quoted;
use crate::pattern_file::cells::{Kind, Profile, Row};
use crate::pattern_file::columns::{Columns, index_of_number};
use crate::pattern_file::summary::PatternFile;

/// With no sequence to end it, the search for a header stops after this many rows.
const TITLE_ROWS: usize = 1000;

/// The index of the header among the rows.
pub(super) fn find(rows: &[Row], given: &Columns, file: &mut PatternFile) -> Option<usize> {
    let profiles = Row::profiles(rows);
    let anchor = anchor(rows, &profiles, given);
    let header = given_header(rows, given).or_else(|| {
        let header = likeliest_header(rows, &profiles, anchor)?;
        if is_doubtful(&rows[header..], anchor) {
            file.warn(format!("{} was taken for a header", describe(&rows[header])));
        }
        Some(header)
    })?;
    let may_be_pattern = |row: &&Row| !row.is_comment() && row.kind(anchor) >= Kind::Flawed;
    if let Some(title) = rows[..header].iter().find(may_be_pattern) {
        file.warn(format!("{} is above the header, and was taken for a title", describe(title)));
    }
    Some(header)
}

fn describe(row: &Row) -> String {
    let text = row.filled().collect::<Vec<_>>().join(" ");
    format!("line {}, {},", row.line, quoted(text.as_bytes()))
}

fn anchor(rows: &[Row], profiles: &[Profile], given: &Columns) -> usize {
    let top = &rows[..rows.len().min(TITLE_ROWS)];
    let claim = |cell| Words::of(cell).claim();
    let most = |kind| {
        let count = |column: usize| profiles[column].at_least(kind);
        let most = (0..profiles.len()).map(count).max().filter(|&most| most > 0)?;
        let mut tied = (0..profiles.len()).filter(|&column| count(column) == most);
        let is_headed =
            |&column: &usize| top.iter().any(|row| claim(row.cell(column)) >= Claim::Pattern);
        tied.clone().find(is_headed).or(tied.next())
    };
    let headed =
        || top.iter().find_map(|row| row.cells().position(|cell| claim(cell) == Claim::Outright));
    let numbered = given.sequences().find_map(|column| index_of_number(column, profiles.len()));
    let by_content = || most(Kind::Sure).or_else(headed).or_else(|| most(Kind::Flawed));
    numbered.or_else(by_content).unwrap_or(0)
}

/// The first row that has a header which the user gave, unless it is a title over another.
fn given_header(rows: &[Row], given: &Columns) -> Option<usize> {
    let all = given.sequences().chain(given.name.as_deref());
    let headers: Vec<&str> = all.filter(|header| header.parse::<usize>().is_err()).collect();
    let has_header = |row: &Row| headers.iter().any(|h| row.cells().any(|c| is_header(c, h)));
    let has_several = |row: &Row| has_header(row) && row.filled().count() > 1;
    rows.iter().position(has_several).or_else(|| rows.iter().position(has_header))
}

fn likeliest_header(rows: &[Row], profiles: &[Profile], anchor: usize) -> Option<usize> {
    if let [only] = rows
        && heads_empty_table(only)
    {
        return Some(0);
    }
    let is_evident = |row: &Row| {
        let is_known = || Words::of(row.cell(anchor)).are_known() && known_cells(row) > 1;
        row.kind(anchor) != Kind::Sure
            && (heads_numbers(row, profiles) || has_label(row) || is_known())
    };
    let is_data = |row: &Row| !row.is_comment() && !heads_patterns(row, anchor) && !is_evident(row);
    let first = |least| rows.iter().position(|row| row.kind(anchor) >= least && is_data(row));
    let first_pattern = first(Kind::Sure).or_else(|| first(Kind::Flawed));
    let above = &rows[..first_pattern.unwrap_or(rows.len().min(TITLE_ROWS))];
    let typical = rows.get(above.len()).or(rows.last())?;
    let width = typical.filled().count();

    let mut best = None;
    for (index, row) in above.iter().enumerate() {
        let is_headed = heads_patterns(row, anchor);
        let is_wide = 2 * row.filled().count() > width;
        let may_head = match row.kind(anchor) {
            _ if is_headed => index + 1 < rows.len() || row.kind(anchor) != Kind::Sure,
            _ if has_label(row) => true,
            _ if row.is_comment() => false,
            _ if is_evident(row) => true,
            _ if first_pattern.is_none() => false,
            Kind::Text => true,
            Kind::Word => !is_in_capitals(row, anchor),
            Kind::Short
                if width > 1 && is_in_capitals(typical, anchor) && !is_in_capitals(row, anchor) =>
            {
                true
            }
            // A short or mistyped pattern is data, and so is all that follows it.
            Kind::Flawed | Kind::Short if is_wide => break,
            _ => false,
        };
        if may_head {
            let merit = (is_wide, is_headed, !row.is_comment(), known_cells(row));
            best = best.max(Some((merit, index)));
        }
    }
    best.map(|(_, index)| index)
}

/// Whether a cell speaks of patterns, and is not one with a note, as `K.PEPTIDE.R` is.
fn heads_patterns(row: &Row, column: usize) -> bool {
    let cell = row.cell(column);
    let is_bases = |word| Kind::of(word, Alphabet::Dna) == Kind::Sure;
    let is_pattern = match row.kind(column) {
        Kind::Sure => cell.contains(|c: char| !c.is_alphabetic()),
        _ => cell.split(|c: char| !c.is_alphabetic()).any(is_bases),
    };
    !is_pattern && Words::of(cell).claim() >= Claim::Partial
}

/// Whether a table's only row is its header, as in an export without results. Such a row speaks of
/// patterns, and has none longer than an abbreviation such as `GC` or `ALC`.
fn heads_empty_table(row: &Row) -> bool {
    const ABBREVIATION: usize = 3;
    let is_data = |column| match row.kind(column) {
        Kind::Number | Kind::Sure => true,
        Kind::Short => row.cell(column).len() > ABBREVIATION && is_in_capitals(row, column),
        _ => false,
    };
    row.filled().count() > 2
        && !(0..row.width()).any(is_data)
        && unnumbered_words(row).any(|words| words.claim() >= Claim::Pattern)
}

/// Whether a row has no number, but text in two columns of numbers. Text in one may be a note.
fn heads_numbers(row: &Row, profiles: &[Profile]) -> bool {
    let is_headed =
        |&column: &usize| profiles[column].is_mostly_numbers() && row.kind(column) > Kind::Number;
    !row.has(Kind::Number) && (0..profiles.len()).filter(is_headed).count() >= 2
}

/// Whether a row has a cell such as `Name`.
fn has_label(row: &Row) -> bool {
    row.filled().count() > 1 && unnumbered_words(row).any(|words| words.only_say_name())
}

/// The cells of a row that have a word which headers have.
fn known_cells(row: &Row) -> usize {
    unnumbered_words(row).filter(Words::are_known).count()
}

/// `primer` may be a header, but `primer1` is as likely a name.
fn unnumbered_words(row: &Row) -> impl Iterator<Item = Words> {
    row.filled().filter(|cell| !cell.ends_with(char::is_numeric)).map(Words::of)
}

fn is_in_capitals(row: &Row, column: usize) -> bool {
    !row.cell(column).contains(char::is_lowercase)
}

/// Whether the first of these rows could be data as well as a header.
fn is_doubtful(rows: &[Row], anchor: usize) -> bool {
    let [header, next, ..] = rows else {
        return false;
    };
    let heads_number =
        |column| next.kind(column) == Kind::Number && header.kind(column) > Kind::Number;
    let is_like_next = is_in_capitals(header, anchor) == is_in_capitals(next, anchor);
    let is_pattern_like = header.kind(anchor) >= Kind::Word && is_like_next;
    let is_evident = match (heads_patterns(header, anchor), (0..next.width()).any(heads_number)) {
        (true, true) => true,
        (true, false) => !(is_pattern_like && header.kind(anchor).is_valid()),
        (false, true) => !is_pattern_like,
        (false, false) => false,
    };
    !is_evident && !has_label(header) && known_cells(header) <= 1
}
