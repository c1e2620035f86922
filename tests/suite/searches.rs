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

/// A pattern, records, the most swaps, [`flags`], and each hit as start, strand and swaps, with a
/// `~` for each mismatch.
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
    // A mismatch may fall inside a block, and of equal costs the fewest swaps win.
    ("GATTACAG", "GACATCAG", 1, "m=1", "0+1~"),
    ("GATTACAG", "GACATCAG", 0, "m=2", ""),
    ("KLMN", "LKMN", 1, "protein m=2", "0.1"),
    ("KLMN", "LAMN", 1, "protein m=2", "0.0~~"),
    // A letter that matches nothing is a mismatch, even against N. The end of a record is not.
    ("AANCC", "AANCC", 0, "m=1", "0+0~"),
    ("AACCAG", "AAcCAGAAccAG", 0, "masked m=1", "0+0~"),
    ("ACGTTGCA", "ACGT GCA", 0, "m=1", ""),
    ("AACCC", "CCGATC", 0, "circular m=1", "3+0~"),
    ("GATTACAG", "GACATTAG", 1, "span=5", "0+1"),
    ("GATTACAG", "GACATTAG", 1, "span=4", ""),
    ("GATTACAG", "GACATTAG", 1, "block=2", "0+1"),
    ("GATTACAG", "GACATTAG", 1, "block=3", ""),
    // Exact ends, prefixes and suffixes are in the pattern's direction.
    ("AAAACC", "TAAACC GGTTTA AAAACG CGTTTT", 0, "m=1 end=1", "0+0~ 0-0~"),
    ("KLMN", "LKMN KLNM", 1, "protein start=1", "0.1"),
    ("KLMN", "KLMN KLMA", 1, "protein m=1 end=9", "0.0"),
    ("AAAC", "AACATGG CCATGTT AAACNGG AAACGTG", 1, "m=1 suffix=NGG", "0+1 0-1"),
    ("KLMN", "RKLMA RALMN AKLMN", 0, "protein m=1 prefix=R start=1", "0.0~"),
    ("CCANNNNNNNNNTGG", "CCAACGTACGTATGG", 0, "", "0+0 0-0"),
    ("ILJBZX", "LJINEU", 0, "peptide", "0.0"),
    ("KDE", "KBE KDZ KXE", 0, "peptide", ""),
    ("KLM", "KIM", 0, "protein", ""),
    ("SAMPLEK", "SAM*LEKSAMXLEK", 0, "peptide m=1", "7.0~"),
];

/// A question with no patterns or records yet.
fn flags(flags: &str) -> Question {
    let mut question = Question::default();
    for flag in flags.split_whitespace() {
        let (name, value) = flag.split_once('=').unwrap_or((flag, ""));
        let number = || value.parse::<usize>().unwrap();
        match name {
            "protein" => question.alphabet = Alphabet::Protein,
            "peptide" => question.alphabet = Alphabet::Peptide,
            "circular" => question.circular = true,
            "masked" => question.skip_masked = true,
            "m" => question.max_mismatches = number(),
            "span" => question.max_span = Some(number()),
            "block" => question.min_block = Some(number()),
            "start" => question.exact_start = number(),
            "end" => question.exact_end = number(),
            "prefix" => question.prefix = value.into(),
            "suffix" => question.suffix = value.into(),
            _ => panic!("unknown flag {flag}"),
        }
    }
    question
}

pub fn scanner(question: &Question, tune: impl FnOnce(&mut Options)) -> Scanner {
    let mut patterns = Patterns::new(question.alphabet);
    for (number, letters) in question.patterns.iter().enumerate() {
        patterns.push(&format!("p{number}"), letters).unwrap();
    }
    let mut options = Options::default();
    options.max_swaps = question.max_swaps;
    options.max_mismatches = question.max_mismatches;
    options.max_span = question.max_span;
    options.min_block = question.min_block.unwrap_or(1);
    options.exact_start = question.exact_start;
    options.exact_end = question.exact_end;
    options.prefix.clone_from(&question.prefix);
    options.suffix.clone_from(&question.suffix);
    options.strands = question.strands;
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
        (Task::Scan(Format::Tsv), expected::tsv(question, rows, input.to_str().unwrap())),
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
    let starts = in_memory.iter().map(|(_, hit)| (hit.start as usize, hit.swaps, hit.mismatches));
    assert!(starts.eq(rows.iter().map(|row| (row.start, row.swaps, row.mismatches))));
}

