//! `--best` keeps the hits that no cheaper rival beats, however the work is shared.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use proptest::prelude::*;
use swapscan::{
    Best, Counting, Error, Format, Grep, GroupBy, Hit, Job, Options, Patterns, Scanner,
};
use swapscan::{Shard, Task};

use crate::expected::Question;
use crate::oracle;
use crate::sandbox::{Sandbox, table};
use crate::shards::{SHARINGS, write_inputs};
use crate::submit::mock_slurm;

const SCOPES: [Best; 3] = [Best::Locus, Best::Pattern, Best::Record];

/// A hit, after the number of its record.
type Found = (usize, Hit);

/// The definition: for each hit, whether it is kept.
fn verdicts(best: Best, all: &[Found]) -> Vec<bool> {
    let are_rivals = |(record, a): &Found, (other_record, b): &Found| match best {
        Best::Locus => {
            record == other_record && a.pattern == b.pattern && a.start < b.end && b.start < a.end
        }
        Best::Pattern => a.pattern == b.pattern,
        _ => record == other_record,
    };
    let beats =
        |rival: &Found, hit: &Found| rival.1.cost() < hit.1.cost() && are_rivals(rival, hit);
    all.iter().map(|hit| !all.iter().any(|rival| beats(rival, hit))).collect()
}

fn kept<T>(items: impl IntoIterator<Item = T>, verdicts: &[bool]) -> Vec<T> {
    let items = Vec::from_iter(items);
    assert_eq!(items.len(), verdicts.len());
    items.into_iter().zip(verdicts).filter(|(_, kept)| **kept).map(|(item, _)| item).collect()
}

/// Short patterns of few letters, whose hits overlap and tie often.
fn crowded_question(rng: &mut fastrand::Rng) -> Question {
    let letters = [&b"AT"[..], b"ACGT"][rng.usize(..2)];
    let lengths = Vec::from_iter((0..rng.usize(1..5)).map(|_| rng.usize(4..14)));
    let patterns = Vec::from_iter(lengths.iter().map(|&m| oracle::random_word(rng, letters, m)));
    let mut records = Vec::new();
    for _ in 0..rng.usize(1..6) {
        let copies = rng.usize(..4);
        let mut text = oracle::planted_text(rng, &patterns, letters, copies);
        let origin = rng.usize(..=text.len());
        text.rotate_left(origin);
        records.push(text);
    }
    let text = |words: Vec<Vec<u8>>| words.into_iter().map(|word| String::from_utf8(word).unwrap());
    Question {
        records: text(records).collect(),
        patterns: text(patterns).collect(),
        ..Question::default()
    }
}

fn scanner(patterns: &[String], options: &Options) -> Scanner {
    let mut batch = Patterns::default();
    for (number, letters) in patterns.iter().enumerate() {
        batch.push(&format!("p{number}"), letters).unwrap();
    }
    Scanner::new(batch, options.clone()).unwrap()
}

fn count(by: Option<GroupBy>, shuffles: usize) -> Task {
    let mut counting = Counting::default();
    counting.by = by;
    counting.shuffles = shuffles;
    Task::Count(counting)
}

struct Case {
    sandbox: Sandbox,
    inputs: Vec<std::path::PathBuf>,
    shards: usize,
}

impl Case {
    /// The output of a whole run, and the hits of its summary.
    fn whole(&self, scanner: &Scanner, task: Task) -> (Vec<u8>, u64) {
        let mut job = Job::new(&self.inputs, task);
        job.output.path = Some(self.sandbox.path("whole"));
        let summary = scanner.run(&job, drop).unwrap();
        (self.sandbox.bytes("whole"), summary.hits)
    }

    /// The same through parts.
    fn merged(&self, scanner: &Scanner, task: Task) -> (Vec<u8>, u64) {
        let mut job = Job::new(&self.inputs, task);
        let mut parts = Vec::new();
        for number in 1..=self.shards {
            job.shard = Some(Shard::new(number, self.shards).unwrap());
            job.output.path = Some(self.sandbox.path(&format!("{number}.part")));
            scanner.run(&job, drop).unwrap();
            parts.extend(job.output.path.clone());
        }
        job.output.path = Some(self.sandbox.path("merged"));
        let summary = swapscan::merge(&parts, &job.output).unwrap();
        (self.sandbox.bytes("merged"), summary.hits)
    }
}

/// The rows of a count's table that are not zero, as pattern, group and hits.
fn counted(table: &str) -> Vec<[String; 3]> {
    let cells = |row: &str| std::array::from_fn(|i| row.split('\t').nth(i).unwrap().to_owned());
    let mut rows: Vec<[String; 3]> = table.lines().skip(1).map(cells).collect();
    rows.retain(|[.., hits]| hits != "0");
    rows.sort();
    rows
}

