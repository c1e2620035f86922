//! Pairs of reads, and whose names may form one.

use std::path::PathBuf;

/// Where the second read of each pair is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pairing {
    /// There are no pairs.
    #[default]
    Single,
    /// Each second read follows its first, in the inputs and in the output.
    Interleaved,
    /// The one input has the first reads. Both outputs appear whole, or neither does.
    TwoFiles {
        /// The file of the second reads.
        mate: PathBuf,
        /// Where they are written.
        mate_output: PathBuf,
    },
}

impl Pairing {
    /// The records in a fragment.
    pub(super) fn fragment_size(&self) -> u64 {
        if *self == Self::Single { 1 } else { 2 }
    }
}

/// Whether two names differ at most in the marks of a first and a second read.
pub(super) fn are_mates(first: &[u8], second: &[u8]) -> bool {
    fragment_name(first) == fragment_name(second)
}

fn fragment_name(name: &[u8]) -> &[u8] {
    match name {
        [fragment @ .., b'/', b'1' | b'2'] => fragment,
        // SRA's `S.7.1` is a read of spot 7, but `S.1` and `S.2` are two spots.
        [spot @ .., b'.', b'1' | b'2'] if ends_in_spot_number(spot) => spot,
        _ => name,
    }
}

fn ends_in_spot_number(name: &[u8]) -> bool {
    let digits = name.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && name[..name.len() - digits].ends_with(b".")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mates_differ_only_in_the_mark_of_the_read() {
        let judge = |names: &str| {
            let (first, second) = names.split_once(' ').unwrap();
            are_mates(first.as_bytes(), second.as_bytes())
        };
        for names in ["a a", "a/1 a/2", "a/2 a/1", "S.7.1 S.7.2", "S.1 S.1", "S.1/1 S.1/2"] {
            assert!(judge(names), "{names}");
        }
        for names in ["a/1 b/2", "a1 a2", "a/1 a/3", "S1.1 S1.2", "S.7.1 S.8.2", "S.1/1 S.2/2"] {
            assert!(!judge(names), "{names}");
        }
    }
}
