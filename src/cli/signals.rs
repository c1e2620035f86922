//! Signals that end the process, which must leave no temporary file.

use std::ffi::c_int;
use std::io;
use std::process::Command;

use signal_hook::consts::{
    SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
};
use signal_hook::iterator::Signals;

/// What terminals, schedulers and resource limits send.
const FATAL: [c_int; 9] =
    [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];

pub fn clean_up_on_signals() -> io::Result<()> {
    // A handler would undo the protection of `nohup` or of a shell's background job. If there is no
    // telling, a stray file is the lesser harm.
    let heeded = heeded_by_procfs().or_else(heeded_by_shell).unwrap_or_default();
    let mut signals = Signals::new(heeded)?;
    let wait = move || {
        // The write that passes the file size limit fails too, and its error names the file.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            swapscan::discard_unfinished_files();
            // Dying of the signal, not exiting, tells a calling shell script to stop too.
            drop(signal_hook::low_level::emulate_default_handler(signal));
        }
    };
    std::thread::Builder::new().name("signals".into()).spawn(wait).map(drop)
}

/// The fatal signals that this process does not ignore, as Linux lists them.
fn heeded_by_procfs() -> Option<Vec<c_int>> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    let ignored = u128::from_str_radix(mask.trim(), 16).ok()?;
    Some(FATAL.into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0).collect())
}

/// The same on any Unix. A shell inherits what we ignore, and POSIX forbids it to trap that.
fn heeded_by_shell() -> Option<Vec<c_int>> {
    let script = r#"for signal; do trap "echo $signal" "$signal"; kill -"$signal" $$; done"#;
    let signals = FATAL.map(|signal| signal.to_string());
    let output = Command::new("/bin/sh").args(["-c", script, "sh"]).args(signals).output().ok()?;
    String::from_utf8_lossy(&output.stdout).lines().map(|line| line.parse().ok()).collect()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    /// Runs again in a child that ignores two signals, since a test cannot ignore one itself.
    #[test]
    fn the_shell_and_procfs_agree_on_ignored_signals() {
        let heeded = heeded_by_procfs().unwrap();
        assert_eq!(heeded_by_shell().unwrap(), heeded);
        if heeded.contains(&SIGUSR2) {
            let child = Command::new("sh")
                .args(["-c", r#"trap '' HUP USR2; exec "$0" the_shell_and_procfs_agree"#])
                .arg(std::env::current_exe().unwrap())
                .output()
                .unwrap();
            assert!(String::from_utf8_lossy(&child.stdout).contains("ok. 1 passed"), "{child:?}");
        }
    }
}
