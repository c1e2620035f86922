//! Sets of positions, as single words and as slices of words.
//!
//! Each slice ends in a spare zero word, so that 64 bits can be read from any position.

/// The mask of positions `0..count`, or of all 64.
#[inline(always)]
pub(crate) fn first_bits(count: usize) -> u64 {
    if count < 64 { (1 << count) - 1 } else { u64::MAX }
}

/// The numbers of the bits that are set, from the lowest.
#[inline(always)]
pub(crate) fn each_bit(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then_some(mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}

/// The words of a set that holds positions `0..=length`.
pub(crate) fn words_for(length: usize) -> usize {
    length / 64 + 2
}

#[inline]
pub(crate) fn insert(set: &mut [u64], position: usize) {
    set[position / 64] |= 1 << (position % 64);
}

#[inline]
pub(crate) fn contains(set: &[u64], position: usize) -> bool {
    set[position / 64] >> (position % 64) & 1 == 1
}

/// Positions `from..from + 64`, shifted down to start at bit 0.
#[inline]
pub(crate) fn word_at(set: &[u64], from: usize) -> u64 {
    let pair = u128::from(set[from / 64]) | u128::from(set[from / 64 + 1]) << 64;
    (pair >> (from % 64)) as u64
}

/// Adds the positions `from + i` for each bit `i` of `word`.
#[inline]
pub(crate) fn insert_word(set: &mut [u64], from: usize, word: u64) {
    let pair = u128::from(word) << (from % 64);
    set[from / 64] |= pair as u64;
    set[from / 64 + 1] |= (pair >> 64) as u64;
}
