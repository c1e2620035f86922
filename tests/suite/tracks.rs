//! BED9, BGZF, indexes and bigBed. `tests/tools` reads them with other people's programs.

use bigtools::BigBedRead;

use crate::sandbox::{Sandbox, gunzip, table};

fn sandbox() -> Sandbox {
    Sandbox::new().with("in.fa", ">z.1\nCCGACATTAGCC\n>none\nGG\n>a\nCTAATGTCNGATTACAG\n")
}

/// The rows of a bigBed file for one record, without the record's name.
fn bigbed_rows(sandbox: &Sandbox, record: &str) -> String {
    let mut file = BigBedRead::open_file(sandbox.path("out.bb")).unwrap();
    let length = file.chroms().iter().find(|chrom| chrom.name == record).unwrap().length;
    let rows = file.get_interval(record, 0, length).unwrap().map(Result::unwrap);
    rows.map(|row| format!("{}\t{}\t{}\n", row.start, row.end, row.rest)).collect()
}

#[test]
fn the_thick_part_is_the_swapped_span_on_either_strand() {
    let rows = "z.1 2 10 GATTACAG 1 + 3 8 0,158,115|a 0 8 GATTACAG 1 - 2 7 0,158,115|\
                a 9 17 GATTACAG 0 + 9 9 0,114,178";
    assert_eq!(sandbox().ok("scan -p GATTACAG in.fa --format bed9"), table(rows));
}

#[test]
fn an_index_finds_the_rows_of_a_region() {
    let sandbox = sandbox();
    sandbox.ok("scan -p GATTACAG in.fa -o out.bed.gz --index");
    assert_eq!(gunzip(&sandbox.bytes("out.bed.gz")), sandbox.ok("scan -p GATTACAG in.fa"));

    let builder = noodles_tabix::io::indexed_reader::Builder::default();
    let mut reader = builder.build_from_path(sandbox.path("out.bed.gz")).unwrap();
    let region = "a:10-11".parse().unwrap();
    let rows = reader.query(&region).unwrap().map(|row| format!("{}\n", row.unwrap().as_ref()));
    assert_eq!(rows.collect::<String>(), table("a 9 17 GATTACAG 0 +"));
}

#[test]
fn bigbed_has_swaps_and_blocks_and_clips_at_the_origin() {
    let sandbox = sandbox();
    sandbox.ok("scan -p GATTACAG in.fa -o out.bb");
    assert_eq!(bigbed_rows(&sandbox, "z.1"), table("2 10 GATTACAG 1 + 3 8 0,158,115 1 1:3:2"));
    assert_eq!(bigbed_rows(&sandbox, "a").lines().count(), 2);

    sandbox.write("ring.fa", ">ring\nTTAGCCCGACA\n");
    sandbox.ok("scan -c -p GATTACAG ring.fa -o out.bb");
    assert_eq!(bigbed_rows(&sandbox, "ring"), table("7 11 GATTACAG 1 + 8 11 0,158,115 1 1:3:2"));
}

#[test]
fn bigbed_has_two_more_fields_only_if_mismatches_are_allowed() {
    let sandbox = sandbox();
    sandbox.ok("scan -m 1 -p GATTACAT in.fa -o out.bb");
    let row = "2 10 GATTACAT 2 + 3 8 0,158,115 1 1:3:2 1 7:T>G";
    assert_eq!(bigbed_rows(&sandbox, "z.1"), table(row));
    for (search, fields) in
        [("-m 1 -p GATTACAT", 13), ("-m 1 -p TGTGTGTG", 13), ("-p GATTACAG", 11)]
    {
        sandbox.ok(&format!("scan {search} in.fa -o out.bb"));
        let mut file = BigBedRead::open_file(sandbox.path("out.bb")).unwrap();
        assert_eq!(file.info().header.field_count, fields, "{search}");
        assert_eq!(file.autosql().unwrap().unwrap().contains("substitutions;"), fields == 13);
    }
}

#[test]
fn bigbed_without_hits_can_be_opened() {
    let sandbox = sandbox();
    sandbox.ok("scan -p CCCCCCCC in.fa -o out.bb");
    assert_eq!(bigbed_rows(&sandbox, "z.1"), "");
}

