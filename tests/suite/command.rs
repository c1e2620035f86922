//! The command's options, counts, messages and exit statuses.

use crate::expected::{self, Question};
use crate::oracle;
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
    assert_eq!(
        sandbox.ok("scan -k 2 -f p.fa in.fa --format tsv"),
        expected::tsv(&question, &rows, "in.fa")
    );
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
fn the_summary_says_what_was_allowed_besides_swaps() {
    let sandbox = sandbox();
    for (options, allowed) in [
        ("-m 1", "1 swap and 1 mismatch, "),
        ("-k 0 -m 2 --suffix A", "0 swaps and 2 mismatches with --suffix A, "),
        (
            "-k any --max-span 4 --min-block 2",
            "any number of swaps with --max-span 4 --min-block 2",
        ),
        ("--exact-start 1 --exact-end 2", "1 swap with --exact-start 1 --exact-end 2, "),
    ] {
        for command in ["scan", "count", "grep"] {
            let words = format!(" records, allowing {allowed}");
            sandbox.run(&format!("{command} -p AAC a.fa {options}")).ended(0, &[&words]);
        }
    }
    assert!(!sandbox.run("scan -k 2 -p AAC a.fa").stderr.contains("allowing"));
    assert!(sandbox.ok("scan -h").contains("-k is still 1"));
}

#[test]
fn patterns_that_seem_to_have_their_flank_already_get_a_warning() {
    let sandbox = sandbox();
    for (arguments, warning) in [
        ("--suffix NGG -p ACATGG -p CCCAGG", "end in --suffix"),
        ("--suffix ngg -p ACANGG", "end in --suffix"),
        ("--suffix NGG -p ACANNN", "end in --suffix"),
        ("--prefix TTTV -p TTTACAC -p UUUGCAC", "start with --prefix"),
        ("--suffix NGG -p ACATGG -p CCCAGA", ""),
        ("--suffix NGG -p GG", ""),
        ("--suffix NN -p ACATGG", ""),
        ("--prefix TTTV -p TTTTCAC", ""),
    ] {
        let stderr = sandbox.run(&format!("count -q a.fa {arguments}")).stderr;
        assert!(stderr.contains(warning), "{arguments}: {stderr}");
        assert_eq!(stderr.is_empty(), warning.is_empty(), "{arguments}: {stderr}");
    }
}

#[test]
fn a_hopeless_search_is_announced_before_it_reads() {
    let sandbox = sandbox();
    let loose = ["warning", "nearly every window", "'GATTACAG'", "--max-mismatches"];
    sandbox.run("count -q -k 2 -m 6 -p GATTACAG a.fa").ended(0, &loose);
    assert_eq!(sandbox.run("count -q -k 2 -m 1 -p GATTACAG a.fa").stderr, "");

    // This file is as large as a genome, takes no room, and fails at its first byte.
    std::fs::File::create(sandbox.path("large.fa")).unwrap().set_len(3 << 30).unwrap();
    let long = oracle::random_word(&mut fastrand::Rng::with_seed(5), b"ACGT", 2000);
    let count = |options| {
        sandbox.run(&format!("count -q -j 2 -p {} {options} large.fa", long.escape_ascii()))
    };
    count("-k 20 -m 500").ended(1, &["warning", "hours; lower", "--max-swaps"]);
    assert!(!count("-k 1 -m 5").stderr.contains("hours"));

    // A pipe may hold anything, so the warning says what it assumes.
    let piped =
        format!("echo '>a' | swapscan count -q -j 1 -k 20 -m 500 -p {}", long.escape_ascii());
    let condition = "hours if the input, whose size is unknown, has 100 million letters; lower";
    sandbox.shell(&piped).ended(0, &[condition]);
}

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
        ("scan -p AC --suffix NGG --suffix NAG a.fa", "NRG"),
        ("grep -p AC --prefix A --prefix A a.fa", "--prefix can be given only once"),
        ("align AC ACA --suffix A --suffix C", "NRG"),
        ("scan -p AC --suffix N-G a.fa", "'N-G'"),
        ("scan -p MK --alphabet peptide --prefix 'K*' a.fa", "'K*'"),
        ("scan -m 4 -p AACCGG -p AACC --suffix NGG a.fa", "'AACC': it has 4 letters"),
        ("align -m 2 AC AC", "--max-mismatches"),
        ("scan -p AC --min-block 0 a.fa", "--min-block"),
        ("scan -p AC --max-span 3 --min-block 2 a.fa", "no room"),
        ("scan -p MK --alphabet protein --strand minus a.fa", "minus strand"),
        (&format!("scan -p {} a.fa", long(10_001)), "10000"),
        (&format!("scan -p {} --engine dp a.fa", long(1_001)), "dawg"),
        (&format!("scan -p {} --engine align a.fa", long(1_001)), "dawg"),
        (&format!("scan -p {} --format tsv a.fa", long(1_001)), "other formats"),
    ] {
        assert_eq!(sandbox.run(arguments).ended(2, &[words]), "");
    }
}
