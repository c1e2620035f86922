//! Chooses the columns of sequences: by their content first, and their headers second.

use super::body::Body;
use super::words::Claim;
use crate::alphabet::Alphabet;
use crate::notation;
use crate::pattern_file::cells::Kind;
use crate::pattern_file::columns::Columns;

const REMEDY: &str = "choose with --sequence-column";

pub(super) fn choose(body: &Body, given: &Columns) -> Result<Vec<usize>, String> {
    let mut chosen = Vec::new();
    for column in given.sequences() {
        let column = body.find(column)?;
        if !chosen.contains(&column) {
            chosen.push(column);
        }
    }
    if chosen.is_empty() {
        chosen.push(likeliest(body)?);
    }
    Ok(chosen)
}

/// The other columns that hold patterns of their own.
pub(super) fn passed_over(body: &Body, chosen: &[usize]) -> Vec<usize> {
    let is_passed_over = |&column: &usize| {
        let profile = &body.profiles[column];
        // Hardly one gene symbol in four is sure, but that many of a column of short peptides are.
        (is_plausible(body, column) || 4 * profile.at_least(Kind::Sure) >= profile.filled())
            && body.kind(column) >= Kind::Short
            && body.words(column).claim() != Claim::Denied
            && !chosen.iter().any(|&other| repeats(body, column, other))
    };
    body.columns().filter(is_passed_over).collect()
}

/// Whether a column of short words was chosen only because no other would do. Any word is a protein.
pub(super) fn may_be_symbols(body: &Body, column: usize) -> bool {
    body.alphabet != Alphabet::Dna
        && !body.header(column).is_empty()
        && body.columns().len() > 1
        && !is_plausible(body, column)
}

/// Whether a column holds sequences. The less its content shows it, the more its header must.
fn is_plausible(body: &Body, column: usize) -> bool {
    let needed = match body.kind(column) {
        Kind::Sure => Claim::Denied,
        Kind::Short | Kind::Flawed | Kind::Word => Claim::Pattern,
        // Such a column is chosen so that its first bad letter is reported.
        Kind::Text => Claim::Outright,
        Kind::Number | Kind::Missing | Kind::Empty => return false,
    };
    body.words(column).claim() >= needed
}

fn likeliest(body: &Body) -> Result<usize, String> {
    let claim = |column| body.words(column).claim();
    let matching = |holds: &dyn Fn(usize) -> bool| {
        let columns: Vec<usize> = body.columns().filter(|&column| holds(column)).collect();
        Some(columns).filter(|columns| !columns.is_empty())
    };
    let of_kind =
        |kind| matching(&|column| body.kind(column) == kind && claim(column) > Claim::Denied);
    let only_column =
        || matching(&|column| body.kind(column) > Kind::Empty).filter(|c| c.len() == 1);
    let mut candidates = matching(&|column| is_plausible(body, column))
        .or_else(|| {
            matching(&|column| body.kind(column) == Kind::Empty && claim(column) == Claim::Outright)
        })
        .or_else(|| of_kind(Kind::Short))
        .or_else(|| of_kind(Kind::Flawed))
        .or_else(only_column)
        .ok_or_else(|| no_sequences(body))?;

    // A header of `Primer` may be over names that happen to be valid, such as gene symbols.
    let merit = |column| (claim(column), body.kind(column) == Kind::Sure);
    let best = candidates.iter().map(|&column| merit(column)).max();
    candidates.retain(|&column| Some(merit(column)) == best);
    let valid_cells = |column: &&usize| body.profiles[**column].at_least(Kind::Short);
    match candidates.iter().rev().max_by_key(valid_cells) {
        Some(&fullest) if candidates.iter().all(|&other| repeats(body, other, fullest)) => {
            Ok(fullest)
        }
        _ => Err(format!(
            "several columns could hold the sequences: {}; {REMEDY}, once for each",
            body.samples(candidates)
        )),
    }
}

/// Whether a column has no pattern but those of `other`, as a peptide and its modified form do.
fn repeats(body: &Body, column: usize, other: usize) -> bool {
    let mut valid = body.rows.iter().filter(|row| row.kind(column).is_valid()).peekable();
    column == other
        || valid.peek().is_some()
            && valid.all(|row| body.is_same_pattern(row.cell(column), row.cell(other)))
}

fn no_sequences(body: &Body) -> String {
    let cells = body.rows.last().into_iter().flat_map(|row| row.cells());
    let proteins = cells.filter(|cell| Kind::of(cell, Alphabet::Peptide) == Kind::Sure);
    let mut advice = proteins.map(|cell| notation::other_alphabet(body.alphabet, cell));
    let advice = match advice.find(|advice| !advice.is_empty()) {
        Some(advice) => advice.into(),
        None => format!("; if one does, {REMEDY}"),
    };
    format!("no column holds sequences: there are {}{advice}", body.samples(body.columns()))
}