fn count_by_definition(hits: &[Found], by: GroupBy) -> Vec<[String; 3]> {
    let key = |(record, hit): &Found| match by {
        GroupBy::Record => (hit.pattern, format!("r{record}")),
        GroupBy::Swaps => (hit.pattern, hit.swaps.to_string()),
        _ => (hit.pattern, hit.mismatches.to_string()),
    };
    let mut keys = Vec::from_iter(hits.iter().map(key));
    keys.sort();
    let row = |same: &[(usize, String)]| {
        [format!("p{}", same[0].0), same[0].1.clone(), same.len().to_string()]
    };
    keys.chunk_by(PartialEq::eq).map(row).collect()
}

proptest! {
    #![proptest_config(oracle::seeded(120))]

    #[test]
    fn any_chunks_and_shards_keep_what_the_definition_keeps(
        seed: u64,
        best in prop::sample::select(&SCOPES[..]),
        (max_swaps, max_mismatches, circular) in (0..3_usize, 0..3_usize, any::<bool>()),
        (threads, shards) in (1..4_usize, 1..5_usize),
        chunk_size in prop_oneof![1..8_usize, 8..100_usize, Just(1 << 18)],
        sharing in prop::sample::select(&SHARINGS[..]),
        task in prop::sample::select(vec![
            Task::Scan(Format::Bed), Task::Scan(Format::Bed9), Task::Scan(Format::Tsv),
            Task::Scan(Format::BigBed), count(Some(GroupBy::Record), 0),
            count(Some(GroupBy::Swaps), 2), count(Some(GroupBy::Mismatches), 1),
        ]),
    ) {
        let question = crowded_question(&mut fastrand::Rng::with_seed(seed));
        let sandbox = Sandbox::new();
        let names = write_inputs(&sandbox, &question, sharing);
        let inputs = names.split_whitespace().map(|name| sandbox.path(name)).collect();
        let case = Case { sandbox, inputs, shards };

        let mut options = Options::default();
        options.max_swaps = max_swaps;
        options.max_mismatches = max_mismatches;
        options.circular = circular;
        let plain = scanner(&question.patterns, &options);
        options.best = Some(best);
        options.threads = threads;
        options.chunk_size = chunk_size;
        let choosy = scanner(&question.patterns, &options);

        let mut all = Vec::new();
        for (record, letters) in question.records.iter().enumerate() {
            let found = Vec::from_iter(plain.find(letters.as_bytes()).into_iter().map(|hit| (record, hit)));
            let expected = kept(found.iter().map(|(_, hit)| *hit), &verdicts(best, &found));
            prop_assert_eq!(choosy.find(letters.as_bytes()), expected);
            all.extend(found);
        }
        let verdicts = verdicts(best, &all);
        let best_hits = kept(all, &verdicts);

        let mut visited = Vec::new();
        let summary = choosy.for_each_hit(&case.inputs, drop, |_, name, hit| {
            visited.push((usize::from(name[1] - b'0'), hit));
        });
        prop_assert_eq!(summary.unwrap().hits, best_hits.len() as u64);
        prop_assert_eq!(&visited, &best_hits);

        let (output, hits) = case.whole(&choosy, task);
        prop_assert_eq!(hits, best_hits.len() as u64);
        let text = String::from_utf8_lossy(&output);
        match task {
            Task::Count(Counting { by: Some(by), .. }) => {
                prop_assert_eq!(counted(&text), count_by_definition(&best_hits, by));
            }
            Task::Scan(Format::BigBed) => {
                let mut file = bigtools::BigBedRead::open_file(case.sandbox.path("whole")).unwrap();
                prop_assert_eq!(file.item_count().unwrap(), hits);
            }
            _ => {
                let header = usize::from(task == Task::Scan(Format::Tsv));
                let every_row = String::from_utf8(case.whole(&plain, task).0).unwrap();
                let expected = kept(every_row.lines().skip(header), &verdicts);
                prop_assert_eq!(Vec::from_iter(text.lines().skip(header)), expected);
            }
        }
        prop_assert_eq!(case.merged(&choosy, task), (output, hits));
    }
}

#[test]
fn loci_of_many_patterns_are_judged_apart() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let words = Vec::from_iter((0..300).map(|i| oracle::random_word(rng, b"ACGT", 9 + i % 5)));
    let text = oracle::planted_text(rng, &words, b"ACGT", 150);
    let patterns = Vec::from_iter(words.into_iter().map(|word| String::from_utf8(word).unwrap()));
    let mut options = Options::default();
    let all =
        Vec::from_iter(scanner(&patterns, &options).find(&text).into_iter().map(|hit| (0, hit)));
    let expected = kept(all.iter().map(|(_, hit)| *hit), &verdicts(Best::Locus, &all));
    assert!(expected.len() > 200 && expected.len() < all.len());
    options.best = Some(Best::Locus);
    assert_eq!(scanner(&patterns, &options).find(&text), expected);
}

