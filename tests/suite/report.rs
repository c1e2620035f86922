//! The report's content. `tests/tools` opens it in a browser.

use crate::expected::HEADER;
use crate::sandbox::{Sandbox, table};

#[track_caller]
fn assert_has(page: &str, texts: &[&str]) {
    for text in texts {
        assert!(page.contains(text), "the page lacks {text:?}");
    }
}

#[test]
fn a_page_has_totals_lengths_and_drawings() {
    let genome = format!(">chr1\nCCGACATTAGCC{}CTGTAATC{}\n", "N".repeat(900), "N".repeat(580));
    let sandbox =
        Sandbox::new().with("in.fa", genome).with("in.fai", "chr1\t1500\t6\t1500\t1501\n");
    sandbox.ok("scan -p GATTACAG in.fa --format tsv -o hits.tsv.gz --stats run.json");
    let page = sandbox.ok("report hits.tsv.gz");
    assert_has(&page, &["<h2>2 hits</h2>", "1 pattern in 1 sequence", "920 (last hit)"]);
    assert_has(&page, &["chr1:3-10", "blocks 1:3:2", ">GATTACAG</text>", ">GACATTAG</text>"]);
    assert!(!page.contains("Left out") && !page.contains("http:") && !page.contains("https:"));
    for lengths in ["--stats run.json", "--fai in.fai"] {
        assert_has(&sandbox.ok(&format!("report hits.tsv.gz {lengths}")), &["<span>1,500</span>"]);
    }
    sandbox.write("in.fai", "chr1\t500\n");
    let page = sandbox.run("report hits.tsv.gz --fai in.fai").ended(0, &["warning", "'chr1'"]);
    assert_has(&page, &["920 (last hit)"]);
}

#[test]
fn names_stay_text() {
    let name = "\"><script>x</script>{{1+1}}";
    let rows = format!("{HEADER}|{name} {name} 0 2 {name} + 1 1 1 <b 0:1:1|f r 0 1 p + 0 0 1 A .");
    let page = Sandbox::new().with("hits.tsv", table(&rows)).ok("report hits.tsv --title '<i>t'");
    assert_has(&page, &["&quot;&gt;&lt;script&gt;x", "{{1+1}}", "&lt;i&gt;t", ">&lt;b</text>"]);
    assert_eq!(page.matches("<script>").count(), 1);
}

#[test]
fn no_hits_gives_advice() {
    let page = Sandbox::new().with("hits.tsv", table(HEADER)).ok("report hits.tsv");
    assert_has(&page, &["No hits", "-k any"]);
}

#[test]
fn a_large_table_gives_a_small_page_that_says_what_it_left_out() {
    let matched = "ACGT".repeat(100);
    let row = |record, pattern| format!("|f r{record} 0 400 p{pattern} + 1 1 1 {matched} 0:1:3");
    // The busiest sequence comes first, and must outlast the 40,000 after it.
    let rows =
        (0..5).map(|_| row(0, 0)).chain((1..=40_000).map(|number| row(number, number % 4000)));
    let hits = table(&(HEADER.to_owned() + &rows.collect::<String>()));
    let page = Sandbox::new().with("hits.tsv", hits).ok("report hits.tsv");
    assert!(page.len() < 4 << 20, "{} bytes", page.len());
    assert_has(&page, &["40,005 hits", "4,000 patterns in 40,001 sequences", "<b>r0</b>"]);
    assert_has(&page, &["Left out: 39,951 sequences\nwith 39,951 hits", "Left out: 20,000 hits"]);
    assert_has(&page, &["The drawings are left out"]);
}

#[test]
fn other_files_are_refused() {
    let cases: &[(&str, &[&str])] = &[
        ("", &["empty", "--format tsv"]),
        ("x 0 3 AAC 0 +", &["line 1", "--format tsv"]),
        ("HEADER|f r 0 2 p +", &["line 2", "cut short"]),
        ("HEADER|f r 0 -2 p + 0 0 1 AC .", &["line 2", "'-2'"]),
        ("HEADER|f r 0 3 p + 0 0 1 AC .", &["line 2", "do not fit"]),
        ("HEADER|f r 0 2 p + 1 1 1 AC 1:1:1", &["line 2", "'1:1:1'"]),
    ];
    for (rows, words) in cases {
        let sandbox = Sandbox::new().with("hits.tsv", table(&rows.replace("HEADER", HEADER)));
        sandbox.run("report hits.tsv -o page.html").ended(1, words);
        assert_eq!(sandbox.files(), ["hits.tsv"]);
    }
}
