//! Why a command failed, and the exit status that goes with it.

use std::io;
use std::path::Path;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Clap(#[from] clap::Error),
    #[error(transparent)]
    Library(#[from] swapscan::Error),
    /// A mistake in the command line that clap cannot see.
    #[error("{0}")]
    Usage(String),
    #[error("cannot write standard output: {0}")]
    Stdout(io::Error),
    #[error("{0}")]
    Other(String),
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

impl Failure {
    pub fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::Other(format!("{}: {error}", path.display()))
    }

    /// The exit status. It is 0 for help, and for a reader that has seen enough.
    pub fn status(&self) -> u8 {
        use swapscan::Error::{Options, Pattern};
        match self {
            Self::Clap(error) if !error.use_stderr() => 0,
            Self::Library(error) if error.is_closed_pipe() => 0,
            Self::Stdout(error) if error.kind() == io::ErrorKind::BrokenPipe => 0,
            Self::Clap(_) | Self::Usage(_) | Self::Library(Options { .. } | Pattern { .. }) => 2,
            _ => 1,
        }
    }
}
