//! The rows below a table's header, seen as columns.

use super::words::Words;
use crate::alphabet::Alphabet;
use crate::error::quoted;
use crate::notation;
use crate::pattern_file::cells::{Kind, Profile, Row};
use crate::pattern_file::columns::index_of_number;
use crate::pattern_file::summary::{Column, listed};

pub(super) struct Body<'a> {
    pub(super) alphabet: Alphabet,
    /// Without comments, and without repeats of the header.
    pub(super) rows: Vec<Row<'a>>,
    pub(super) profiles: Vec<Profile>,
    headers: Vec<&'a str>,
}

impl<'a> Body<'a> {
    pub(super) fn new(header: Option<Row<'a>>, mut rows: Vec<Row<'a>>, alphabet: Alphabet) -> Self {
        // Tables that were joined end to end have their header again. `PEPTIDE` may be a peptide.
        let repeats_header = |row: &Row| {
            header.is_some_and(|header| row.cells().eq(header.cells()))
                && (row.width() > 1 || row.kind(0) != Kind::Sure)
        };
        rows.retain(|row| !row.is_comment() && !repeats_header(row));
        let mut headers: Vec<&str> = header.into_iter().flat_map(Row::cells).collect();
        // R numbers its rows in a column that has no cell in the header.
        let is_numbered =
            |row: &Row| row.width() == headers.len() + 1 && row.kind(0) == Kind::Number;
        if header.is_some() && !rows.is_empty() && rows.iter().all(is_numbered) {
            headers.insert(0, "");
        }
        let mut profiles = Row::profiles(&rows);
        profiles.resize(profiles.len().max(headers.len()), Profile::default());
        Self { alphabet, rows, profiles, headers }
    }

    pub(super) fn columns(&self) -> std::ops::Range<usize> {
        0..self.profiles.len()
    }

    pub(super) fn kind(&self, column: usize) -> Kind {
        self.profiles[column].kind()
    }

    pub(super) fn header(&self, column: usize) -> &'a str {
        self.headers.get(column).copied().unwrap_or_default()
    }

    pub(super) fn words(&self, column: usize) -> Words {
        Words::of(self.header(column))
    }

    pub(super) fn column(&self, column: usize) -> Column {
        let header = Some(self.header(column)).filter(|header| !header.is_empty());
        Column { number: column + 1, header: header.map(String::from) }
    }

    /// The column that the user means by a number or a header.
    pub(super) fn find(&self, given: &str) -> Result<usize, String> {
        let by_header = || self.headers.iter().position(|header| is_header(header, given));
        index_of_number(given, self.profiles.len()).or_else(by_header).ok_or_else(|| {
            let (given, columns) = (quoted(given.as_bytes()), self.samples(self.columns()));
            format!("the table has no column {given}; it has {columns}")
        })
    }

    /// Columns with the first value of each, for a message.
    pub(super) fn samples(&self, columns: impl IntoIterator<Item = usize>) -> String {
        const SHOWN: usize = 12;
        let sample = |column| match self.rows.iter().find(|row| row.kind(column) != Kind::Empty) {
            Some(row) => {
                format!("{} ({})", self.column(column), quoted(row.cell(column).as_bytes()))
            }
            None => format!("{} (empty)", self.column(column)),
        };
        listed(columns.into_iter().map(sample), SHOWN)
    }

    /// Whether two cells give the same pattern, however they are typed.
    pub(super) fn is_same_pattern(&self, one: &str, other: &str) -> bool {
        let letters = |cell| notation::letters(self.alphabet, cell).ok();
        one == other || letters(one).is_some_and(|one| Some(one) == letters(other))
    }
}

/// Whether a cell is the header that the user gave. A header line may open with `#`.
pub(super) fn is_header(cell: &str, given: &str) -> bool {
    let given = given.trim();
    let unmarked = cell.trim_start_matches(['#', ' ']);
    !given.is_empty() && (cell.eq_ignore_ascii_case(given) || unmarked.eq_ignore_ascii_case(given))
}