#[test]
fn a_hit_that_is_left_out_still_beats_its_rivals() {
    // The hits from 4 on are clear of the exact one, and beaten only by its shadows.
    let sandbox = Sandbox::new().with("in.fa", ">x\nAAAACACCCCC\n");
    let scan = "scan -k 0 -m 3 --strand plus -p AAAA in.fa";
    let shadows = "x 1 5 AAAA 1 +|x 2 6 AAAA 1 +|x 3 7 AAAA 2 +|x 4 8 AAAA 3 +|x 5 9 AAAA 3 +";
    assert_eq!(sandbox.ok(scan), table(&format!("x 0 4 AAAA 0 +|{shadows}")));
    assert_eq!(sandbox.ok(&format!("{scan} --best locus")), table("x 0 4 AAAA 0 +"));
}

#[test]
fn reads_of_one_name_are_different_records() {
    let reads = "@r\nAACC\n+\nIIII\n@r\nGGGG\n+\nIIII\n@r\nACAC\n+\nIIII\n";
    let sandbox = Sandbox::new().with("in.fq", reads);
    let search = "-p AACC -p CACA --strand plus --best record in.fq";
    let rows = "r 0 4 AACC 0 +|r 0 4 AACC 1 +|r 0 4 CACA 1 +";
    assert_eq!(sandbox.ok(&format!("scan {search}")), table(rows));
    let counts = sandbox.run(&format!("count {search} --stats run.json")).ended(0, &["3 hits"]);
    assert_eq!(counts, table("pattern hits|AACC 2|CACA 1"));
    assert!(sandbox.text("run.json").contains("\"hits\": 3,"));
}

#[test]
fn each_round_of_shuffles_competes_only_with_itself() {
    // AAC is not in the record, but its shuffle CAA is.
    let sandbox = Sandbox::new().with("in.fa", ">x\nCAA\n");
    for best in ["locus", "pattern", "record"] {
        let count = format!("count -p AAC --strand plus --shuffles 30 --best {best} in.fa");
        assert_eq!(sandbox.ok(&count), table("pattern hits shuffled_mean|AAC 1 1.000"));
    }
}

#[test]
fn hits_that_outgrow_memory_wait_in_scratch_space() {
    // Each start in the repeat has a hit of cost 1, and only the second input has a better one.
    let repeat = format!(">x\n{}\n", "A".repeat(250_000));
    let sandbox = Sandbox::new().with("in.fa", repeat).with("exact.fa", ">y\nAAAC\n");
    let scan = "swapscan scan -q -k 0 -m 1 -p AAAC";
    sandbox
        .shell(&format!("{scan} in.fa > all; {scan} --best record < in.fa | cmp - all"))
        .succeeded();
    let both = sandbox.shell(&format!("{scan} --best pattern - exact.fa < in.fa")).succeeded();
    assert_eq!(both, table("y 0 4 AAAC 0 +"));

    let without_space = format!("TMPDIR=missing {scan} in.fa --best");
    sandbox.shell(&format!("{without_space} pattern")).ended(1, &["scratch space in missing"]);
    sandbox.shell(&format!("{without_space} locus | cmp - all")).succeeded();
}

#[test]
fn rows_are_written_while_the_input_is_still_open() {
    for best in ["locus", "record"] {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(&format!("scan -p AACC --strand plus --best {best}"));
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        input.write_all(format!(">x\nACAC\n>y\n{}", "G".repeat(1 << 22)).as_bytes()).unwrap();
        let mut row = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut row).unwrap();
        assert_eq!(row, table("x 0 4 AACC 1 +"));
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_submitted_run_chooses_among_the_hits_of_all_its_shards() {
    let sandbox = Sandbox::new().with("a.fa", ">x\nACAC\n").with("b.fa", ">y\nAACC\n");
    mock_slurm(&sandbox);
    let search = "scan -p AACC -m 1 --exact-start 1 --strand plus --format tsv a.fa b.fa";
    sandbox.ok(&format!("submit -n 2 -d run {search} --best pattern"));
    let jobs =
        "for task in 1 2; do SLURM_ARRAY_TASK_ID=$task sh run/shard.sh; done; sh run/merge.sh";
    sandbox.shell(jobs).ended(0, &["1 hit in 8 letters"]);
    let rows = sandbox.text("run/hits.tsv");
    assert_eq!(rows.lines().count(), 2);
    assert_eq!(rows, sandbox.ok(&format!("{search} --best pattern")));

    sandbox.ok(&format!("{search} --best record --shard 2/2 -o run/parts/2.part"));
    sandbox.run("merge run/parts").ended(1, &["different runs"]);
}

#[test]
fn grep_refuses_the_one_choice_that_would_change_its_records() {
    let mut options = Options::default();
    options.best = Some(Best::Pattern);
    let outcome = Grep::new(["data/probes.fa"]).run(&scanner(&["AACC".into()], &options), drop);
    assert!(matches!(outcome, Err(Error::Options { .. })));
}
