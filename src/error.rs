//! What can go wrong, and what is merely worth a word.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a run failed. Each message names the place, the cause and, where there is one, the way out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are a place and a cause")]
pub enum Error {
    /// A file could not be opened, read or unpacked.
    #[error("cannot read {}: {source}", path.display())]
    #[non_exhaustive]
    Read { path: PathBuf, source: io::Error },

    /// The output could not be written.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Write { path: PathBuf, source: io::Error },

    /// A file for work in progress could not be made, written or read back.
    #[error("cannot use scratch space in {}: {source}", folder.display())]
    #[non_exhaustive]
    Scratch { folder: PathBuf, source: io::Error },

    /// A file was read, but its content is not acceptable.
    #[error("{}{}: {reason}", path.display(), line.map_or(String::new(), |n| format!(", line {n}")))]
    #[non_exhaustive]
    Content { path: PathBuf, line: Option<u64>, reason: String },

    /// A pattern is not acceptable.
    #[error("pattern {}: {reason}", quoted(name.as_bytes()))]
    #[non_exhaustive]
    Pattern { name: String, reason: String },

    /// An option is out of range, or options contradict each other.
    #[error("{reason}")]
    #[non_exhaustive]
    Options { reason: String },

    /// The parts given to [`merge`](crate::merge) are not those of one whole run.
    #[error("{reason}")]
    #[non_exhaustive]
    Parts { reason: String },

    /// A thread could not start, or panicked.
    #[error("a thread failed: {reason}")]
    #[non_exhaustive]
    Thread { reason: String },

    /// The run's [`Stopper`](crate::Stopper) was dropped.
    #[error("the run was stopped")]
    Stopped,
}

impl Error {
    /// Whether the reader of the output went away, as `head` does once it has enough.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Write { source, .. } if source.kind() == io::ErrorKind::BrokenPipe)
    }

    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::Read { path: path.into(), source }
    }

    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::Write { path: path.into(), source }
    }

    pub(crate) fn content(path: &Path, line: Option<u64>, reason: impl ToString) -> Self {
        Self::Content { path: path.into(), line, reason: reason.to_string() }
    }

    pub(crate) fn options(reason: impl ToString) -> Self {
        Self::Options { reason: reason.to_string() }
    }

    pub(crate) fn thread(reason: impl ToString) -> Self {
        Self::Thread { reason: reason.to_string() }
    }
}

/// Something odd about a file that did not stop the run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The file.
    pub path: PathBuf,
    /// What is odd about it.
    pub reason: String,
}

impl Warning {
    pub(crate) fn new(path: &Path, reason: impl ToString) -> Self {
        Self { path: path.into(), reason: reason.to_string() }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.reason)
    }
}

/// The way out when a pattern file is far too large.
pub(crate) const SWAPPED_FILES_HINT: &str =
    "if this is the genome, swap the files: -f takes the patterns, and the genome follows";

/// A user's text for a message: in quotes, short, and free of control characters.
pub(crate) fn quoted(text: &[u8]) -> String {
    const SHOWN: usize = 60;
    let start = String::from_utf8_lossy(&text[..text.len().min(SHOWN)]);
    let more = if text.len() > SHOWN { "..." } else { "" };
    format!("'{}{more}'", start.replace(char::is_control, "?"))
}
