//! Names that other programs would misread are quoted, or get a warning.

use crate::expected::HEADER;
use crate::sandbox::{Sandbox, table};

#[test]
fn a_quote_in_a_name_keeps_the_rows_of_a_table_apart() {
    let sandbox = Sandbox::new()
        .with("i\"n", ">\"x\nAAC\n")
        .with("p.fa", ">\"p\nAAC\n>it's\nAAC\n>q\"\nGG\n");
    let counts = r#"pattern record hits|"""p" """x" 1|it's """x" 1|"q""" """x" 0"#;
    assert_eq!(sandbox.ok("count -f p.fa 'i\"n' --by record"), table(counts));

    let scan = "scan -f p.fa 'i\"n' --format tsv";
    let rows = sandbox.ok(scan);
    let mut reader = csv::ReaderBuilder::new().delimiter(b'\t').from_reader(rows.as_bytes());
    let names = |row: csv::StringRecord| [0, 1, 4].map(|column| row[column].to_owned());
    let read: Vec<_> = reader.records().map(|row| names(row.unwrap())).collect();
    assert_eq!(read, [["i\"n", "\"x", "\"p"], ["i\"n", "\"x", "it's"]]);

    sandbox.ok(&format!("{scan} --shard 1/1 -o part"));
    assert_eq!(sandbox.ok("merge part"), rows);
}

#[test]
fn a_report_reads_names_whether_or_not_they_are_quoted() {
    let page = |name: &str| {
        let rows = table(&format!("{HEADER}|f {name} 0 1 {name} + 0 0 1 A ."));
        Sandbox::new().with("hits.tsv", rows).ok("report hits.tsv")
    };
    for (plain, quoted) in [(r#""a"#, r#""""a""#), (r#""a""#, r#""""a""""#)] {
        assert!(page(plain).contains("<b>&quot;a"));
        assert_eq!(page(plain), page(quoted));
    }
}

#[test]
fn each_trap_gets_one_warning_with_its_remedy_from_a_run_or_a_merge() {
    let long = "n".repeat(256);
    let cases: &[(&str, &str, &str, &str, &[&str])] = &[
        ("x", "p", "scan", "h.tsv", &["BED", "--format tsv"]),
        ("x", "p", "scan --format bed9", "h.CSV.gz", &["BED", "--format tsv"]),
        ("x", "p", "count", "h.csv", &["tabs", ".tsv"]),
        ("x", &long, "scan", "h.bed", &["255", "shorter"]),
        ("x", &long, "scan --format bigbed", "h.bb", &["255", "shorter"]),
        ("track_7", "p", "scan", "h.bed", &["bedtools", "'track_7'", "rename"]),
        ("Browser", "p", "scan", "h.bed", &["bedtools", "'Browser'", "rename"]),
        ("#1", "p", "scan --format bed9", "h.bed", &["bedtools", "'#1'", "rename"]),
        ("x", "\"p", "scan", "h.bed", &["no quoting", "--format tsv"]),
        ("x", "=1+1", "count", "h.tsv", &["formula", "'=1+1'", "as text"]),
        ("@x", "p", "count --by record", "h.tsv", &["formula", "'@x'"]),
        ("x", "-35", "scan --format tsv", "h.tsv", &["formula", "'-35'"]),
        ("+x", "p", "scan --format tsv", "h.tsv", &["formula", "'+x'"]),
    ];
    for (record, pattern, task, output, words) in cases {
        let sandbox = Sandbox::new()
            .with("in.fa", format!(">{record}\nAACAAC\n"))
            .with("p.fa", format!(">{pattern}\nAAC\n"));
        let search = format!("{task} -f p.fa in.fa --chunk-size 2");
        sandbox.ok(&format!("{search} --shard 1/1 -o part"));
        for command in [&search, "merge part"] {
            let ran = sandbox.run(&format!("{command} -q -o {output}"));
            assert_eq!(ran.stderr.lines().count(), 1, "{command}: {}", ran.stderr);
            ran.ended(0, words);
        }
    }
}

#[test]
fn ordinary_names_get_no_warning() {
    let sandbox = Sandbox::new()
        .with("in.fa", ">a_track\nAACGTT\n")
        .with("p.fa", format!(">{}\nAAC\n>track-1\nAAC\n", "n".repeat(255)));
    for task in ["scan -o h.bed", "scan --format tsv -o h.tsv.gz", "count --by file -o h.txt"] {
        let ran = sandbox.shell(&format!("swapscan {task} -q -f p.fa < in.fa"));
        assert_eq!((ran.status, &*ran.stderr), (Some(0), ""));
    }
}
