//! Chooses the column of names: the best one that tells the sequences apart.

use std::cmp::Reverse;

use foldhash::{HashMap, HashMapExt};

use super::body::Body;
use super::words::Naming;
use crate::alphabet::Alphabet;
use crate::error::{Result, quoted};
use crate::pattern_file::cells::{Kind, Row};
use crate::pattern_file::columns::Columns;
use crate::pattern_file::summary::PatternFile;

pub(super) fn choose(
    body: &Body,
    sequences: &[usize],
    given: &Columns,
    file: &mut PatternFile,
) -> Result<Option<usize>> {
    if let Some(column) = &given.name {
        let column = body.find(column).map_err(|reason| file.error(None, reason))?;
        let remedy = "give --name-column another column, or leave it out";
        return match clash(body, column, sequences) {
            Some((line, clash)) => Err(file.error(Some(line), format!("{clash}; {remedy}"))),
            None => Ok(Some(column)),
        };
    }
    let mut candidates: Vec<usize> =
        body.columns().filter(|&column| may_name(body, column, sequences)).collect();
    candidates.sort_by_cached_key(|&column| {
        (Reverse(body.words(column).naming()), body.kind(column) == Kind::Number)
    });
    for column in candidates {
        let Some((line, clash)) = clash(body, column, sequences) else {
            return Ok(Some(column));
        };
        if body.words(column).only_say_name() {
            file.warn(format!("line {line}: {clash}, so that column does not name the patterns"));
        }
    }
    Ok(None)
}

/// A row's name, if it has one.
pub(super) fn in_row<'a>(row: &Row<'a>, column: usize) -> Option<&'a str> {
    Some(row.cell(column)).filter(|name| name.contains(char::is_alphanumeric))
}

/// Whether a name holds an oligo beside a comma or a semicolon, as when `GUIDE;GUIDE,name` is cut
/// at the wrong one. A list of proteins looks too much like a list of peptides to tell.
pub(super) fn has_listed_sequence(name: &str, alphabet: Alphabet) -> bool {
    alphabet == Alphabet::Dna
        && name.bytes().any(|byte| matches!(byte, b',' | b';'))
        && name.split([',', ';']).any(|part| Kind::of(part.trim(), alphabet) == Kind::Sure)
}

fn may_name(body: &Body, column: usize, sequences: &[usize]) -> bool {
    let profile = &body.profiles[column];
    if sequences.contains(&column) || profile.filled() == 0 {
        return false;
    }
    match body.words(column).naming() {
        Naming::Name | Naming::Id => true,
        Naming::Denied => false,
        Naming::Silent => {
            let is_before = sequences.iter().all(|&sequence| column < sequence);
            let is_sparse = 2 * profile.filled() < body.profiles[sequences[0]].filled();
            // After the sequence, a few bases are a PAM. Before it they are a gene, such as CAT.
            let has_bases = |row: &Row| row.cell(column).bytes().all(|b| b"ACGTN".contains(&b));
            let is_bases = body.alphabet == Alphabet::Dna && body.rows.iter().all(has_bases);

            !matches!(profile.kind(), Kind::Number | Kind::Sure)
                && (is_before || !is_sparse && !is_bases)
        }
    }
}

/// The first line whose name an earlier row has for another sequence, and a message about it.
fn clash(body: &Body, column: usize, sequences: &[usize]) -> Option<(u64, String)> {
    for &sequence in sequences {
        let mut first_rows: HashMap<&str, &Row> = HashMap::new();
        for row in body.rows.iter().filter(|row| !row.kind(sequence).is_absent()) {
            let Some(name) = in_row(row, column) else { continue };
            let first = first_rows.entry(name).or_insert(row);
            if !body.is_same_pattern(first.cell(sequence), row.cell(sequence)) {
                let (name, column) = (quoted(name.as_bytes()), body.column(column));
                let clash =
                    format!("{name} in {column} names another sequence on line {}", first.line);
                return Some((row.line, clash));
            }
        }
    }
    None
}
