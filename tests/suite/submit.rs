//! `submit` against stand-ins for Slurm's commands. `tests/tools` runs it on a real Slurm.

use crate::sandbox::{Sandbox, table};

/// Puts commands on the path that log to `calls`, number jobs from 1, and show the file `queue`.
pub fn mock_slurm(sandbox: &Sandbox) {
    for (name, script) in [
        ("sbatch", r#"echo "sbatch $*" >> calls; echo >> jobs; wc -l < jobs"#),
        ("scancel", r#"echo "scancel $*" >> calls"#),
        ("squeue", "cat queue"),
        ("scontrol", "echo 'MaxArraySize = 1001'"),
    ] {
        // A script that this process wrote could be busy in another test's child, so `sh` copies it.
        sandbox.write(&format!("bin/{name}.txt"), format!("#!/bin/sh\n{script}\n"));
        sandbox.shell(&format!("cp bin/{name}.txt bin/{name}; chmod +x bin/{name}")).succeeded();
    }
    sandbox.write("queue", "");
}

/// The calls that one `submit` makes.
pub fn calls_of(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    sandbox.write("calls", "");
    sandbox.ok(&format!("submit {arguments}"));
    sandbox.text("calls").lines().map(Into::into).collect()
}

#[track_caller]
pub fn assert_calls(calls: &[String], expected: &[&str]) {
    let matches = |(call, words): (&String, &&str)| call.contains(words);
    assert!(calls.len() == expected.len() && calls.iter().zip(expected).all(matches), "{calls:#?}");
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new().with("in.fa", ">x\nAACAA\n");
    mock_slurm(&sandbox);
    sandbox
}

const RUN: &str = "-n 3 -d run --partition short --sbatch=--qos=low scan -p AAC in.fa";

#[test]
fn only_shards_that_are_neither_done_nor_queued_are_submitted() {
    let sandbox = sandbox();
    let first = calls_of(&sandbox, RUN);
    assert_calls(&first, &["--partition=short --qos=low --array=1-3 ", "--dependency=afterok:1 "]);

    sandbox.write("queue", "1 1 RUNNING\n1 2 PENDING\n1 3 PENDING\n2 N/A PENDING\n");
    assert_calls(&calls_of(&sandbox, RUN), &[]);

    sandbox.shell("SLURM_ARRAY_TASK_ID=1 sh run/shard.sh").succeeded();
    sandbox.write("run/parts/2.part", "swapscan part 1\ncut");
    sandbox.write("queue", "1 3 RUNNING\n2 N/A PENDING\n");
    let again = calls_of(&sandbox, RUN);
    assert_calls(
        &again,
        &["scancel --quiet 2", "--array=2 ", "--dependency=afterany:1,afterok:3 "],
    );

    let rest =
        "for task in 2 3; do SLURM_ARRAY_TASK_ID=$task sh run/shard.sh; done; sh run/merge.sh";
    sandbox.shell(rest).succeeded();
    sandbox.write("queue", "");
    assert_calls(&calls_of(&sandbox, RUN), &[]);
    assert_eq!(sandbox.text("run/hits.bed"), sandbox.ok("scan -p AAC in.fa"));
}

#[test]
fn a_folder_is_not_used_for_another_run() {
    let sandbox = sandbox();
    calls_of(&sandbox, RUN);
    sandbox.run(&format!("submit {RUN} -k 0")).ended(1, &["another folder"]);
}

#[test]
fn a_dry_run_prints_the_scripts_and_changes_nothing() {
    let sandbox = sandbox();
    let before = sandbox.files();
    let printed = sandbox.ok(&format!("submit --dry-run {RUN}"));
    assert!(printed.contains("--shard \"$shard/3\"") && printed.contains("sbatch --parsable"));
    assert_eq!(sandbox.files(), before);
}

#[test]
fn awkward_paths_stay_text() {
    let name = "a b'\"$(touch expanded)`touch expanded`%j";
    let sandbox = sandbox().with(name, ">x\nAAC\n");
    let [folder, input, output] = [".run", "", ".bed"].map(|ending| format!("{name}{ending}"));
    let words = ["-n", "1", "-d", &folder, "scan", "-p", "AAC", &input, "-o", &output];
    let calls = calls_of(&sandbox, &shlex::try_join(words).unwrap());
    assert_calls(&calls, &["%%j.run/logs/shard-%A_%a.log", "%%j.run/logs/merge-%j.log"]);
    sandbox.run("submit -n 1 -d 'a\\b' scan -p AAC in.fa").ended(2, &["backslash"]);
    sandbox.shell("SLURM_ARRAY_TASK_ID=1 sh ./*.run/shard.sh; sh ./*.run/merge.sh").succeeded();
    assert_eq!(sandbox.text(&output), table("x 0 3 AAC 0 +"));
    assert!(!sandbox.path("expanded").exists());
}
