//! Works out where a table's patterns start, and which columns hold their sequences and names.
//!
//! The rule throughout is that a row which may be a mistyped pattern is never skipped as a title,
//! and that a column is never chosen over another that would also do, unless a header says so.

use super::{Columns, Row};
use crate::alphabet::Alphabet;
use crate::error::quoted;
use crate::pattern::notation::{self, bare_sequence};

/// Words of a header that say "sequence", and those that might also head a column of names.
const SEQUENCE_WORDS: &str = "sequence sequences seq séquence sequenz secuencia sequenza";
const PATTERN_WORDS: &str = "pattern patterns probe probes primer primers oligo oligos guide guides \
    spacer protospacer sgrna grna motif motifs kmer kmers peptide peptides protein dna rna bases";
const NAME_WORDS: &str = "name names id identifier label nom nombre nome";

pub(super) struct Layout {
    /// How many rows are titles or the header.
    pub(super) first_row: usize,
    pub(super) has_header: bool,
    pub(super) sequence: usize,
    pub(super) name: Option<usize>,
}

impl Layout {
    pub(super) fn of(rows: &[Row], alphabet: Alphabet, given: &Columns) -> Result<Self, String> {
        let table = Table { rows, alphabet };
        let header_row = table.header_row(given);
        let header = header_row.map(|row| &rows[row]);
        let body = Table { rows: &rows[header_row.map_or(0, |row| row + 1)..], alphabet };

        let sequence = match &given.sequence {
            Some(column) => table.given_column(column, header)?,
            None => body.sequence_column(header)?,
        };
        let first_row = header_row.map_or_else(|| body.title_rows(sequence), |row| row + 1);
        let name = match &given.name {
            Some(column) => Some(table.given_column(column, header)?),
            None => Table { rows: &rows[first_row..], alphabet }.name_column(header, sequence),
        };
        Ok(Self { first_row, has_header: header.is_some(), sequence, name })
    }
}

struct Table<'a> {
    rows: &'a [Row],
    alphabet: Alphabet,
}

impl Table<'_> {
    fn columns(&self) -> std::ops::Range<usize> {
        0..self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
    }

    /// The rows that are not comments or titles, or all of them if none has a sequence.
    fn data_rows(&self) -> Vec<&Row> {
        let has_sequence =
            |row: &&Row| row.filled().any(|cell| looks_like_sequence(cell, self.alphabet));
        let rows: Vec<&Row> = self.rows.iter().filter(has_sequence).collect();
        if rows.is_empty() { self.rows.iter().collect() } else { rows }
    }

    /// The columns in which at least half the rows have something like a sequence.
    fn plausible_columns(&self) -> Vec<usize> {
        let rows = self.data_rows();
        let like = |column| {
            rows.iter().filter(|row| looks_like_sequence(row.cell(column), self.alphabet)).count()
        };
        self.columns().filter(|&column| 2 * like(column) >= rows.len()).collect()
    }

    /// The row above the first pattern that best names a column of sequences.
    fn header_row(&self, given: &Columns) -> Option<usize> {
        const MOST_TITLE_ROWS: usize = 30;
        let is_given = |cell: &str| {
            let headers = [&given.sequence, &given.name].into_iter().flatten();
            headers
                .filter(|header| header.parse::<usize>().is_err())
                .any(|header| header.eq_ignore_ascii_case(cell))
        };
        let mut best = None;
        for (index, row) in self.rows.iter().enumerate().take(MOST_TITLE_ROWS) {
            let below = Table { rows: &self.rows[index + 1..], alphabet: self.alphabet };
            let plausible = below.plausible_columns();
            let heads = |&column: &usize| !below.rows.is_empty() && rank(row.cell(column)) > 0;
            let is_pattern = |cell: &str| {
                rank(cell) == 0 && !has_word(cell, NAME_WORDS) && reads_as_data(cell, self.alphabet)
            };
            // Other columns may have headers that are valid DNA, such as `Tm` and `GC`.
            let has_pattern = plausible.iter().any(|&column| is_pattern(row.cell(column)));
            if row.filled().any(is_given) {
                return Some(index);
            }
            let named_outright = row.filled().any(|cell| rank(cell) == OUTRIGHT);
            let is_only_header = named_outright && below.rows.is_empty();
            let is_other_pattern =
                |cell: &str| is_pattern(cell) && (!is_only_header || cell.len() > 3);
            if plausible.iter().any(heads) && (named_outright || !has_pattern)
                || named_outright && !row.filled().any(is_other_pattern)
            {
                best = Some(index);
            } else if has_pattern {
                break;
            }
            if named_outright && best == Some(index) && row.filled().count() > 1 {
                break;
            }
        }
        best
    }

    fn given_column(&self, column: &str, header: Option<&Row>) -> Result<usize, String> {
        let by_number = column.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let by_header = || header?.cells.iter().position(|cell| cell.eq_ignore_ascii_case(column));
        (by_number.filter(|index| self.columns().contains(index)).or_else(by_header))
            .ok_or_else(|| format!("the table has no column {}", quoted(column.as_bytes())))
    }

    fn sequence_column(&self, header: Option<&Row>) -> Result<usize, String> {
        let rank_of = |column: usize| header.map_or(0, |header| rank(header.cell(column)));
        // A column headed "sequence" is the one, even if its letters are wrong.
        let mut candidates = self.plausible_columns();
        candidates.extend(self.columns().filter(|&column| rank_of(column) == OUTRIGHT));
        candidates.sort_unstable();
        candidates.dedup();
        let is_names = |&column: &usize| {
            header.is_some_and(|header| has_word(header.cell(column), NAME_WORDS))
        };
        let merit = |column: &usize| (rank_of(*column), !is_names(column));
        let best = candidates.iter().map(merit).max();
        candidates.retain(|column| Some(merit(column)) == best);
        match candidates[..] {
            [column] => Ok(column),
            [first, second, ..] => Err(format!(
                "columns {} and {} could both hold the sequences; choose one with --sequence-column",
                first + 1,
                second + 1
            )),
            // Nothing will do. Take the column most like it, whose first bad letter is then reported.
            [] => {
                let letters = |row: &Row, column| {
                    row.cell(column).chars().filter(|c| c.is_alphabetic()).count()
                };
                let total = |&column: &usize| {
                    self.rows.iter().map(|row| letters(row, column)).sum::<usize>()
                };
                Ok(self.columns().max_by_key(total).unwrap_or(0))
            }
        }
    }

    /// How many rows at the top, in a table with no known header, cannot be meant as patterns.
    fn title_rows(&self, sequence: usize) -> usize {
        let is_title = |row: &Row| {
            let cell = row.cell(sequence);
            let is_lone_word =
                row.filled().count() == 1 && !cell.is_empty() && !cell.contains([' ', '=', ':']);
            !looks_like_sequence(cell, self.alphabet) && (row.is_marked() || !is_lone_word)
        };
        let titles = self.rows.iter().take_while(|row| is_title(row)).count();
        if titles == self.rows.len() { 0 } else { titles }
    }

    /// The column that is headed as one of names, or else the first other column with text.
    fn name_column(&self, header: Option<&Row>, sequence: usize) -> Option<usize> {
        let rows = self.data_rows();
        let is_filled = |&column: &usize| {
            column != sequence && rows.iter().any(|row| !row.cell(column).is_empty())
        };
        let title = |column: usize| header.map_or("", |header| header.cell(column));
        let numbers = |column: usize| -> Option<Vec<f64>> {
            rows.iter().map(|row| row.cell(column).parse().ok()).collect()
        };
        // Numbers with fractions are measurements, such as melting temperatures.
        let is_measured = |column: usize| {
            !has_word(title(column), NAME_WORDS)
                && numbers(column).is_some_and(|numbers| numbers.iter().any(|n| n.fract() != 0.0))
        };
        let merit = |&column: &usize| {
            let title = title(column);
            (has_word(title, "name names"), has_word(title, NAME_WORDS), numbers(column).is_none())
        };
        let may_name = self.columns().filter(is_filled).filter(|&column| !is_measured(column));
        may_name.rev().max_by_key(merit)
    }
}

