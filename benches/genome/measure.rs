//! Times shell commands, and prints Markdown tables.

use std::process::{Command, Stdio};
use std::time::Instant;

#[derive(Clone, Copy)]
pub struct Run {
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub megabytes: f64,
}

/// Runs a command that must succeed, with this build of swapscan as `$SWAPSCAN`.
pub fn shell(command: &str) {
    let mut shell = Command::new("bash");
    shell.args(["-o", "pipefail", "-ec", command]).env("SWAPSCAN", env!("CARGO_BIN_EXE_swapscan"));
    assert!(shell.stdout(Stdio::null()).status().unwrap().success(), "failed: {command}");
}

pub fn once(command: &str) -> Run {
    let started = Instant::now();
    shell(&format!("exec time -o usage -f '%U %S %M' {command}"));
    let seconds = started.elapsed().as_secs_f64();
    let usage = std::fs::read_to_string("usage").unwrap();
    let usage: Vec<f64> = usage.split_whitespace().map(|number| number.parse().unwrap()).collect();
    Run { seconds, cpu_seconds: usage[0] + usage[1], megabytes: usage[2] / 1000.0 }
}

/// The median run of each command. They take turns, so that a noisy spell hits all alike.
pub fn medians<const N: usize>(commands: [&str; N], rounds: usize) -> [Run; N] {
    let mut runs: Vec<[Run; N]> = (0..rounds).map(|_| commands.map(once)).collect();
    std::array::from_fn(|command| {
        runs.sort_by(|a, b| a[command].seconds.total_cmp(&b[command].seconds));
        runs[rounds / 2][command]
    })
}

/// The command's median run, and the seconds of gzip's on `file`.
pub fn against_gzip(command: &str, file: &str, rounds: usize) -> (Run, f64) {
    let [run, gzip] = medians([command, &format!("gzip -dc {file}")], rounds);
    (run, gzip.seconds)
}

pub fn header(titles: &[&str]) {
    println!("\n| {} |\n|{}", titles.join(" | "), "---|".repeat(titles.len()));
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", Vec::from_iter(cells).join(" | "));
}
