//! The library against known answers and the oracle, in every engine and variant.

use proptest::prelude::*;
use swapscan::{
    Alphabet, Counting, Engine, Format, Job, Options, Patterns, Scanner, SimdLevel, Strands, Task,
};

use crate::expected::{self, Question};
use crate::oracle;
use crate::sandbox::Sandbox;

const ENGINES: [Engine; 3] = [Engine::Dawg, Engine::Dp, Engine::Align];
const ANY: usize = Options::ANY_SWAPS;

/// A pattern, a record, the most swaps, flags, and each hit as start, strand and fewest swaps.
const CASES: &[(&str, &str, usize, &str, &str)] = &[
    ("GATTACAG", "ccGACATTAGcc", 1, "", "2+1"),
    ("GATTACAG", "ccGACATTAGcc", 0, "", ""),
    ("GATTACAG", "CUAAUGUC", 1, "", "0-1"),
    ("GATTACAG", "GATTACA", ANY, "", ""),
    ("GATTACAG", "GATTNCAG", ANY, "", ""),
    ("A", "ATN", ANY, "", "0+0 1-0"),
    ("ACGT", "ACGT", 0, "", "0+0 0-0"),
    ("AAC", "AACAA", 1, "", "0+0 1+1 2+1"),
    ("ACAG", "AGAC", 1, "", "0+1"),
    // The two that a pruned Algorithm 3 gets wrong.
    ("ACAAC", "CAACA", ANY, "", "0+1"),
    ("ACAACACC", "CAACCAAC", ANY, "", "0+2"),
    ("ACAACACC", "CAACCAAC", 1, "", ""),
    // Swaps neither nest nor overlap.
    ("KLM", "MLK", ANY, "protein", ""),
    ("KLMN", "lknm", ANY, "protein", "0.2"),
    // An IUPAC letter moves with its block, and gives one row for all its forms.
    ("RCC", "CCGNCCA", 1, "", "0+1 4+1"),
    ("NC", "CC", 1, "", "0+0"),
    ("AACCC", "CCGAAC", 0, "circular", "3+0"),
    ("AAAA", "AAA", ANY, "circular", ""),
    ("AAC", "AAC", 1, "circular", "0+0 1+1 2+1"),
    ("AAC", "AACgaAC", 0, "masked", "0+0"),
];

pub fn scanner(question: &Question, tune: impl FnOnce(&mut Options)) -> Scanner {
    let mut patterns =
        Patterns::new(if question.protein { Alphabet::Protein } else { Alphabet::Dna });
    for (number, letters) in question.patterns.iter().enumerate() {
        patterns.push(&format!("p{number}"), letters).unwrap();
    }
    let mut options = Options::default();
    options.max_swaps = question.max_swaps;
    options.circular = question.circular;
    options.skip_masked = question.skip_masked;
    tune(&mut options);
    Scanner::new(patterns, options).unwrap()
}

/// Compares counts, BED, TSV and hits in memory with the oracle's.
fn check_variants(question: &Question, rows: &[expected::Row], scanner: &Scanner) {
    let sandbox = Sandbox::new().with("in.fa", question.fasta(60));
    let input = sandbox.path("in.fa");
    for (task, expected) in [
        (Task::Count(Counting::default()), expected::counts(rows, question.patterns.len())),
        (Task::Scan(Format::Bed), expected::bed(rows)),
        (Task::Scan(Format::Tsv), expected::tsv(rows, input.to_str().unwrap())),
    ] {
        let mut job = Job::new([&input], task);
        job.output.path = Some(sandbox.path("out"));
        assert_eq!(scanner.run(&job, drop).unwrap().hits, rows.len() as u64);
        assert_eq!(sandbox.text("out"), expected, "{question:?} {scanner:?}");
    }

    let (mut in_memory, mut in_file) = (Vec::new(), Vec::new());
    for (number, letters) in question.records.iter().enumerate() {
        let hits = scanner.find(letters.as_bytes());
        in_memory.extend(hits.into_iter().map(|hit| (format!("r{number}").into_bytes(), hit)));
    }
    scanner
        .for_each_hit(&[&input], drop, |_, name, hit| in_file.push((name.to_vec(), hit)))
        .unwrap();
    assert_eq!(in_memory, in_file);
    let starts = in_memory.iter().map(|(_, hit)| (hit.start as usize, hit.swaps));
    assert!(starts.eq(rows.iter().map(|row| (row.start, row.swaps))));
}

