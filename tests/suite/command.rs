//! The command's options, counts, drawings and exit statuses.

use crate::expected::{self, Question};
use crate::sandbox::{Sandbox, gunzip, table};

fn sandbox() -> Sandbox {
    Sandbox::new().with("a.fa", ">x\nAACAA\n>y\nGG\n").with("b.fa", ">z\nGTT\n")
}

#[test]
fn the_sample_batch_has_the_oracles_hits_in_the_sample_genome() {
    let sandbox = Sandbox::new();
    let scan = "scan -k 2 -f data/probes.fa data/ecoli536.fa.gz";
    let bed = sandbox.run(scan).ended(0, &["632 hits in 4,938,920 letters of 1 record"]);
    let planted = "1000000 1000032 exact 0 +|1000060 1000092 one_swap 1 +|\
                   1000120 1000152 two_swaps 2 +|1000180 1000212 minus_swap 1 -";
    assert!(table(planted).lines().all(|row| bed.contains(row)));
    assert_eq!(sandbox.ok(&format!("{scan} -j 3 --chunk-size 9973 --simd portable")), bed);

    // The oracle is too slow for the whole genome. This stretch has a cluster of REP elements.
    let genome: String = gunzip(&sandbox.bytes("data/ecoli536.fa.gz")).lines().skip(1).collect();
    let patterns =
        sandbox.text("data/probes.fa").lines().skip(1).step_by(2).map(Into::into).collect();
    let records = vec![genome[..40_000].into()];
    let question = Question { records, patterns, max_swaps: 2, ..Question::default() };
    let sandbox = sandbox.with("in.fa", question.fasta(70)).with("p.fa", question.pattern_fasta());
    let rows = question.rows();
    assert!(rows.len() > 3);
    assert_eq!(sandbox.ok("scan -k 2 -f p.fa in.fa --format tsv"), expected::tsv(&rows, "in.fa"));
}

#[test]
fn counts_include_zeros_in_every_grouping() {
    let sandbox = sandbox();
    for (option, rows) in [
        ("", "pattern hits|AAC 4|CCCC 0"),
        ("--strand minus", "pattern hits|AAC 1|CCCC 0"),
        ("--strand plus -k 0", "pattern hits|AAC 1|CCCC 0"),
        ("--by file", "pattern file hits|AAC a.fa 3|CCCC a.fa 0|AAC b.fa 1|CCCC b.fa 0"),
        ("--by record", "pattern record hits|AAC x 3|CCCC x 0|AAC y 0|CCCC y 0|AAC z 1|CCCC z 0"),
        ("--by swaps -k any", "pattern swaps hits|AAC 0 2|AAC 1 2|CCCC 0 0|CCCC 1 0|CCCC 2 0"),
    ] {
        assert_eq!(sandbox.ok(&format!("count -p AAC -p CCCC a.fa b.fa {option}")), table(rows));
    }
}

#[test]
fn shuffles_keep_the_letters_and_are_the_same_in_every_run() {
    // Every order of AAC is one swap from every other.
    let counts = sandbox().ok("count -p AAC a.fa --shuffles 7");
    assert_eq!(counts, table("pattern hits shuffled_mean|AAC 3 3.000"));

    let count = "count -k 0 -p GCTGGTGG --shuffles 10 data/ecoli536.fa.gz";
    let (sandbox, other_settings) = (Sandbox::new(), format!("{count} -j 3 --chunk-size 5000"));
    let counts = sandbox.ok(count);
    assert_eq!(counts, sandbox.ok(&other_settings));
    let mean: f64 = counts.split_whitespace().last().unwrap().parse().unwrap();
    assert!(counts.contains("\t985\t") && (50.0..500.0).contains(&mean), "{counts}");
}

#[test]
fn the_batch_is_in_the_order_typed() {
    let counts = sandbox().with("p.txt", "GG\n").ok("count -k 0 -p aa -f p.txt -p CA a.fa");
    assert_eq!(counts, table("pattern hits|aa 2|GG 1|CA 1"));
}

#[test]
fn inputs_come_from_pipes_and_lists() {
    let sandbox = sandbox().with("list", "a.fa\r\n\r\n# later\r\nb.fa");
    let expected = sandbox.ok("scan -p AAC a.fa b.fa");
    assert_eq!(expected, table("x 0 3 AAC 0 +|x 1 4 AAC 1 +|x 2 5 AAC 1 +|z 0 3 AAC 0 -"));
    for script in [
        "cat a.fa b.fa | swapscan scan -p AAC",
        "cat b.fa | swapscan scan -p AAC a.fa -",
        "swapscan scan -p AAC --input-list list",
        "mkfifo pipe; cat b.fa > pipe & swapscan scan -p AAC a.fa pipe",
    ] {
        assert_eq!(sandbox.shell(script).succeeded(), expected, "{script}");
    }
}

#[test]
fn quiet_says_nothing_but_warnings() {
    let sandbox = sandbox().with("empty.fa", "");
    assert_eq!(sandbox.run("scan -q -p AAC a.fa").stderr, "");
    sandbox.run("scan -q -p AAC empty.fa").ended(0, &["warning", "empty.fa"]);
}

#[test]
fn align_shows_the_swaps_or_says_why_there_are_none() {
    let sandbox = Sandbox::new();
    for (arguments, words) in ALIGN_CASES {
        let drawing = sandbox.ok(&format!("align {arguments}"));
        assert!(drawing.contains(words) && !drawing.contains('\x1B'), "{arguments}: {drawing}");
    }
}

const ALIGN_CASES: &[(&str, &str)] = &[
    ("GATTACAG GACATTAG", "1:3:2"),
    ("GATTACAG GATTACA", "length"),
    ("GATTACAG GATTACAA", "letters"),
    ("ACG GCA", "o alignment"),
    ("-k 1 ACGT CATG", "2 swaps"),
];

#[test]
fn a_wrong_command_line_is_status_2() {
    let (sandbox, long) = (sandbox(), |length| "A".repeat(length));
    for (arguments, words) in [
        ("scan a.fa", "--pattern"),
        ("scan -p AC -k few a.fa", "'any'"),
        ("scan -p AC -j 0 a.fa", "threads"),
        ("scan -p AC -j 99999 a.fa", "threads"),
        ("scan -p AC --chunk-size 0 a.fa", "chunk size"),
        ("scan -p AC --shard 3/2 a.fa", "I/N"),
        ("scan -p AC --index a.fa", ".gz"),
        ("scan -p AC - -", "only once"),
        ("scan -p MKVLE a.fa", "--alphabet protein"),
        ("scan -p b.fa a.fa", "-f"),
        ("scan -p NNNNNNNN a.fa", "16384"),
        ("scan -p MK --alphabet protein --strand minus a.fa", "minus strand"),
        (&format!("scan -p {} a.fa", long(10_001)), "10000"),
        (&format!("scan -p {} --engine dp a.fa", long(1_001)), "dawg"),
        (&format!("scan -p {} --engine align a.fa", long(1_001)), "dawg"),
        (&format!("scan -p {} --format tsv a.fa", long(1_001)), "other formats"),
    ] {
        assert_eq!(sandbox.run(arguments).ended(2, &[words]), "");
    }
}
