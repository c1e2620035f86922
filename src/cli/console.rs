//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, Write};

use super::failure::{Failure, Result};

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn say(message: impl Display) {
    drop(io::stderr().write_all(format!("swapscan: {message}\n").as_bytes()));
}

pub fn warn(warning: impl Display) {
    say(format_args!("warning: {warning}"));
}

pub fn print(text: impl AsRef<[u8]>) -> Result {
    let mut out = io::stdout();
    out.write_all(text.as_ref()).and_then(|()| out.flush()).map_err(Failure::Stdout)
}

/// Says what went wrong, if anything did.
pub fn explain(failure: &Failure) {
    match failure {
        Failure::Clap(error) => drop(error.print()),
        _ if failure.status() == 0 => {}
        _ => say(format_args!("error: {failure}")),
    }
}
