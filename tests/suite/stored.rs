//! What earlier releases stored still opens. The fixtures are never written again.

use crate::expected::HEADER;
use crate::sandbox::{Sandbox, in_project, table};
use crate::submit::{assert_calls, calls_of, mock_slurm, set_queue};

const ROWS: &str = "one 2 10 GATTACAG 1 +|two 0 8 GATTACAG 0 +|two 9 17 GATTACAG 1 -";

/// A copy of the fixtures.
fn sandbox() -> Sandbox {
    let (sandbox, fixtures) = (Sandbox::new(), in_project("tests/fixtures"));
    let fixtures = shlex::try_quote(fixtures.to_str().unwrap()).unwrap();
    sandbox.shell(&format!("cp -R {fixtures}/. .")).succeeded();
    sandbox
}

#[test]
fn parts_of_format_1_merge() {
    let sandbox = sandbox();
    assert_eq!(sandbox.ok("merge part-1/bed"), table(ROWS));
    let counts = "pattern record hits|GATTACAG one 1|GATTACAG two 2";
    assert_eq!(sandbox.ok("merge part-1/count"), table(counts));
    sandbox.ok("merge part-1/bigbed -o merged.bb");
    sandbox.ok("scan -p GATTACAG genome.fa -o whole.bb");
    assert_eq!(sandbox.bytes("merged.bb"), sandbox.bytes("whole.bb"));
}

#[test]
fn parts_of_format_2_merge() {
    let sandbox = sandbox();
    let rows = "genome.fa one 2 10 GATTACAG + 1 1 2 GACATTAG 1:3:2 0 .|\
                genome.fa two 0 8 GATTACAG + 0 0,1 2 GATTACAG . 0 .";
    let header = format!("{HEADER} mismatches substitutions");
    assert_eq!(sandbox.ok("merge part-2/tsv"), table(&format!("{header}|{rows}")));
    let counts = "pattern mismatches hits|GATTACAG 0 3|GATTACAG 1 0";
    assert_eq!(sandbox.ok("merge part-2/count"), table(counts));
}

#[test]
fn a_search_that_format_1_can_hold_is_still_written_in_it() {
    let sandbox = sandbox();
    for (options, version) in [("--max-span 9", 1), ("-m 1", 2), ("--best locus", 2)] {
        sandbox.ok(&format!("scan -p GATTACAG genome.fa {options} --shard 2/2 -o part"));
        assert!(sandbox.bytes("part").starts_with(format!("swapscan part {version}\n").as_bytes()));
    }
}

#[test]
fn a_run_folder_of_format_1_is_resumed() {
    let sandbox = sandbox();
    mock_slurm(&sandbox);
    let calls = calls_of(&sandbox, "-n 2 -d run-folder-1 scan -p GATTACAG genome.fa");
    assert_calls(&calls, &["--array=2 ", "merge.sh"]);
    sandbox.shell("cd run-folder-1; SLURM_ARRAY_TASK_ID=2 sh shard.sh; sh merge.sh").succeeded();
    assert_eq!(sandbox.text("run-folder-1/hits.bed"), table(ROWS));
}

#[test]
fn the_queued_tasks_of_a_run_folder_of_format_1_are_waited_for() {
    let sandbox = sandbox();
    mock_slurm(&sandbox);
    set_queue(&sandbox, "run-folder-1", &["4101 2 RUNNING", "4102 N/A PENDING"]);
    let calls = calls_of(&sandbox, "-n 2 -d run-folder-1 scan -p GATTACAG genome.fa");
    assert_calls(&calls, &["scancel --quiet 4102", "--dependency=afterany:4101 "]);
}

#[test]
fn statistics_of_format_1_give_lengths() {
    let sandbox = sandbox();
    sandbox.ok("scan -p GATTACAG genome.fa --format tsv -o hits.tsv");
    assert!(sandbox.ok("report hits.tsv --lengths stats-1.json").contains("<span>21</span>"));
}
