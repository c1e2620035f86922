//! Runs and times shell commands. `$SWAPSCAN` in them is the binary under test.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::settings::SETTINGS;

/// No further round of a measurement is begun after this.
const ENOUGH_SECONDS: f64 = 4.0;

/// The status of `timeout` when it has stopped its command.
const STOPPED: i32 = 124;

#[derive(Clone, Copy)]
pub struct Run {
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub megabytes: f64,
}

fn status(command: &str) -> Option<i32> {
    let mut shell = Command::new("bash");
    shell.args(["-o", "pipefail", "-ec", command]);
    shell.env("SWAPSCAN", &SETTINGS.binary).env("LC_ALL", "C");
    shell.stdin(Stdio::null()).stdout(Stdio::null()).status().unwrap().code()
}

/// Runs a command that must succeed.
pub fn shell(command: &str) {
    assert_eq!(status(command), Some(0), "failed: {command}");
}

pub fn is_installed(program: &str) -> bool {
    status(&format!("command -v {program}")) == Some(0)
}

/// What the last timed command wrote to standard error.
pub fn log() -> String {
    String::from_utf8_lossy(&fs::read("log").unwrap()).into()
}

/// `None` if the command had to be stopped. A limit of 0 seconds is none.
fn within(limit: i64, command: &str) -> Option<Run> {
    // The shell's `time` has the milliseconds, and GNU's has the memory.
    let timed = format!("time env time -qo memory -f %M timeout {limit} {command} 2> log");
    match status(&format!("TIMEFORMAT='%3R %3U %3S'; {{ {timed}; }} 2> times")) {
        Some(0) => (),
        Some(STOPPED) => return None,
        _ => panic!("failed: {command}\n{}", log()),
    }
    let usage = ["times", "memory"].map(|file| fs::read_to_string(file).unwrap()).concat();
    let usage: Vec<f64> = usage.split_whitespace().map(|number| number.parse().unwrap()).collect();
    Some(Run { seconds: usage[0], cpu_seconds: usage[1] + usage[2], megabytes: usage[3] / 1000.0 })
}

pub fn once(command: &str) -> Run {
    within(0, command).unwrap()
}

/// The median run of each command. They take turns, so that a noisy spell hits all alike.
pub fn medians<const N: usize>(commands: [&str; N]) -> [Run; N] {
    let mut rounds = repeated(ENOUGH_SECONDS, || Some(commands.map(once))).unwrap();
    std::array::from_fn(|command| median(&mut rounds, |runs| runs[command].seconds)[command])
}

/// The median run of a command that may be slow, or `None` if it had to be stopped. There are many
/// such commands, so each gets less time.
pub fn patiently(command: &str) -> Option<Run> {
    let mut runs = repeated(ENOUGH_SECONDS / 8.0, || within(SETTINGS.patience, command))?;
    Some(median(&mut runs, |run| run.seconds))
}

pub fn gunzip(file: &str) -> String {
    format!("gzip -dc {file}")
}

fn repeated<T>(enough_seconds: f64, mut round: impl FnMut() -> Option<T>) -> Option<Vec<T>> {
    let (started, mut rounds) = (Instant::now(), vec![]);
    while rounds.len() < SETTINGS.rounds as usize
        && started.elapsed().as_secs_f64() < enough_seconds
    {
        rounds.push(round()?);
    }
    Some(rounds)
}

fn median<T: Copy>(rounds: &mut [T], seconds: impl Fn(&T) -> f64) -> T {
    rounds.sort_by(|a, b| seconds(a).total_cmp(&seconds(b)));
    rounds[(rounds.len() - 1) / 2]
}

/// The CPU, as a sentence for under a table.
pub fn machine() -> String {
    let cpus = fs::read_to_string("/proc/cpuinfo").unwrap();
    let field = |name: &str| {
        let mut fields = cpus.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
    };
    let mut name = field("model name").unwrap_or(std::env::consts::ARCH).to_string();
    // Virtual machines often hide the full name.
    if let Some((family, model)) = field("cpu family").zip(field("model")) {
        name += &format!(" (family {family}, model {model})");
    }
    let flags = Vec::from_iter(field("flags").or(field("Features")).unwrap_or("").split(' '));
    let levels = [("avx512_vbmi2", "AVX-512"), ("avx2", "AVX2"), ("asimd", "NEON")];
    let level = levels.iter().find(|(flag, _)| flags.contains(flag));
    let level = level.map_or("no vectors that swapscan uses", |(_, level)| level);
    let cores = std::thread::available_parallelism().unwrap();
    format!("The CPU is {cores} cores of {name} with {level}; `--simd {}`.", SETTINGS.simd)
}
