//! `swapscan grep`: the right records, whole and in order.

use std::process::Stdio;

use proptest::prelude::*;
use swapscan::{Grep, Notice, Pairing};

use crate::expected::{self, Question};
use crate::oracle;
use crate::sandbox::{Sandbox, gunzip};
use crate::searches::scanner;

const GREP: &str = "grep -q -k 0 -p AACC";

/// Reads given as `name:letters`, with blanks between them.
fn fastq(reads: &str) -> String {
    let read = |read: &str| {
        let (name, letters) = read.split_once(':').unwrap();
        format!("@{name} a note\n{letters}\n+\n{}\n", "@".repeat(letters.len()))
    };
    reads.split_whitespace().map(read).collect()
}

fn random_record(rng: &mut fastrand::Rng, name: &str, letters: &str, is_fastq: bool) -> String {
    if is_fastq {
        let quality = oracle::random_word(rng, b"@+>#I", letters.len());
        return format!("@{name} é\t> @\n{letters}\n+\n{}\n", quality.escape_ascii());
    }
    let lines = letters.as_bytes().chunks(rng.usize(1..80));
    format!(
        ">{name} é\t> @\n{}",
        String::from_iter(lines.map(|l| format!("{}\n", l.escape_ascii())))
    )
}

/// A question with an even number of records, some of which are too short for a hit.
fn question_on_pairs(rng: &mut fastrand::Rng) -> Question {
    let random =
        if rng.bool() { expected::random_wide_question } else { expected::random_question };
    let mut question = random(rng, 16);
    let shorten = |letters: &String| letters[..rng.usize(..=letters.len().min(20))].to_owned();
    let records = question.records.iter().cycle().take(3 * question.records.len());
    question.records.extend(Vec::from_iter(records.map(shorten)));
    rng.shuffle(&mut question.records);
    question
}

proptest! {
    #![proptest_config(oracle::seeded(200))]

    #[test]
    fn any_chunks_give_the_oracles_records(
        seed: u64,
        is_fastq: bool,
        invert: bool,
        (fragment_size, outputs) in prop::sample::select(vec![(1, 1), (2, 1), (2, 2)]),
        threads in 1..5_usize,
        chunk_size in prop_oneof![1..8_usize, 8..200_usize, Just(1 << 18)],
    ) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let question = question_on_pairs(rng);
        let rows = question.rows();
        let (mut inputs, mut wanted) = (vec![String::new(); 2], vec![String::new(); outputs]);
        for (number, letters) in question.records.iter().enumerate() {
            let fragment = number / fragment_size;
            let record = random_record(rng, &format!("r{fragment}"), letters, is_fastq);
            // With one output, the second input simply follows the first.
            inputs[if outputs == 2 { number % 2 } else { usize::from(number >= 2) }] += &record;
            if rows.iter().any(|row| row.record / fragment_size == fragment) != invert {
                wanted[number % outputs] += &record;
            }
        }

        let sandbox = Sandbox::new().with("in0", &inputs[0]).with("in1", &inputs[1]);
        let mut grep = Grep::new([sandbox.path("in0"), sandbox.path("in1")]);
        grep.output = Some(sandbox.path("out0"));
        grep.invert = invert;
        if outputs == 2 {
            let mate = grep.inputs.pop().unwrap();
            grep.pairing = Pairing::TwoFiles { mate, mate_output: sandbox.path("out1") };
        } else if fragment_size == 2 {
            grep.pairing = Pairing::Interleaved;
        }
        let scanner = scanner(&question, |options| {
            options.threads = threads;
            options.chunk_size = chunk_size;
        });
        let summary = grep.run(&scanner, drop).unwrap();

        for (output, wanted) in wanted.iter().enumerate() {
            prop_assert_eq!(&sandbox.text(&format!("out{output}")), wanted, "{:?}", question);
        }
        prop_assert_eq!(summary.records, question.records.len() as u64);
        prop_assert_eq!(summary.written, wanted.concat().matches('é').count() as u64);
    }
}

