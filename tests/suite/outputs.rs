//! An output has the columns and rows that the search calls for, and appears whole or not at all.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ChildStdin, Stdio};

use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};

use crate::sandbox::{Ran, Sandbox, table};

fn sandbox() -> Sandbox {
    Sandbox::new().with("in.fa", ">x\nAAC\n").with("out.bed", "old")
}

#[test]
fn tables_show_mismatches_if_they_are_allowed() {
    let sandbox = Sandbox::new().with("in.fa", ">x\nGACATTAN\n>y\nCTGTAATC\n");
    let rows = "file record start end pattern strand swaps swap_counts alignments matched blocks \
                mismatches substitutions|in.fa y 0 8 GATTACAG - 0 0 1 GATTACAG . 0 .";
    assert_eq!(sandbox.ok("scan -k 0 -m 1 -p GATTACAG in.fa --format tsv"), table(rows));
    let with_a_swap = sandbox.ok("scan -m 1 -p GATTACAG in.fa --format tsv");
    assert!(with_a_swap.contains(&table("GACATTAN 1:3:2 1 7:G>N")), "{with_a_swap}");
}

#[test]
fn a_count_has_a_row_for_each_number_of_edits_that_the_rules_allow() {
    let sandbox = Sandbox::new().with("in.fa", ">x\nGATTACAN\n>y\nCTGTAATC\n");
    let count = |options| sandbox.ok(&format!("count -f p.fa in.fa {options}"));
    sandbox.write("p.fa", ">p\nGATTACAG\n");
    let rows = "pattern mismatches hits|p 0 1|p 1 1|p 2 0";
    assert_eq!(count("-k 0 -m 2 --by mismatches"), table(rows));
    assert_eq!(count("--by mismatches"), table("pattern mismatches hits|p 0 1"));
    let rows = "pattern swaps hits|p 0 1|p 1 0";
    assert_eq!(count("-k any --min-block 2 --exact-end 1 --by swaps"), table(rows));
}

#[test]
fn an_error_keeps_the_old_file_and_leaves_no_other() {
    let sandbox = sandbox().with("bad.fa", format!(">y\n{}1", "AAC".repeat(50_000)));
    for output in ["out.bed --stats run.json", "new.bed.gz --index", "new.bb"] {
        let scan = format!("scan -p AAC --chunk-size 1000 in.fa bad.fa -o {output}");
        sandbox.run(&scan).ended(1, &["bad.fa"]);
        assert_eq!(sandbox.files(), ["bad.fa", "in.fa", "out.bed"]);
    }
    assert_eq!(sandbox.text("out.bed"), "old");
}

/// Starts a scan of standard input after the shell's `setup`, and waits until it is under way.
fn scan_under_way(sandbox: &Sandbox, setup: &str) -> (Child, ChildStdin) {
    let mut command = sandbox.script(&format!("{setup}; exec swapscan scan -p AAC -o out.bed"));
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds, so the scan has begun when this returns.
    input.write_all(format!(">x\nAAC\n>y\n{}", "G".repeat(1 << 21)).as_bytes()).unwrap();
    assert_eq!(sandbox.files().len(), 3);
    (child, input)
}

#[test]
fn a_signal_keeps_the_old_file_and_leaves_no_other() {
    for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU] {
        let sandbox = sandbox();
        // Tests that run under `nohup` or in the background pass on ignored signals.
        let inherited = sandbox.shell(&format!("ulimit -c 0; kill -{signal} $$")).status;
        let (mut child, input) = scan_under_way(&sandbox, "ulimit -c 0");
        sandbox.shell(&format!("kill -{signal} {}", child.id())).succeeded();
        if inherited == Some(0) {
            drop(input);
            assert!(child.wait().unwrap().success());
        } else {
            assert_eq!(child.wait().unwrap().signal(), Some(signal));
            assert_eq!(sandbox.text("out.bed"), "old");
        }
        assert_eq!(sandbox.files(), ["in.fa", "out.bed"]);
    }
}

#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    let sandbox = sandbox();
    let (mut child, mut input) = scan_under_way(&sandbox, "trap '' HUP INT TERM");
    let kill = format!("for signal in HUP INT TERM; do kill -$signal {}; done", child.id());
    sandbox.shell(&kill).succeeded();
    input.write_all("G".repeat(1 << 21).as_bytes()).unwrap();
    drop(input);
    assert!(child.wait().unwrap().success());
    assert_eq!(sandbox.text("out.bed"), table("x 0 3 AAC 0 +"));
}

#[test]
fn passing_the_file_size_limit_is_an_error_that_leaves_nothing() {
    let sandbox = sandbox();
    let scan = "ulimit -f 8; swapscan scan -p AAC data/ecoli536.fa.gz -o out.bed";
    sandbox.shell(scan).ended(1, &["out.bed", "too large"]);
    assert_eq!(sandbox.files(), ["in.fa", "out.bed"]);
}

#[test]
fn an_input_is_not_overwritten_under_any_name() {
    let sandbox = sandbox().with("p.txt", "AAC");
    sandbox.shell("ln -s in.fa soft; ln in.fa hard").succeeded();
    for target in ["-o in.fa", "-o soft", "-o hard", "-o p.txt", "--stats in.fa", ">> in.fa"] {
        let script = format!("swapscan scan -f p.txt in.fa {target}");
        sandbox.shell(&script).ended(1, &["also the output"]);
    }
    sandbox.shell("cp p.txt new.fai; swapscan grep -f new.fai in.fa -o new").ended(1, &["new.fai"]);
    assert_eq!((sandbox.text("in.fa"), sandbox.text("p.txt")), (">x\nAAC\n".into(), "AAC".into()));
}

#[test]
fn links_fifos_and_devices_are_written_through() {
    for script in [
        "ln -s out.bed link; swapscan scan -p AAC in.fa -o link; test -L link; cat out.bed",
        "mkfifo pipe; swapscan scan -p AAC in.fa -o pipe & cat pipe; wait $!",
        "swapscan scan -p AAC in.fa -o /dev/stdout",
    ] {
        assert_eq!(sandbox().shell(script).succeeded(), table("x 0 3 AAC 0 +"), "{script}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    sandbox().shell("swapscan scan -p AAC in.fa > /dev/full").ended(1, &["No space"]);
}

#[test]
fn a_closed_pipe_is_a_quiet_success() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command("scan -p AC data/ecoli536.fa.gz").spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let ran = Ran::from(child.wait_with_output().unwrap());
    assert_eq!((ran.status, &*ran.stderr), (Some(0), ""));
}