#[test]
fn known_cases_in_every_engine_and_variant() {
    for &(pattern, records, max_swaps, settings, hits) in CASES {
        let question = Question {
            records: records.split(' ').map(Into::into).collect(),
            patterns: vec![pattern.into()],
            max_swaps,
            ..flags(settings)
        };
        let rows = question.rows();
        let brief = rows.iter().map(|row| {
            format!("{}{}{}{}", row.start, row.strand, row.swaps, "~".repeat(row.mismatches))
        });
        assert_eq!(Vec::from_iter(brief).join(" "), hits, "{question:?}");
        // The choice of engine applies to swaps alone.
        let engines = if settings.contains('=') { &ENGINES[..1] } else { &ENGINES };
        for &engine in engines {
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

#[test]
fn a_shuffle_reorders_the_pattern_between_its_prefix_and_suffix() {
    let records = vec![
        String::from_utf8(oracle::random_word(&mut fastrand::Rng::with_seed(3), b"ACGT", 9000))
            .unwrap(),
    ];
    let orders = ["ACT", "ATC", "CAT", "CTA", "TAC", "TCA"].map(String::from).into();
    let question = Question { records, patterns: orders, ..flags("m=1 prefix=G suffix=NG end=1") };
    let counts = expected::counts(&question.rows(), question.patterns.len());
    let possible = Vec::from_iter(counts.lines().map(|row| row.split('\t').nth(1).unwrap()));

    let sandbox =
        Sandbox::new().with("in.fa", question.fasta(60)).with("p.fa", question.pattern_fasta());
    let table = sandbox.ok(&format!("count -f p.fa in.fa --shuffles 1 {}", question.arguments()));
    let rows = Vec::from_iter(table.lines().skip(1).map(|row| Vec::from_iter(row.split('\t'))));
    let shuffled = Vec::from_iter(rows.iter().map(|row| row[2].strip_suffix(".000").unwrap()));
    assert!(shuffled.iter().all(|count| possible.contains(count)), "{table}{counts}");
    assert!(rows.iter().map(|row| row[1]).eq(possible[1..].iter().copied()));
    assert_ne!(shuffled, possible[1..]);
}

proptest! {
    #![proptest_config(oracle::seeded(40))]

    #[test]
    fn the_command_gives_the_oracles_rows_under_any_rules(seed: u64, is_sharded: bool) {
        let question = expected::random_wide_question(&mut fastrand::Rng::with_seed(seed), 16);
        let sandbox = Sandbox::new().with("in.fa", question.fasta(7));
        sandbox.write("p.fa", question.pattern_fasta());
        let scan = format!("scan -f p.fa in.fa --format tsv {}", question.arguments());
        let table = if is_sharded {
            for shard in [1, 2] {
                sandbox.ok(&format!("{scan} --chunk-size 5 --shard {shard}/2 -o {shard}.part"));
            }
            sandbox.ok("merge 1.part 2.part")
        } else {
            sandbox.ok(&scan)
        };
        let expected = expected::tsv(&question, &question.rows(), "in.fa");
        prop_assert_eq!(table, expected, "{:?}", question);
    }
}

proptest! {
    #![proptest_config(oracle::seeded(220))]

    #[test]
    fn any_settings_give_the_oracles_rows(
        seed: u64,
        (is_wide, longest) in prop::sample::select(vec![
            (false, 6), (false, 24), (false, 40), (false, 90),
            (true, 6), (true, 12), (true, 24), (true, 40), (true, 70),
        ]),
        engine in prop::sample::select(&ENGINES[..]),
        filter in prop::bool::weighted(0.7),
        simd in prop::sample::select(vec![SimdLevel::Best, SimdLevel::Avx2, SimdLevel::Portable]),
        threads in 1..5_usize,
        chunk_size in prop_oneof![1..8_usize, 8..200_usize, Just(1 << 18)],
    ) {
        let random =
            if is_wide { expected::random_wide_question } else { expected::random_question };
        let question = random(&mut fastrand::Rng::with_seed(seed), longest);
        let scanner = scanner(&question, |options| {
            (options.engine, options.filter, options.simd) = (engine, filter, simd);
            (options.threads, options.chunk_size) = (threads, chunk_size);
        });
        check_variants(&question, &question.rows(), &scanner);
    }
}
