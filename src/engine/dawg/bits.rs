//! Sets of pattern positions as slices of words.
//!
//! Each set ends in a spare zero word, so that 64 bits can be read from any position.

/// The words of a set that holds positions `0..=length`.
pub(super) fn words_for(length: usize) -> usize {
    length / 64 + 2
}

pub(super) fn insert(set: &mut [u64], position: usize) {
    set[position / 64] |= 1 << (position % 64);
}

pub(super) fn contains(set: &[u64], position: usize) -> bool {
    set[position / 64] >> (position % 64) & 1 == 1
}

/// Positions `from..from + 64`, shifted down to start at bit 0.
pub(super) fn word_at(set: &[u64], from: usize) -> u64 {
    let pair = u128::from(set[from / 64]) | u128::from(set[from / 64 + 1]) << 64;
    (pair >> (from % 64)) as u64
}

/// Adds the positions `from + i` for each bit `i` of `word`.
pub(super) fn insert_word(set: &mut [u64], from: usize, word: u64) {
    let pair = u128::from(word) << (from % 64);
    set[from / 64] |= pair as u64;
    set[from / 64 + 1] |= (pair >> 64) as u64;
}
