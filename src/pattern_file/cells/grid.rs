//! A whole table in a few allocations.

use super::kind::Kind;
use super::profile::Profile;
use crate::alphabet::Alphabet;
use crate::limits;

/// The rows of a table that have some text. Cells are trimmed, and judged once as they are added.
pub(crate) struct Grid {
    pub(crate) alphabet: Alphabet,
    /// Whether some of the text was not UTF-8.
    pub(crate) is_legacy: bool,
    text: String,
    /// Cell `i` is the text between bounds `i` and `i + 1`.
    bounds: Vec<u32>,
    kinds: Vec<Kind>,
    row_ends: Vec<RowEnd>,
}

struct RowEnd {
    line: u64,
    /// The cells of this row and all before it.
    cells: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    /// Where the row starts in its file or sheet, from 1.
    pub(crate) line: u64,
    grid: &'a Grid,
    first_cell: u32,
    width: u32,
}

impl Grid {
    pub(crate) fn new(alphabet: Alphabet) -> Self {
        Self {
            alphabet,
            is_legacy: false,
            text: String::new(),
            bounds: vec![0],
            kinds: Vec::new(),
            row_ends: Vec::new(),
        }
    }

    /// Adds a row, unless it is empty. Fails if the table passes a limit.
    pub(crate) fn push_row<'a>(
        &mut self,
        line: u64,
        cells: impl Iterator<Item = &'a str>,
    ) -> Result<(), String> {
        let (first, length) = (self.kinds.len(), self.text.len());
        for cell in cells.map(trimmed) {
            check_limit(self.text.len() + cell.len(), limits::TABLE_BYTES, "bytes")?;
            self.text.push_str(cell);
            self.bounds.push(self.text.len() as u32);
            self.kinds.push(Kind::of(cell, self.alphabet));
        }
        if self.text.len() == length {
            self.bounds.truncate(first + 1);
            self.kinds.truncate(first);
        } else {
            self.row_ends.push(RowEnd { line, cells: self.kinds.len() });
        }
        check_limit(self.kinds.len(), limits::TABLE_CELLS, "cells")?;
        check_limit(self.row_ends.len(), limits::TABLE_ROWS, "rows")
    }

    fn cell(&self, index: usize) -> &str {
        &self.text[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    pub(crate) fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        let mut next = 0;
        self.row_ends.iter().map(move |end| {
            let start = std::mem::replace(&mut next, end.cells);
            Row {
                line: end.line,
                grid: self,
                first_cell: start as u32,
                width: (end.cells - start) as u32,
            }
        })
    }
}

fn check_limit(count: usize, limit: usize, unit: &str) -> Result<(), String> {
    match count > limit {
        true => Err(format!("the table has more than {limit} {unit}, the limit; split it")),
        false => Ok(()),
    }
}

/// Without blanks at its ends, and without the quotes that a blank hid from the parser.
fn trimmed(cell: &str) -> &str {
    let is_blank = |c: char| c.is_whitespace() || c.is_control() || "\u{FEFF}\u{200B}".contains(c);
    let is_kept = |byte: &u8| byte.is_ascii_graphic() && *byte != b'"';
    if cell.as_bytes().first().is_none_or(is_kept) && cell.as_bytes().last().is_none_or(is_kept) {
        return cell;
    }
    let cell = cell.trim_matches(is_blank);
    let inside = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.filter(|inside| !inside.contains('"')).map_or(cell, |text| text.trim_matches(is_blank))
}

impl<'a> Row<'a> {
    pub(crate) fn width(&self) -> usize {
        self.width as usize
    }

    fn kinds(&self) -> &'a [Kind] {
        &self.grid.kinds[self.first_cell as usize..][..self.width()]
    }

    pub(crate) fn cell(&self, column: usize) -> &'a str {
        if column >= self.width() {
            return "";
        }
        self.grid.cell(self.first_cell as usize + column)
    }

    pub(crate) fn kind(&self, column: usize) -> Kind {
        self.kinds().get(column).copied().unwrap_or(Kind::Empty)
    }

    pub(crate) fn has(&self, kind: Kind) -> bool {
        self.kinds().contains(&kind)
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = &'a str> {
        (0..self.width()).map(move |column| self.cell(column))
    }

    pub(crate) fn filled(self) -> impl Iterator<Item = &'a str> {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// Whether the row starts with `#` or `;`, unless that is part of a name such as `#12`.
    pub(crate) fn is_comment(&self) -> bool {
        let Some(rest) = self.cell(0).strip_prefix(['#', ';']) else {
            return false;
        };
        let is_name = rest.starts_with(char::is_alphanumeric) && self.has(Kind::Sure);
        let is_numbered = rest.parse::<u64>().is_ok() && self.has(Kind::Short);
        !is_name && !is_numbered && self.cell(0) != "#N/A"
    }

    /// The kinds of cell in each column of some rows, comments aside.
    pub(crate) fn profiles(rows: &[Self]) -> Vec<Profile> {
        let width = rows.iter().map(Self::width).max().unwrap_or(0);
        let mut profiles = vec![Profile::default(); width];
        for row in rows.iter().filter(|row| !row.is_comment()) {
            profiles.iter_mut().zip(row.kinds()).for_each(|(profile, &kind)| profile.add(kind));
        }
        profiles
    }
}
