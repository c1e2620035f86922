//! What a path says about an input. `-` is standard input.

use std::fs::File;
use std::io;
use std::path::Path;

use super::lookahead::Stream;
use crate::error::{Error, Result};
use crate::path_rules::is_standard_stream;

/// What to call an input in a message.
pub(crate) fn label(path: &Path) -> &Path {
    if is_standard_stream(path) { Path::new("standard input") } else { path }
}

/// A guess at the letters in so many bytes of input: most of it is compressed, and a pipe, whose
/// size is unknown, may well hold a chromosome.
pub(crate) fn letters_in(bytes: Option<u64>) -> u64 {
    bytes.map_or(100_000_000, |bytes| bytes.saturating_mul(3))
}

/// The size of an input, if it is a regular file. Fails if it does not exist or is a directory.
/// Opens nothing, because a FIFO can be read only once.
pub(crate) fn size(path: &Path) -> Result<Option<u64>> {
    if is_standard_stream(path) {
        return Ok(None);
    }
    let metadata = path.metadata().map_err(Error::reading(path))?;
    if metadata.is_dir() {
        return Err(Error::content(path, None, "this is a directory; name the files in it"));
    }
    Ok(metadata.is_file().then_some(metadata.len()))
}

/// The bytes of an input, as they are stored.
pub(crate) fn open_raw(path: &Path) -> Result<Stream> {
    size(path)?;
    if is_standard_stream(path) {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(Error::reading(path))?))
}
