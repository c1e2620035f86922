//! How much a cell looks like a sequence.

use super::blanks;
use super::census::Census;
use crate::alphabet::Alphabet;
use crate::notation;

/// What a cell looks like, from the least like a sequence to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Empty,
    /// `NA`, `-` and the like.
    Missing,
    /// A count, a measurement or a date.
    Number,
    Text,
    /// A valid pattern that reads as a word: `chrM` in DNA, `Epitope` in protein.
    Word,
    /// No valid pattern, but surely meant as one.
    Flawed,
    /// A valid pattern that could as well be a symbol: `AGG` in DNA, `GAPDH` in protein.
    Short,
    /// A valid pattern and hardly anything else.
    Sure,
}

/// Six bases or seven residues are more than nearly any gene symbol that is valid has.
const SURE_BASES: usize = 6;
const SURE_RESIDUES: usize = 7;
/// No word is this long in IUPAC letters alone.
const UNMISTAKABLE_BASES: usize = 10;
/// Anything shorter is too short to judge by its letters.
const JUDGED_LETTERS: usize = 4;

impl Kind {
    pub(crate) fn of(cell: &str, alphabet: Alphabet) -> Self {
        if cell.is_empty() {
            return Self::Empty;
        }
        let census = Census::of(cell);
        if census.digits == 0 && is_missing(cell) {
            return Self::Missing;
        }
        if census.digits + census.dots == cell.len() || is_number(cell) {
            return Self::Number;
        }
        // This spares most names the parser: a digit needs a notation around it.
        let may_be_valid = census.digits == 0 || census.notation > 0;
        let letters = may_be_valid.then(|| notation::letters(alphabet, cell).ok()).flatten();
        match (letters, alphabet) {
            (Some(bases), Alphabet::Dna) => Self::of_bases(cell, &bases),
            (Some(residues), _) => Self::of_residues(cell, census, &residues, alphabet),
            (None, _) if is_nearly_valid(cell, alphabet) => Self::Flawed,
            (None, _) => Self::Text,
        }
    }

    fn of_bases(cell: &str, bases: &str) -> Self {
        let plain = bases.bytes().filter(|base| matches!(base, b'A' | b'C' | b'G' | b'T')).count();
        let unknown = bases.bytes().filter(|&base| base == b'N').count();
        let length = bases.len();
        if length >= SURE_BASES && 4 * plain >= 3 * length {
            Self::Sure
        } else if is_capitalised(cell) {
            Self::Word
        } else if length >= UNMISTAKABLE_BASES {
            Self::Sure
        } else if plain + unknown == length || length >= blanks::CODON && is_one_case(cell) {
            Self::Short
        } else {
            Self::Word
        }
    }

    fn of_residues(cell: &str, census: Census, residues: &str, alphabet: Alphabet) -> Self {
        let Census { capitals, o_and_u, blanks, .. } = census;
        let is_in_capitals = 2 * capitals > residues.len() && !is_capitalised(cell);
        // Words often have O or U, and proteins hardly ever.
        let is_typical =
            residues.len() >= SURE_RESIDUES && (o_and_u == 0 || !residues.contains(['O', 'U']));
        if is_in_capitals && is_typical && (blanks == 0 || blanks::are_regular(cell, alphabet)) {
            Self::Sure
        } else if is_in_capitals || capitals == 0 && !cell.contains(' ') {
            Self::Short
        } else {
            Self::Word
        }
    }

    pub(crate) fn is_valid(self) -> bool {
        matches!(self, Self::Word | Self::Short | Self::Sure)
    }

    pub(crate) fn is_absent(self) -> bool {
        self <= Self::Missing
    }
}

fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 13] = [
        "NA", "N/A", "#N/A", "<NA>", "n.a.", "n.d.", "null", "none", "TBD", "empty", "blank",
        "unused", "missing",
    ];
    let is_dash = !cell.contains(|c: char| c.is_alphanumeric() || c == '*');
    is_dash || matches!(cell, "NaN" | "nan") || WORDS.iter().any(|w| w.eq_ignore_ascii_case(cell))
}

/// Digits and their punctuation, but for a label such as `3-1`.
fn is_number(cell: &str) -> bool {
    let is_numeric = |c: char| match c {
        '0'..='9' | '.' => true,
        _ => ",+-−eE%/:;[]'’ \u{A0}\u{202F}".contains(c),
    };
    let is_label = || {
        let digits = cell.bytes().take_while(u8::is_ascii_digit).count();
        digits > 0
            && cell[digits..].strip_prefix('-').is_some_and(|rest| rest.parse::<u64>().is_ok())
    };
    !cell.starts_with(char::is_alphabetic) && cell.chars().all(is_numeric) && !is_label()
}

fn is_nearly_valid(cell: &str, alphabet: Alphabet) -> bool {
    let is_typical = |byte: &u8| match alphabet {
        Alphabet::Dna => {
            matches!(byte.to_ascii_uppercase(), b'A' | b'C' | b'G' | b'T' | b'U' | b'N')
        }
        _ => byte.is_ascii_uppercase(),
    };
    let bytes = cell.as_bytes();
    let stem = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_numbered_name = stem.len() < cell.len().min(UNMISTAKABLE_BASES);
    let typical = bytes.iter().copied().filter(is_typical).count();
    let has_long_run =
        || bytes.split(|byte| !is_typical(byte)).any(|run| run.len() >= UNMISTAKABLE_BASES);
    let is_marked_oligo = || {
        let capital_bases = bytes.iter().filter(|byte| b"ACGTU".contains(byte)).count();
        alphabet == Alphabet::Dna
            && cell.contains(['/', '+', '*', '['])
            && capital_bases >= UNMISTAKABLE_BASES
    };
    typical >= UNMISTAKABLE_BASES && (has_long_run() || is_marked_oligo())
        || cell.len() >= JUDGED_LETTERS && 3 * typical >= 2 * cell.len() && !is_numbered_name
}

fn is_capitalised(cell: &str) -> bool {
    matches!(cell.as_bytes(), [b'A'..=b'Z', b'a'..=b'z', b'a'..=b'z', ..])
}

fn is_one_case(cell: &str) -> bool {
    !(cell.contains(char::is_lowercase) && cell.contains(char::is_uppercase))
}