#[test]
fn untidy_records_come_out_clean_and_otherwise_unchanged() {
    for (file, wanted) in [
        ("\u{FEFF};x\r\n> a  b \r\naa\r\n\r\n#y\r\nc c-\r\n>n\r\nGG", "> a  b \naa\ncc-\n"),
        (">\rAAC\rC", ">\nAAC\nC\n"),
        ("@a b\nAA\nCC\n+a b\n@I\n+I", "@a b\nAACC\n+a b\n@I+I\n"),
    ] {
        assert_eq!(Sandbox::new().with("in", file).ok(&format!("{GREP} in")), wanted);
    }
    let empty_records = Sandbox::new().with("a", ">a\n>b").with("q", "@a\n\n+\n\n@b\n+");
    assert_eq!(empty_records.ok(&format!("{GREP} -v a")), ">a\n>b\n");
    assert_eq!(empty_records.ok(&format!("{GREP} -v q")), "@a\n\n+\n\n@b\n\n+\n\n");
}

#[test]
fn long_reads_stay_in_step_with_their_mates() {
    // The parser takes 32,768 letters at a time.
    let lengths = [32_763, 32_764, 32_765, 65_532, 300_000];
    let reads = |end: &str| {
        let read = |length| format!("r{length}:{}{end} s:GG ", "N".repeat(length));
        fastq(&lengths.map(read).concat())
    };
    let sandbox = Sandbox::new().with("1", reads("GGGG")).with("2", reads("AACC"));
    let firsts = sandbox.ok(&format!("{GREP} 1 --mate 2 --mate-output seconds"));
    assert!(firsts == reads("GGGG").replace(&fastq("s:GG"), ""));
    assert!(sandbox.text("seconds") == reads("AACC").replace(&fastq("s:GG"), ""));
}

#[test]
fn a_record_that_outgrows_memory_waits_in_scratch_space() {
    let record = format!(">long\n{}AACC\n", "N".repeat(40 << 20));
    let sandbox = Sandbox::new().with("in", &record);
    let grep = format!("swapscan {GREP} -j 1 --chunk-size 20000 in");
    assert!(sandbox.shell(&grep).succeeded() == record);
    sandbox.shell(&format!("TMPDIR=absent {grep}")).ended(1, &["scratch", "absent"]);
    // With an early hit there is nothing to wait for.
    sandbox.write("in", record.replacen('N', "AACC", 1));
    assert_eq!(sandbox.shell(&format!("TMPDIR=absent {grep}")).succeeded().len(), record.len() + 3);
}

#[test]
fn a_record_is_not_searched_beyond_its_first_hit() {
    let question = Question { patterns: vec!["AACC".into()], ..Question::default() };
    let scanner = scanner(&question, |options| {
        options.threads = 1;
        options.chunk_size = 10;
    });
    let sandbox = Sandbox::new().with("in", format!(">a\n{}\n", "AACC".repeat(100)).repeat(3));
    let mut grep = Grep::new([sandbox.path("in")]);
    grep.output = Some(sandbox.path("out"));
    let mut hits = 0;
    let count_hits = |notice| {
        if let Notice::Progress { done, .. } = notice {
            hits = done.hits;
        }
    };
    assert_eq!(grep.run(&scanner, count_hits).unwrap().written, 3);
    assert_eq!(hits, 3);
}

#[test]
fn the_output_is_compressed_as_its_name_says() {
    let reads = fastq(&String::from_iter((0..50_000).map(|number| format!("r{number}:AACC "))));
    let sandbox = Sandbox::new().with("in", &reads);
    for (name, magic) in
        [("o.gz", &b"\x1F\x8B"[..]), ("o.ZST", b"\x28\xB5"), ("o.bz2", b"BZh"), ("o.xz", b"\xFD7z")]
    {
        for (options, wanted) in [("-v", ""), ("", &reads)] {
            sandbox.ok(&format!("{GREP} {options} in -o {name}"));
            assert!(sandbox.bytes(name).starts_with(magic), "{name}");
            let again = sandbox.run(&format!("{GREP} {name}"));
            assert!(!again.stderr.contains("end block"));
            assert!(again.succeeded() == wanted, "{name}");
        }
    }
    assert!(gunzip(&sandbox.bytes("o.gz")) == reads);
}

