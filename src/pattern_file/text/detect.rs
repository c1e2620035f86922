//! Finds a table's separator: the one that lines up the most sequences in a column.

use super::separator::{Gaps, Separator};
use crate::alphabet::Alphabet;
use crate::pattern_file::cells::{Grid, Kind, Row, blanks};

const MARKS: [u8; 4] = *b"\t,;|";

/// What a separator makes of a sample.
struct Trial {
    separator: Separator,
    /// The weight of the sequences in the column that has the most.
    score: usize,
    /// The sure sequences in the column that has the most.
    sure: usize,
    /// The rows in which a mark sets a sequence apart.
    marked_off: usize,
    /// The cells in each row.
    widths: Vec<usize>,
    /// Whether the rows that have a sequence differ in width.
    is_ragged: bool,
    /// Whether some sequence is longer than a block, and has no blank.
    has_unbroken_sequence: bool,
}

pub(super) fn separator(text: &str, alphabet: Alphabet) -> Separator {
    let sample = sample(text);
    let with_gaps = |gaps| Trial::new(Separator::Gaps(gaps), &sample, alphabet);
    let [mut best, others @ ..] = MARKS.map(|m| Trial::new(Separator::Mark(m), &sample, alphabet));
    for other in others {
        if (other.score, other.rows_of(2)) > (best.score, best.rows_of(2)) {
            best = other;
        }
    }
    // In a table of even width, two tabs in a row are an empty cell.
    if best.separator == Separator::Mark(b'\t') && best.is_ragged {
        let runs = with_gaps(Gaps::Tabs);
        if runs.score > best.score && !runs.is_ragged {
            best = runs;
        }
    }
    if 2 * best.rows_of(3) > best.widths.len() {
        return best.separator;
    }
    // Blanks also occur inside names and sequences, so they must do much better.
    let needed = (3 * best.score).div_ceil(2);
    // Any word is a valid protein, so against a mark only sure sequences count.
    let marked_off = best.marked_off;
    let all = with_gaps(Gaps::All);
    let words = if all.has_unbroken_sequence { all } else { with_gaps(Gaps::BetweenSequences) };
    for other in [with_gaps(Gaps::Wide), words, with_gaps(Gaps::Last)] {
        let beats_mark = marked_off == 0 || other.sure > marked_off;
        if beats_mark && other.score >= needed && other.score > best.score {
            best = other;
        }
    }
    best.separator
}

/// Lines from all over the text, each with its quotes closed.
fn sample(text: &str) -> String {
    const LINES: usize = 100;
    let mut sample = String::new();
    for line in spread_lines(text, LINES) {
        match line.rsplit_once('"') {
            Some((before, _)) if before.matches('"').count() % 2 == 0 => sample.push_str(before),
            _ => sample.push_str(line),
        }
        sample.push('\n');
    }
    sample
}

/// Up to about `count` lines with text, spread evenly. A short text gives all of its own.
fn spread_lines(text: &str, count: usize) -> impl Iterator<Item = &str> {
    let line_ends = memchr::memchr_iter(b'\n', text.as_bytes()).count();
    let stride = if line_ends > count { text.len() / count } else { 0 };
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
            if line.contains(char::is_alphanumeric) {
                let skipped = &rest.as_bytes()[stride.min(rest.len())..];
                let end = memchr::memchr(b'\n', skipped).map_or(skipped.len(), |end| end + 1);
                rest = &rest[rest.len() - skipped.len() + end..];
                return Some(line);
            }
            if after.is_empty() {
                return None;
            }
            rest = after;
        }
    })
}

impl Trial {
    fn new(separator: Separator, sample: &str, alphabet: Alphabet) -> Self {
        let mut grid = Grid::new(alphabet);
        // A fault is reported when the whole text is read. Here it only ends the sample.
        drop(separator.fill(&mut grid, sample));
        let rows: Vec<Row> = grid.rows().filter(|row| !row.is_comment()).collect();
        let widths: Vec<usize> = rows.iter().map(Row::width).collect();
        let mut scores = vec![0; widths.iter().copied().max().unwrap_or(0)];
        let mut has_unbroken_sequence = false;
        let mut marked_off = 0;
        for row in &rows {
            let is_marked_off = matches!(separator, Separator::Mark(_)) && row.width() > 1;
            marked_off +=
                usize::from(is_marked_off && (row.has(Kind::Sure) || row.has(Kind::Short)));
            for (column, cell) in row.cells().enumerate() {
                if is_marked_off && !cell.contains('\t') || is_one_sequence(cell, alphabet) {
                    scores[column] += weight(row.kind(column));
                }
                has_unbroken_sequence |= row.kind(column) == Kind::Sure
                    && cell.len() > blanks::BLOCK
                    && cell.chars().all(char::is_alphabetic);
            }
        }
        let mut data_widths = rows.iter().filter(|row| row.has(Kind::Sure)).map(Row::width);
        let first_width = data_widths.next();
        let is_ragged = data_widths.any(|width| Some(width) != first_width);
        let score = scores.into_iter().max().unwrap_or(0);
        let profiles = Row::profiles(&rows);
        let sure = profiles.iter().map(|profile| profile.at_least(Kind::Sure)).max().unwrap_or(0);
        Self { separator, score, sure, marked_off, widths, is_ragged, has_unbroken_sequence }
    }

    /// The rows with at least so many cells.
    fn rows_of(&self, cells: usize) -> usize {
        self.widths.iter().filter(|&&width| width >= cells).count()
    }
}

fn weight(kind: Kind) -> usize {
    match kind {
        Kind::Sure => 4,
        Kind::Short => 3,
        Kind::Flawed => 1,
        _ => 0,
    }
}

/// Whether the blanks of a text lie inside one sequence. DNA is also typed in parts of any size,
/// as in `CACC GATTACAG`, but parts that could each be a pattern, or a first that could be a name,
/// are not joined.
fn is_one_sequence(text: &str, alphabet: Alphabet) -> bool {
    let is_in_parts = || {
        let words = blanks::lettered_words(text);
        let kind = |word: &str| Kind::of(word, alphabet);
        let is_plain = |word: &str| !word.contains(|c: char| "BDHKMRSVWYbdhkmrsvwy".contains(c));
        kind(text).is_valid()
            && words.iter().any(|word| kind(word) != Kind::Sure)
            && words.first().is_some_and(|first| is_plain(first) || kind(first) == Kind::Sure)
    };
    let are_all_lettered = || blanks::lettered_words(text).len() == blanks::words(text).len();
    !text.contains('\t')
        && match blanks::are_regular(text, alphabet) {
            true => are_all_lettered() || Kind::of(text, alphabet).is_valid(),
            false => alphabet == Alphabet::Dna && is_in_parts(),
        }
}
