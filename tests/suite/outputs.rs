//! An output appears whole or not at all.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use crate::sandbox::{Ran, Sandbox, table};

fn sandbox() -> Sandbox {
    Sandbox::new().with("in.fa", ">x\nAAC\n").with("out.bed", "old")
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

#[test]
fn a_signal_keeps_the_old_file_and_leaves_no_other() {
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let sandbox = sandbox();
        let mut command = sandbox.command("scan -p AAC -o out.bed");
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        // More than a pipe holds, so the scan is under way when this returns.
        input.write_all(format!(">x\n{}", "G".repeat(1 << 21)).as_bytes()).unwrap();
        assert_eq!(sandbox.files().len(), 3);

        sandbox.shell(&format!("kill -{name} {}", child.id())).succeeded();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(sandbox.files(), ["in.fa", "out.bed"]);
        assert_eq!(sandbox.text("out.bed"), "old");
    }
}

#[test]
fn an_input_is_not_overwritten_under_any_name() {
    let sandbox = sandbox().with("p.txt", "AAC");
    sandbox.shell("ln -s in.fa soft; ln in.fa hard").succeeded();
    for target in ["-o in.fa", "-o soft", "-o hard", "-o p.txt", "--stats in.fa", ">> in.fa"] {
        let script = format!("swapscan scan -f p.txt in.fa {target}");
        sandbox.shell(&script).ended(1, &["also the output"]);
    }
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