#[test]
fn pairs_out_of_step_are_refused_and_both_outputs_kept() {
    let sandbox = Sandbox::new().with("1.fq", fastq("a/1:AACC b/1:GG"));
    let sandbox = sandbox.with("o1", "old").with("o2", "old");
    for (mates, words) in [
        ("a/2:GG", &["2.fq: it has fewer reads than 1.fq", "'b/1'"][..]),
        ("a/2:GG b/2:GG c/2:GG", &["1.fq: it has fewer reads than 2.fq", "'c/2'"]),
        ("a/2:GG c/2:GG", &["2.fq: read 2, 'c/2', is not the mate of 'b/1'"]),
    ] {
        sandbox.write("2.fq", fastq(mates));
        sandbox.run(&format!("{GREP} 1.fq --mate 2.fq -o o1 --mate-output o2")).ended(1, words);
        assert_eq!([sandbox.text("o1"), sandbox.text("o2")], ["old", "old"]);
        assert_eq!(sandbox.files(), ["1.fq", "2.fq", "o1", "o2"]);
    }
    for (reads, words) in
        [("a:GG a:GG b:GG", "'b', has no mate"), ("S.1:GG S.2:GG", "not the mate")]
    {
        sandbox.write("1.fq", fastq(reads));
        sandbox.run(&format!("{GREP} --interleaved 1.fq")).ended(1, &["1.fq", words]);
    }
}

#[test]
fn if_the_second_output_cannot_take_its_name_the_first_is_put_back() {
    let sandbox = Sandbox::new().with("2.fq", fastq("a:AACC")).with("o1", "old");
    // The first reads arrive only once a folder stands in the way of the second output.
    let script = format!(
        "{{ until [ $(ls -A | grep -c '^.swapscan') = 2 ]; do sleep 0.02; done; mkdir o2; cat 2.fq; }} \
         | swapscan {GREP} --mate 2.fq -o o1 --mate-output o2"
    );
    sandbox.shell(&script).ended(1, &["cannot write o2"]);
    assert_eq!(sandbox.text("o1"), "old");
    assert_eq!(sandbox.files(), ["2.fq", "o1", "o2"]);
}

#[test]
fn a_closed_pipe_is_a_failure_only_if_it_leaves_mates_unwritten() {
    let sandbox = Sandbox::new().with("in", fastq("a:AACC"));
    for (options, status) in [("", 0), ("--mate in --mate-output out", 1)] {
        let (_, closed) = std::io::pipe().unwrap();
        let mut grep = sandbox.command(&format!("{GREP} in {options}"));
        assert_eq!(
            grep.stdout(closed).stderr(Stdio::null()).status().unwrap().code(),
            Some(status)
        );
        assert_eq!(sandbox.files(), ["in"]);
    }
}

#[test]
fn files_that_do_not_fit_together_are_refused() {
    let sandbox = Sandbox::new().with("1", fastq("a:GG")).with("2", fastq("a:GG"));
    let sandbox = sandbox.with("fasta", ">a\nGG\n").with("patterns", "AACC\n");
    for (arguments, status, words) in [
        ("1 --mate 2", 2, "--mate-output"),
        ("1 --mate 2 --mate-output o --interleaved", 2, "--interleaved"),
        ("1 1 --mate 2 --mate-output o", 2, "exactly one"),
        ("1 --mate 2 -o o --mate-output ./o", 2, "different outputs"),
        ("1 --mate 2 --mate-output -", 2, "different outputs"),
        ("1 --mate 2 --mate-output /dev/stdout", 2, "different outputs"),
        ("- --mate - --mate-output o", 2, "only once"),
        ("1 --mate 2 -o 2 --mate-output o", 1, "also the output"),
        ("1 -f patterns -o patterns", 1, "also the output"),
        ("1 fasta", 1, "FASTA and FASTQ"),
    ] {
        sandbox.run(&format!("{GREP} {arguments}")).ended(status, &[words]);
        assert_eq!(sandbox.files(), ["1", "2", "fasta", "patterns"]);
    }
    sandbox.ok(&format!("{GREP} 1 --mate 2 -o /dev/null --mate-output /dev/null"));
}
