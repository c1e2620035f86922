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
fn mismatches_are_counted_and_drawn_where_they_fall() {
    let sandbox = Sandbox::new().with("in.fa", ">a\nGACATCAG\n>b\nCTGTAATN\n>c\nGATTACAG\n");
    sandbox.ok("scan -m 1 -p GATTACAG in.fa --format tsv -o hits.tsv");
    let page = sandbox.ok("report hits.tsv");
    assert_has(&page, &["Hits by number of mismatches", ">exact<", ">1 swap, 1 mismatch<"]);
    assert_has(&page, &[">0 swaps, 1 mismatch<", "substitutions 0:G&gt;N", ">NATTACAG</text>"]);
    // Length, hits, 0 and 1 swaps, 0 and 1 mismatches, and the minus strand.
    assert_has(&page, &["<td>8<td>3<td>2<td>1<td>1<td>2<td>1\n"]);
    assert_eq!(page.matches(r#"y="16" textLength="107.0">GATTACAG<"#).count(), 3);
    // The window's sixth letter comes from the pattern's fourth.
    assert_has(&page, &["M42.0 1h14.0v20H42.0zM70.0 75h14.0v20H70.0z"]);
    assert!(!page.contains("no mismatch"));
}

#[test]
fn tables_with_and_without_mismatches_can_be_joined() {
    let (old, new) = ("f r 0 2 p + 0 0 1 AC .", "f r 5 7 p + 0 0 1 AG . 1 1:C>G");
    let wider = format!("{HEADER} mismatches substitutions");
    for rows in [
        format!("{HEADER}|{old}|{wider}|{new}"),
        format!("{wider}|{new}|{HEADER}|{old}"),
        format!("{HEADER}|{old} 1 gene|{new}"),
    ] {
        let page = Sandbox::new().with("hits.tsv", table(&rows)).ok("report hits.tsv");
        assert_has(&page, &[">exact<", ">0 swaps, 1 mismatch<", "substitutions 1:C&gt;G"]);
    }
}

#[test]
fn line_ends_and_blank_rows_change_nothing() {
    let hits = table(&format!("{HEADER}|f r 0 1 p + 0 0 1 A .|f r 1 2 p + 0 0 1 A ."));
    let report = |hits: String| Sandbox::new().with("hits.tsv", hits).run("report hits.tsv");
    let page = report(hits.clone()).succeeded();
    for line_end in ["\r", "\r\n", "\n \n\t\t\n"] {
        assert_eq!(report(hits.replace('\n', line_end)).succeeded(), page);
    }
    report(hits.replacen('\n', "\r", 1)).ended(1, &["line 1", "line ends"]);
}

#[test]
fn the_cheapest_hits_are_the_ones_drawn() {
    let row = |mismatches: usize| {
        let listed = Vec::from_iter((0..mismatches).map(|position| format!("{position}:C>A")));
        format!("|f r 0 9 p + 0 0 1 AAAAAAAAA . {mismatches} {}", listed.join(","))
    };
    let rows = String::from_iter([8, 7, 6, 5, 5, 4, 3, 1, 2].map(row));
    let hits = table(&format!("{HEADER} mismatches substitutions{rows}"));
    let page = Sandbox::new().with("hits.tsv", hits).ok("report hits.tsv");
    let drawn = page.split(">0 swaps, ").skip(1).map(|caption| &caption[..1]);
    assert_eq!(String::from_iter(drawn), "123456");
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
        ("HEADER mismatches substitutions|f r 0 2 p + 0 0 1 AC .", &["line 2", "cut short"]),
        ("HEADER mismatches substitutions|f r 0 2 p + 0 0 1 AC . 1 .", &["not 1 mismatches"]),
        ("HEADER mismatches substitutions|f r 0 2 p + 0 0 1 AC . 1 2:A>C", &["'2:A>C'"]),
        ("HEADER mismatches substitutions|f r 0 2 p + 0 0 1 AC . 1 0:G>C", &["'0:G>C'"]),
        ("HEADER mismatches substitutions|f r 0 2 p + 0 0 1 AC . 2 1:G>C,1:G>C", &["line 2"]),
    ];
    for (rows, words) in cases {
        let sandbox = Sandbox::new().with("hits.tsv", table(&rows.replace("HEADER", HEADER)));
        sandbox.run("report hits.tsv -o page.html").ended(1, words);
        assert_eq!(sandbox.files(), ["hits.tsv"]);
    }
}
