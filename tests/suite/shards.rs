//! Merged shards give the bytes of a whole run, or a refusal.

use proptest::prelude::*;

use crate::expected::{self, Question};
use crate::oracle::{self, gzip};
use crate::sandbox::{Sandbox, bgzf, table};

const WIDTH: usize = 23;

pub const SHARINGS: [&str; 4] = ["round robin", "plain ranges", "BGZF ranges", "files"];

fn fai(question: &Question) -> String {
    let fasta = question.fasta(WIDTH);
    let row = |(number, letters): (usize, &String)| {
        let header = format!(">r{number} a description\n");
        let offset = fasta.find(&header).unwrap() + header.len();
        let width = WIDTH.min(letters.len());
        format!("r{number}\t{}\t{offset}\t{width}\t{}\n", letters.len(), width + 1)
    };
    question.records.iter().enumerate().map(row).collect()
}

/// Writes the records in the form that makes shards share them in one way, and names the files.
pub fn write_inputs(sandbox: &Sandbox, question: &Question, sharing: &str) -> String {
    let fasta = question.fasta(WIDTH);
    match sharing {
        "round robin" => sandbox.write("in", gzip(fasta.as_bytes())),
        "plain ranges" => sandbox.write("in", fasta),
        "BGZF ranges" => {
            let (file, offsets) = bgzf(fasta.as_bytes(), 50);
            let pairs = offsets[1..].iter().flat_map(|&(packed, unpacked)| [packed, unpacked]);
            let gzi = [offsets.len() as u64 - 1].into_iter().chain(pairs);
            sandbox.write("in.gzi", Vec::from_iter(gzi.flat_map(u64::to_le_bytes)));
            sandbox.write("in", file);
        }
        _ => {
            let records = fasta.split('>').skip(1).enumerate();
            records.for_each(|(number, text)| {
                sandbox.write(&format!("in{number}"), format!(">{text}"))
            });
            return (0..question.records.len()).map(|number| format!("in{number} ")).collect();
        }
    }
    sandbox.write("in.fai", fai(question));
    "in".into()
}

fn write_parts(sandbox: &Sandbox, command: &str, shards: usize) {
    std::fs::create_dir_all(sandbox.path("parts")).unwrap();
    for shard in 1..=shards {
        let threads = 1 + shard % 3;
        sandbox
            .ok(&format!("{command} -j {threads} --shard {shard}/{shards} -o parts/{shard}.part"));
    }
}

proptest! {
    #![proptest_config(oracle::seeded(80))]

    #[test]
    fn merged_parts_are_the_whole_run(
        seed: u64,
        shards in 1..7_usize,
        chunk_size in 1..100_usize,
        sharing in prop::sample::select(&SHARINGS[..]),
        task in prop::sample::select(vec![
            "scan", "scan --format tsv", "scan --format bed9", "scan --format bigbed",
            "count --shuffles 2", "count --by record", "count --by file", "count --by swaps",
            "scan -m 1 --format tsv", "scan -m 1 --format bigbed", "count -m 1 --by mismatches",
        ]),
    ) {
        let question = expected::random_question(&mut fastrand::Rng::with_seed(seed), 30);
        let sandbox = Sandbox::new().with("p.fa", question.pattern_fasta());
        let inputs = write_inputs(&sandbox, &question, sharing);
        let circular = if question.circular { "--circular" } else { "" };
        let alphabet = if question.alphabet == swapscan::Alphabet::Dna { "dna" } else { "protein" };
        let command = format!(
            "{task} -f p.fa -k 2 --alphabet {alphabet} {circular} --chunk-size {chunk_size} {inputs}"
        );
        sandbox.ok(&format!("{command} -o whole"));
        write_parts(&sandbox, &command, shards);
        sandbox.ok("merge parts -o merged");
        prop_assert_eq!(sandbox.bytes("merged"), sandbox.bytes("whole"));
    }
}

fn long_question() -> Question {
    let rng = &mut fastrand::Rng::with_seed(4);
    let record = |_| String::from_utf8(oracle::random_word(rng, b"ACGT", 200_000)).unwrap();
    Question { records: (0..4).map(record).collect(), ..Question::default() }
}

