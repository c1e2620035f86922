//! The `swapscan` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(swapscan::bindings::run_command(std::env::args_os(), None))
}
