//! The `swapscan` command. Only this file chooses an exit status.

mod cli;

use std::process::ExitCode;

use cli::Failure;

fn main() -> ExitCode {
    let Err(failure) = cli::run() else {
        return ExitCode::SUCCESS;
    };
    let status = match &failure {
        Failure::Clap(error) => error.exit(),
        Failure::Library(error) if error.is_closed_pipe() => return ExitCode::SUCCESS,
        Failure::Stdout(error) if error.kind() == std::io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Failure::Usage(_)
        | Failure::Library(swapscan::Error::Options { .. } | swapscan::Error::Pattern { .. }) => 2,
        _ => 1,
    };
    cli::say(format_args!("error: {failure}"));
    ExitCode::from(status)
}
