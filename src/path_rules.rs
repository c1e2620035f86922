//! What a path stands for: `-` for a standard stream, and a link for what it leads to.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// The most links that Linux follows in one path.
const MOST_LINKS: usize = 40;

/// Whether the path means standard input, or as an output standard output.
pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn refuse_stdin_twice<'a>(read: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    if read.into_iter().filter(|path| is_standard_stream(path)).count() > 1 {
        return Err(Error::options("standard input can be read only once"));
    }
    Ok(())
}

/// Unlike [`Path::parent`], this gives `.` for a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The path, and then each name that its links lead to. A loop is cut short.
pub(crate) fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_path_buf()), next).take(MOST_LINKS)
}