#[test]
fn what_a_track_cannot_hold_is_refused() {
    let many: String = (0..66_000).map(|number| format!(">r{number}\nAAC\n")).collect();
    let sandbox =
        Sandbox::new().with("many.fa", many).with("twice.fa", ">a\nAAC\n>b\nAAC\n>a\nAAC\n");
    sandbox.run("scan -p AAC many.fa -o out.bb").ended(1, &["65535"]);
    sandbox.run("scan -p AAC twice.fa -o out.bb").ended(1, &["'a'"]);
    sandbox.run("scan -p AAC twice.fa -o out.bed.gz --index").ended(1, &["'a'"]);
    assert_eq!(sandbox.files(), ["many.fa", "twice.fa"]);
}

#[test]
fn no_index_outlives_the_rows_that_it_describes() {
    let sandbox = sandbox().with("bad.fa", ">x\n1");
    sandbox.shell("ln -s out.gz link.gz").succeeded();
    sandbox.ok("scan -p GATTACAG in.fa --shard 1/1 -o part");
    for command in [
        "scan -k 0 -p GATTACAG in.fa -o out.gz",
        "scan -k 0 -p GATTACAG in.fa -o link.gz",
        "count -p GATTACAG in.fa -o out.gz",
        "merge part -o out.gz",
        "grep -p GATTACAG in.fa -o out.gz",
        "scan -p GATTACAG in.fa --shard 1/1 -o out.gz",
    ] {
        sandbox.write("out.gz.csi", "old");
        sandbox.ok("scan -p GATTACAG in.fa -o out.gz --index");
        assert!(!sandbox.path("out.gz.csi").exists());
        sandbox.write("out.gz.gzi", "old");
        sandbox.write("out.gz.fai", "old");

        sandbox.run("scan -p GATTACAG bad.fa -o out.gz").ended(1, &["bad.fa"]);
        assert!(sandbox.path("out.gz.tbi").exists(), "the old rows keep their index");
        sandbox.ok(command);
        assert_eq!(sandbox.files(), ["bad.fa", "in.fa", "link.gz", "out.gz", "part"], "{command}");
    }
}

#[test]
fn bigbed_needs_tmpdir_only_for_a_stream() {
    let sandbox = Sandbox::new();
    let scan = "swapscan scan -p GATTACA data/ecoli536.fa.gz --format bigbed";
    let both = format!("{scan} > good.bb; TMPDIR=absent {scan} -o out.bb; cmp good.bb out.bb");
    sandbox.shell(&both).succeeded();
    let streamed = sandbox.shell(&format!("TMPDIR=absent {scan}"));
    assert_eq!(streamed.ended(1, &["scratch space in absent"]), "");
}

#[test]
fn scratch_space_that_runs_out_is_named_and_keeps_the_old_track() {
    let sandbox = sandbox().with("tracks/out.bb", "old");
    // One block holds the few rows of the first but not their bigBed, nor the rows of the second.
    for input in ["in.fa", "data/ecoli536.fa.gz"] {
        let scan = format!("ulimit -f 1; swapscan scan -p GATTACAG {input} -o tracks/out.bb");
        sandbox.shell(&scan).ended(1, &["scratch space in tracks", "too large"]);
        assert_eq!(sandbox.shell("ls -A tracks; cat tracks/*").succeeded(), "out.bb\nold");
    }
}

#[test]
fn the_summary_of_a_bigbed_counts_a_base_under_several_hits_once() {
    // The depths are 1 2 3 2 1 0 1 1 1, and 1 1 1.
    let sandbox = Sandbox::new().with("in.fa", ">a\nAAAAACAAA\n>b\nAAA\n");
    sandbox.ok("scan -p AAA in.fa -o out.bb");
    let summary = BigBedRead::open_file(sandbox.path("out.bb")).unwrap().get_summary().unwrap();
    assert_eq!(summary.bases_covered, 11);
    let depths = [summary.min_val, summary.max_val, summary.sum, summary.sum_squares];
    assert_eq!(depths, [1.0, 3.0, 15.0, 25.0]);
}
