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

/// Fills the queue with rows of id, task and state. Tasks run `folder`'s shards, and jobs its merge.
pub fn set_queue(sandbox: &Sandbox, folder: &str, rows: &[&str]) {
    let line = |row: &&str| {
        let script = if row.contains("N/A") { "merge.sh" } else { "shard.sh 0" };
        format!("{row} {}/{script}\n", sandbox.path(folder).display())
    };
    sandbox.write("queue", rows.iter().map(line).collect::<String>());
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new().with("in.fa", ">x\nAACAA\n");
    mock_slurm(&sandbox);
    sandbox
}

const RUN: &str = "-n 3 -d run --partition short --sbatch=--qos=low scan -p AAC in.fa";
const ALL_QUEUED: &[&str] = &["1 1 RUNNING", "1 2 PENDING", "1 3 PENDING", "2 N/A PENDING"];

#[test]
fn only_shards_that_are_neither_done_nor_queued_are_submitted() {
    let sandbox = sandbox();
    let first = calls_of(&sandbox, RUN);
    assert_calls(&first, &["--partition=short --qos=low --array=1-3 ", "--dependency=afterok:1 "]);

    set_queue(&sandbox, "run", ALL_QUEUED);
    assert_calls(&calls_of(&sandbox, RUN), &[]);

    sandbox.shell("SLURM_ARRAY_TASK_ID=1 sh run/shard.sh").succeeded();
    sandbox.write("run/parts/2.part", "swapscan part 1\ncut");
    set_queue(&sandbox, "run", &["1 3 RUNNING", "2 N/A PENDING"]);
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

#[test]
fn a_job_with_a_recorded_id_is_the_runs_only_if_it_came_from_its_folder() {
    let sandbox = sandbox();
    calls_of(&sandbox, RUN);
    sandbox.shell("ln -s run link; cp -R run copy").succeeded();
    set_queue(&sandbox, "link", ALL_QUEUED);
    assert_calls(&calls_of(&sandbox, RUN), &[]);

    set_queue(&sandbox, "copy", ALL_QUEUED);
    assert_calls(&calls_of(&sandbox, RUN), &["--array=1-3 ", "--dependency=afterok:3 "]);
}

#[test]
fn streams_are_refused_before_anything_is_read_or_submitted() {
    let sandbox = sandbox().with("p.txt", "AAC\n").with("list", "in.fa\npipe\n");
    sandbox.shell("mkfifo pipe; ln -s /dev/stdin link").succeeded();
    let before = sandbox.files();
    for arguments in [
        "-p AAC < in.fa",
        "-p AAC - < in.fa",
        "-p AAC /dev/stdin < in.fa",
        "-p AAC /dev/../dev/fd/3 3< in.fa",
        "-p AAC link < in.fa",
        "-p AAC pipe",
        "-p AAC --input-list list",
        "-p AAC --input-list pipe",
        "-f /dev/stdin in.fa < p.txt",
        "-f pipe in.fa",
        "-p AAC in.fa -o /dev/stdout",
        "-p AAC in.fa --stats -",
    ] {
        let submit = format!("swapscan submit -n 2 -d run scan {arguments}");
        sandbox.shell(&submit).ended(2, &["is a stream"]);
        assert_eq!(sandbox.files(), before, "{arguments}");
    }
}

#[test]
fn a_task_fails_if_a_file_has_changed_since_the_run_was_submitted() {
    for (name, edited) in [("p.txt", "ACA\n"), ("list", "in.fa\nin.fa\n"), ("in.fa", ">x\nAAC\n")] {
        let sandbox = sandbox().with("p.txt", "AAC\n").with("list", "in.fa\n");
        calls_of(&sandbox, "-n 1 -d run scan -f p.txt --input-list list");
        let task = "SLURM_ARRAY_TASK_ID=1 sh run/shard.sh";
        let submitted = sandbox.bytes(name);
        sandbox.write(name, edited);
        sandbox.shell(task).ended(1, &["changed since this run was submitted"]);
        assert!(!sandbox.path("run/parts/1.part").exists());
        sandbox.write(name, submitted);
        sandbox.shell(task).succeeded();
    }
}

#[test]
fn the_merge_refuses_the_parts_of_another_run() {
    let sandbox = sandbox();
    calls_of(&sandbox, "-n 1 -d run scan -p AAC in.fa");
    sandbox.ok("scan -p ACA in.fa --shard 1/1 -o run/parts/1.part");
    sandbox.shell("sh run/merge.sh").ended(1, &["1.part", "not from the run"]);
    assert!(!sandbox.path("run/hits.bed").exists() && !sandbox.path("run/merged").exists());
}

#[test]
fn tasks_get_the_options_of_the_search() {
    let sandbox = sandbox().with("p.txt", "CAA\n").with("-in", ">y\nCaaCAA\n");
    let count = "count -ck0 -p AAC -f p.txt -pAC --skip-masked --strand plus --by record -- -in";
    calls_of(&sandbox, &format!("-n 1 -d run {count}"));
    sandbox.shell("SLURM_ARRAY_TASK_ID=1 sh run/shard.sh; sh run/merge.sh").succeeded();
    assert_eq!(sandbox.text("run/counts.tsv"), table("pattern record hits|AAC y 1|CAA y 1|AC y 1"));
}

#[test]
fn all_jobs_of_a_run_go_to_the_cluster_that_took_the_first() {
    let sandbox = sandbox();
    sandbox.shell(r#"echo 'echo "7;west"' >> bin/sbatch"#).succeeded();
    let calls = calls_of(&sandbox, &format!("--sbatch=--clusters=east,west {RUN}"));
    assert_calls(&calls, &["--clusters=east,west --qos", "=yes --clusters=west "]);
}

#[test]
fn a_failed_submission_is_completed_by_the_same_command() {
    let sandbox = sandbox();
    sandbox.shell("echo '[ $(wc -l < jobs) != 2 ]' >> bin/sbatch").succeeded();
    sandbox.run(&format!("submit {RUN}")).ended(1, &["sbatch failed", "the same command"]);
    set_queue(&sandbox, "run", &ALL_QUEUED[..3]);
    assert_calls(&calls_of(&sandbox, RUN), &["--dependency=afterany:1 "]);
}
