//! The lines of a table, with errors that say where they are.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use crate::error::{Error, Result};

/// Several times the longest row that a scan writes.
const LONGEST: u64 = 1 << 18;

const LINE_ENDS: [char; 2] = ['\r', '\n'];

/// Visits the lines that are not blank, and stops at the first for which `visit` has a complaint.
pub(super) fn for_each(
    text: impl Read,
    path: &Path,
    mut visit: impl FnMut(&str) -> Result<(), String>,
) -> Result<()> {
    let (mut text, mut line) = (BufReader::with_capacity(1 << 16, text), Vec::new());
    let start = text.fill_buf().map_err(Error::reading(path))?;
    let line_end = if start.contains(&b'\r') && !start.contains(&b'\n') { b'\r' } else { b'\n' };
    for number in 1.. {
        line.clear();
        let mut limited = text.by_ref().take(LONGEST);
        if limited.read_until(line_end, &mut line).map_err(Error::reading(path))? == 0 {
            break;
        }
        let content = String::from_utf8_lossy(&line);
        let outcome = match content.trim_matches(LINE_ENDS).trim_start_matches('\u{FEFF}') {
            _ if limited.limit() == 0 => Err("the line is too long for a table".into()),
            content if content.trim_ascii().is_empty() => Ok(()),
            content if content.contains(LINE_ENDS) => {
                Err("the file mixes CR and LF line ends; save it with one kind".into())
            }
            content => visit(content),
        };
        outcome.map_err(|reason| Error::content(path, Some(number), reason))?;
    }
    Ok(())
}
