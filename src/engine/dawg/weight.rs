//! A quick test of whether two strings have the same letter counts.

/// The weights of a text less those of a pattern, once each has one more letter. It starts at 0,
/// and is 0 whenever their letter counts agree: for `ACG` and `AGC`, after one letter and three.
#[inline]
pub(super) fn imbalance_after(imbalance: u64, in_pattern: u8, in_text: u8) -> u64 {
    imbalance.wrapping_add(weight(in_text)).wrapping_sub(weight(in_pattern))
}

/// A random-looking number for each letter. Strings with equal letter counts have equal sums, so
/// a prefix whose sum differs from the text's has no alignment and needs no search.
///
/// No two letters share a weight. So if two prefixes in a row have the text's sums, the letter
/// between them matches, and need not be compared.
#[inline]
fn weight(letter: u8) -> u64 {
    static WEIGHTS: [u64; 256] = {
        let mut weights = [0; 256];
        let mut state = 0x9E37_79B9_7F4A_7C15_u64;
        let mut letter = 0;
        while letter < 256 {
            state = (state ^ (state >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            weights[letter] = state;
            letter += 1;
        }
        weights
    };
    WEIGHTS[usize::from(letter)]
}

#[test]
fn no_two_letters_share_a_weight() {
    assert_eq!((0..=255).map(weight).collect::<std::collections::BTreeSet<_>>().len(), 256);
}