#[test]
fn a_shard_reads_only_its_own_files_or_range() {
    for (sharing, last_file) in [("files", "in3"), ("plain ranges", "in")] {
        let sandbox = Sandbox::new();
        let scan = format!("scan -p ACGT {}", write_inputs(&sandbox, &long_question(), sharing));
        let mut spoiled = sandbox.bytes(last_file);
        let near_end = spoiled.len() - 5;
        spoiled[near_end] = b'7';
        sandbox.write(last_file, spoiled);
        sandbox.run(&format!("{scan} --shard 1/4 -o part")).ended(0, &["200,000 letters"]);
        sandbox.run(&format!("{scan} --shard 4/4 -o part")).ended(1, &["digit"]);
    }
}

#[test]
fn a_stale_index_fails_a_shard() {
    let (sandbox, mut question) = (Sandbox::new(), long_question());
    write_inputs(&sandbox, &question, "plain ranges");
    // The file keeps its size, and two of its records change theirs.
    let moved = question.records[0].split_off(200_000 - 10 * WIDTH);
    question.records[1] += &moved;
    sandbox.write("in", question.fasta(WIDTH));
    sandbox.run("scan -p ACGT in --shard 1/3 -o part").ended(1, &["stale", "samtools faidx"]);
}

#[test]
fn an_index_with_any_wrong_number_fails_the_run_or_changes_nothing() {
    let record = "GATTACA".repeat(20);
    let question = Question { records: vec![record.clone(), record], ..Question::default() };
    let sandbox = Sandbox::new();
    write_inputs(&sandbox, &question, "BGZF ranges");
    let whole = sandbox.ok("scan -p GATTACA in");
    let gzi = sandbox.bytes("in.gzi");
    let mut refusals = 0;
    for number in (8..gzi.len()).step_by(8) {
        for shift in [1, 7, WIDTH as u8 + 1] {
            let mut stale = gzi.clone();
            stale[number] = stale[number].wrapping_add(shift);
            sandbox.write("in.gzi", stale);
            let ran = sandbox.shell(
                "for i in 1 2 3; do swapscan scan -p GATTACA in --shard $i/3 -o $i.part; done
                 swapscan merge .",
            );
            if ran.status == Some(0) {
                assert_eq!(ran.stdout, whole);
            } else {
                ran.ended(1, &["stale"]);
                refusals += 1;
            }
        }
    }
    assert!(refusals > 0);
}

#[test]
fn a_shard_checks_the_name_of_the_record_that_it_joins() {
    let (sandbox, question) = (Sandbox::new(), long_question());
    write_inputs(&sandbox, &question, "plain ranges");
    sandbox.write("in", question.fasta(WIDTH).replace(">r1", ">s1"));
    sandbox.run("scan -p ACGT in --shard 2/3 -o part").ended(1, &["stale"]);
}

#[test]
fn merge_names_what_is_wrong() {
    let sandbox = Sandbox::new().with("in.fa", ">x\nAACAA\n");
    write_parts(&sandbox, "scan -p AAC in.fa", 3);
    sandbox.ok("scan -p AAC -k 0 in.fa --shard 3/3 -o foreign");
    let mut part = sandbox.bytes("parts/3.part");
    sandbox.write("copy", &part);
    sandbox.write("cut", &part[..part.len() - 1]);
    part[40] ^= 1;
    sandbox.write("flipped", &part);
    sandbox.write("future", "swapscan part 99\n");
    let cases: &[(&str, &[&str])] = &[
        ("", &["3/3", "missing"]),
        ("parts/3.part copy", &["parts/3.part", "copy", "same shard"]),
        ("foreign", &["parts/1.part", "foreign", "different runs"]),
        ("cut", &["cut:", "damaged"]),
        ("flipped", &["flipped:", "damaged"]),
        ("future", &["future:", "later"]),
        ("in.fa", &["in.fa:", "not a part"]),
    ];
    for (last, words) in cases {
        sandbox.run(&format!("merge parts/2.part parts/1.part {last} -o out")).ended(1, words);
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn more_parts_than_open_files_are_merged() {
    let sandbox = Sandbox::new().with("in.fa", format!(">x\n{}\n", "A".repeat(400)));
    write_parts(&sandbox, "count -p AA --chunk-size 1 in.fa", 130);
    let merged = sandbox.shell("ulimit -n 100; swapscan merge parts/*").succeeded();
    assert_eq!(merged, table("pattern hits|AA 399"));
}
