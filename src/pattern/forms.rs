//! The concrete sequences that a pattern with IUPAC letters stands for.
//!
//! An IUPAC letter moves with its block, so a window is a hit of the pattern exactly when it is a
//! hit of one of these forms.

use crate::alphabet::Alphabet;

/// The number of forms, or `usize::MAX` if there are more.
pub(super) fn count(alphabet: Alphabet, pattern: &[u8]) -> usize {
    pattern.iter().fold(1, |forms, letter| forms.saturating_mul(alphabet.meanings(letter).len()))
}

/// Appends the form with the given number, which is less than [`count`].
pub(super) fn write(alphabet: Alphabet, pattern: &[u8], mut number: usize, out: &mut Vec<u8>) {
    out.extend(pattern.iter().map(|letter| match alphabet.meanings(letter) {
        [only] => *only,
        choices => {
            let choice = choices[number % choices.len()];
            number /= choices.len();
            choice
        }
    }));
}