const OUTRIGHT: u8 = 3;

/// How surely a header cell names a column of sequences, from 0 to `OUTRIGHT`.
fn rank(cell: &str) -> u8 {
    let words = words(cell);

    let all_in = |list| !words.is_empty() && words.iter().all(|word| is_listed(word, list));
    if has_word(cell, NAME_WORDS) {
        0
    } else if all_in(SEQUENCE_WORDS) {
        OUTRIGHT
    } else if has_word(cell, SEQUENCE_WORDS) {
        2
    } else {
        all_in(PATTERN_WORDS).into()
    }
}

fn has_word(cell: &str, list: &str) -> bool {
    words(cell).iter().any(|word| is_listed(word, list))
}

fn is_listed(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

fn words(cell: &str) -> Vec<String> {
    cell.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

pub(super) fn is_sequence(cell: &str, alphabet: Alphabet) -> bool {
    !cell.contains('\t') && notation::letters(alphabet, cell).is_ok()
}

/// A sequence, perhaps with a mistake or a modification such as `/5Phos/` in it.
pub(super) fn looks_like_sequence(cell: &str, alphabet: Alphabet) -> bool {
    let bare = bare_sequence(cell);
    let typical = |letter: &u8| match alphabet {
        Alphabet::Dna => b"ACGTUN".contains(&letter.to_ascii_uppercase()),
        Alphabet::Protein | Alphabet::Peptide => letter.is_ascii_uppercase(),
    };
    let numbered_name =
        bare.trim_end_matches(|c: char| c.is_ascii_digit()).len() < bare.len().min(8);
    let mostly_typical = 3 * bare.bytes().filter(typical).count() >= 2 * bare.len();
    is_sequence(cell, alphabet)
        || bare.len() >= 4 && mostly_typical && !numbered_name && !cell.starts_with(['#', ';'])
}

/// Like a sequence and unlike a word. Any word is a valid protein, but is seldom in capitals.
fn reads_as_data(cell: &str, alphabet: Alphabet) -> bool {
    looks_like_sequence(cell, alphabet)
        && (alphabet == Alphabet::Dna || !cell.contains(char::is_lowercase))
}
