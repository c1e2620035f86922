//! The lines of a table, with errors that say where they are.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use crate::error::{Error, Result};

/// Several times the longest row that a scan writes.
const LONGEST: u64 = 1 << 18;

/// Visits the lines that are not blank, and stops at the first for which `visit` has a complaint.
pub(super) fn for_each(
    text: impl Read,
    path: &Path,
    mut visit: impl FnMut(&str) -> Result<(), String>,
) -> Result<()> {
    let (mut text, mut line) = (BufReader::with_capacity(1 << 16, text), Vec::new());
    for number in 1.. {
        line.clear();
        let mut limited = text.by_ref().take(LONGEST);
        if limited.read_until(b'\n', &mut line).map_err(Error::reading(path))? == 0 {
            break;
        }
        let content = String::from_utf8_lossy(&line);
        let verdict = match content.trim_start_matches('\u{FEFF}').trim_end_matches(['\r', '\n']) {
            _ if limited.limit() == 0 => Err("the line is too long for a table".into()),
            "" => Ok(()),
            content => visit(content),
        };
        verdict.map_err(|reason| Error::content(path, Some(number), reason))?;
    }
    Ok(())
}
