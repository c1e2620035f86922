//! Tells the blanks inside a sequence from those between two things.

use std::ops::Range;

use crate::alphabet::Alphabet;
use crate::notation;

pub(crate) const CODON: usize = 3;
pub(crate) const BLOCK: usize = 10;

/// Where the words of a text are. Blanks in quotes or brackets part nothing.
pub(crate) fn words(text: &str) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    let mut depth = 0_usize;
    let mut in_quotes = false;
    for (index, c) in text.char_indices() {
        match c {
            '"' => in_quotes = !in_quotes,
            '(' | '[' | '{' if !in_quotes => depth += 1,
            ')' | ']' | '}' if !in_quotes => depth = depth.saturating_sub(1),
            _ if c.is_whitespace() && depth == 0 && !in_quotes => continue,
            _ => {}
        }
        match words.last_mut() {
            Some(word) if word.end == index => word.end += c.len_utf8(),
            _ => words.push(index..index + c.len_utf8()),
        }
    }
    words
}

/// The words that have letters, which leaves out `5'` and `3'`.
pub(crate) fn lettered_words(text: &str) -> Vec<&str> {
    let words = words(text).into_iter().map(|word| &text[word]);
    words.filter(|word| word.contains(char::is_alphabetic)).collect()
}

/// Whether `next` goes on from `previous`, in a sequence that is typed in codons or blocks of ten.
pub(crate) fn continues(previous: &str, next: &str, alphabet: Alphabet) -> bool {
    let (Some(first), Some(second)) = (letters_in(previous, alphabet), letters_in(next, alphabet))
    else {
        return false;
    };
    matches!(first, CODON | BLOCK)
        && (1..=first).contains(&second)
        && previous.contains(char::is_uppercase) == next.contains(char::is_uppercase)
}

/// How many letters a word gives, if it may be part of a sequence. An oligo's labels and bonds do
/// not count, as vendors print `/5Phos/GAT TAC* A`.
fn letters_in(word: &str, alphabet: Alphabet) -> Option<usize> {
    let (word, alphabet) = match alphabet {
        Alphabet::Dna => (word.trim_matches('*'), alphabet),
        // A peptide with modifications is never typed in blocks.
        _ => (word, Alphabet::Protein),
    };
    notation::letters(alphabet, word).ok().map(|letters| letters.len())
}

/// Whether a text has no blanks but those between codons or blocks of ten.
pub(crate) fn are_regular(text: &str, alphabet: Alphabet) -> bool {
    text.bytes().all(|byte| byte.is_ascii_graphic())
        || lettered_words(text).windows(2).all(|pair| continues(pair[0], pair[1], alphabet))
}
