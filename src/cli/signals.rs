//! Signals that end the process, which must leave no temporary file.

use std::io::{self, IsTerminal};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

pub fn clean_up_on_signals() -> io::Result<()> {
    // `nohup` takes standard error off the terminal, and a handler would undo its protection.
    let hangup = io::stderr().is_terminal().then_some(SIGHUP);
    let mut signals = Signals::new([SIGINT, SIGTERM].into_iter().chain(hangup))?;
    let wait = move || {
        if let Some(signal) = signals.forever().next() {
            swapscan::discard_unfinished_files();
            // Dying of the signal, not exiting, tells a calling shell script to stop too.
            drop(signal_hook::low_level::emulate_default_handler(signal));
        }
    };
    std::thread::Builder::new().name("signals".into()).spawn(wait).map(drop)
}