#[test]
fn known_cases_in_every_engine_and_variant() {
    for &(pattern, record, max_swaps, flags, hits) in CASES {
        let question = Question {
            records: vec![record.into()],
            patterns: vec![pattern.into()],
            max_swaps,
            protein: flags == "protein",
            circular: flags == "circular",
            skip_masked: flags == "masked",
        };
        let rows = question.rows();
        let brief = rows.iter().map(|row| format!("{}{}{}", row.start, row.strand, row.swaps));
        assert_eq!(Vec::from_iter(brief).join(" "), hits, "{question:?}");
        for engine in ENGINES {
            for (filter, chunk_size) in [(true, 1), (true, 100), (false, 3)] {
                let tune = |options: &mut Options| {
                    (options.engine, options.filter, options.chunk_size) =
                        (engine, filter, chunk_size);
                };
                check_variants(&question, &rows, &scanner(&question, tune));
            }
        }
    }
}

#[test]
fn a_hit_is_found_at_every_offset_around_a_tile_and_a_vector() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for length in [20, 50, 150] {
        let pattern = oracle::random_word(rng, b"ACGT", length);
        let mut window = pattern.clone();
        window[3..length - 2].rotate_left(7);
        let patterns = vec![String::from_utf8(pattern).unwrap()];
        let question = Question { patterns, max_swaps: 1, ..Question::default() };
        let scanner = scanner(&question, |options| options.strands = Strands::Plus);
        for start in (0..70).chain(2040..2050).chain((1 << 15) - length - 1..(1 << 15) + 2) {
            let hits = scanner.find(&[&vec![b'N'; start], &window[..]].concat());
            assert_eq!(Vec::from_iter(hits.iter().map(|hit| hit.start)), [start as u64]);
        }
    }
}

#[test]
fn a_repeat_that_hits_everywhere_loses_nothing() {
    let patterns = (0..8).map(|extra| "AC".repeat(10 + extra)).collect();
    let question = Question { patterns, max_swaps: ANY, ..Question::default() };
    let hits = scanner(&question, |_| ()).find("AC".repeat(25_000).as_bytes());
    let expected = (0..50_000).flat_map(|start| (0..8).map(move |pattern| (start, pattern)));
    let expected = expected.filter(|&(start, pattern)| start + 20 + 2 * pattern <= 50_000);
    assert!(hits.iter().map(|hit| (hit.start as usize, hit.pattern)).eq(expected));
    assert!(hits.iter().all(|hit| hit.swaps as u64 == hit.start % 2));
}

#[test]
fn a_large_mixed_batch_agrees_with_the_engine_alone() {
    let rng = &mut fastrand::Rng::with_seed(2);
    // Hundreds of orders of one word crowd a bucket, and the long patterns go to seed indexes.
    let mut batch = vec![b"AAAACCCGGGTTTT".to_vec(); 200];
    batch.iter_mut().for_each(|word| rng.shuffle(word));
    batch.extend((0..60).map(|step| oracle::random_word(rng, b"ACGT", 16 + 9 * step)));
    let text = oracle::planted_text(rng, &batch, b"ACGT", 120);
    let patterns = batch.into_iter().map(|word| String::from_utf8(word).unwrap()).collect();
    let mut question = Question { patterns, ..Question::default() };
    for max_swaps in [0, 2, ANY] {
        question.max_swaps = max_swaps;
        let unfiltered = scanner(&question, |options| options.filter = false).find(&text);
        assert!(unfiltered.len() > 20);
        assert_eq!(scanner(&question, |_| ()).find(&text), unfiltered);
    }
}

proptest! {
    #![proptest_config(oracle::seeded(150))]

    #[test]
    fn any_settings_give_the_oracles_rows(
        seed: u64,
        longest in prop::sample::select(vec![6, 24, 40, 90]),
        engine in prop::sample::select(&ENGINES[..]),
        filter in prop::bool::weighted(0.7),
        simd in prop::sample::select(vec![SimdLevel::Best, SimdLevel::Avx2, SimdLevel::Portable]),
        threads in 1..5_usize,
        chunk_size in prop_oneof![1..8_usize, 8..200_usize, Just(1 << 18)],
    ) {
        let question = expected::random_question(&mut fastrand::Rng::with_seed(seed), longest);
        let scanner = scanner(&question, |options| {
            (options.engine, options.filter, options.simd) = (engine, filter, simd);
            (options.threads, options.chunk_size) = (threads, chunk_size);
        });
        check_variants(&question, &question.rows(), &scanner);
    }
}
