//! Shuffled patterns, whose hits show how many are to be expected by chance.

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

/// Fisher and Yates' shuffle. Its random numbers are hashes of the sequence and the round, so the
/// result depends on neither the rest of the batch nor the version of a generator.
pub(super) fn shuffled(sequence: &str, round: u64) -> String {
    let seed = xxh3_64(sequence.as_bytes());
    let mut letters: Vec<char> = sequence.chars().collect();
    for last in (1..letters.len()).rev() {
        let random = xxh3_64_with_seed(&(round << 32 | last as u64).to_le_bytes(), seed);
        letters.swap(last, (random % (last as u64 + 1)) as usize);
    }
    letters.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_order_is_about_as_likely() {
        let mut times = std::collections::BTreeMap::new();
        (0..6000).for_each(|round| *times.entry(shuffled("ACG", round)).or_insert(0) += 1);
        assert_eq!(Vec::from_iter(times.keys()), ["ACG", "AGC", "CAG", "CGA", "GAC", "GCA"]);
        assert!(times.values().all(|count| (900..1100).contains(count)), "{times:?}");
    }
}
