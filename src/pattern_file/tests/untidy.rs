//! A batch is the same however it was saved and however its bytes arrive, and damage never panics.

use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::input::tests::{
    Named, Trickle, mutate, pick, random_records, untidy_sequences, wrapped,
};
use crate::oracle;

fn patterns(file: &[u8], at_a_time: usize) -> Result<Named> {
    let mut patterns = Patterns::default();
    let raw = Box::new(Trickle(Cursor::new(file.into()), at_a_time));
    read_stream(raw, Path::new("test"), &Columns::default(), &mut patterns)?;
    Ok(patterns.iter().map(|(name, sequence)| (name.into(), sequence.into())).collect())
}

fn untidy_table(rng: &mut Rng, records: &Named) -> Vec<u8> {
    let gap = pick(rng, &[",", ";", "\t", ", ", "\t\t", "|", " ", "   "]);
    let end = pick(rng, &["\n", "\r\n", "\r"]);
    let quote = pick(rng, &["", "\""]);
    let (name_first, has_header) = (rng.bool(), rng.bool());
    let row = |name: &[u8], letters: &[u8]| {
        let (first, second) = if name_first { (name, letters) } else { (letters, name) };
        [quote, first, quote, gap, quote, second, quote, gap, b"0.5", end].concat()
    };
    let mut file = pick(rng, &["", "\u{FEFF}"]).to_vec();
    if has_header {
        let title = pick(rng, &["", "Order of 3 May", "Primers, probes; all", "# Data", "sep=;"]);
        file.extend([title, end, &row(b"Name", b"Sequence")].concat());
    }
    for (name, letters) in records {
        file.extend(row(name, letters));
        if rng.usize(..4) == 0 {
            file.extend([gap, gap, end].concat());
        }
    }
    file
}

fn untidy_file(rng: &mut Rng, records: &Named) -> Vec<u8> {
    let write = if rng.usize(..4) == 0 { untidy_sequences } else { untidy_table };
    let file = write(rng, records);
    wrapped(rng, file)
}

proptest! {
    #![proptest_config(oracle::seeded(500))]

    #[test]
    fn untidy_patterns_read_as_tidy_ones(seed: u64, at_a_time in 1..40_usize) {
        let rng = &mut Rng::with_seed(seed);
        let expected = random_records(rng, b"ACGT", &[4, 20, 100]);
        let file = untidy_file(rng, &expected);
        for at_a_time in [at_a_time, usize::MAX] {
            let read = patterns(&file, at_a_time).map_err(|error| error.to_string());
            prop_assert_eq!(read.as_ref(), Ok(&expected), "{}", file.escape_ascii());
        }
    }

    #[test]
    fn a_damaged_file_has_one_outcome_and_no_panic(seed: u64, at_a_time in 1..9_usize) {
        let rng = &mut Rng::with_seed(seed);
        let original = random_records(rng, b"ACGT", &[4, 20, 70]);
        let mut file = untidy_file(rng, &original);
        for _ in 0..3 {
            mutate(rng, &mut file);
            prop_assert_eq!(patterns(&file, at_a_time).ok(), patterns(&file, usize::MAX).ok());
        }
    }
}
