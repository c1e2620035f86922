//! From the text of a table to its cells. A plain list is a table of one column.

mod detect;
mod separator;

use std::io::Read;

use super::cells::Grid;
use super::encoding::decode;
use super::summary::PatternFile;
use crate::alphabet::Alphabet;
use crate::error::{Error, Result, SWAPPED_FILES_HINT};
use crate::limits;

pub(super) fn read(source: impl Read, alphabet: Alphabet, file: &PatternFile) -> Result<Grid> {
    let mut grid = Grid::new(alphabet);
    let text = match String::from_utf8(with_line_feeds(all_bytes(source, file)?)) {
        Ok(text) => text,
        Err(error) => {
            grid.is_legacy = true;
            error.as_bytes().split_inclusive(|&byte| byte == b'\n').map(decode).collect()
        }
    };
    let text = text.trim_start_matches('\u{FEFF}');
    let filled = detect::separator(text, alphabet).fill(&mut grid, text);
    filled.map_err(|(line, reason)| file.error(Some(line), reason))?;
    Ok(grid)
}

fn all_bytes(mut source: impl Read, file: &PatternFile) -> Result<Vec<u8>> {
    // So many bytes without a line end are a genome, which need not be read to its end.
    const LONGEST_LINE: usize = 1 << 20;
    let mut bytes = Vec::new();
    loop {
        let start = bytes.len();
        let read = source.by_ref().take(LONGEST_LINE as u64).read_to_end(&mut bytes);
        if read.map_err(Error::reading(&file.path))? < LONGEST_LINE {
            return Ok(bytes);
        }
        if memchr::memchr2(b'\n', b'\r', &bytes[start..]).is_none() {
            let reason =
                format!("a line is longer than {LONGEST_LINE} bytes; {SWAPPED_FILES_HINT}");
            return Err(file.error(None, reason));
        }
        if bytes.len() > limits::TABLE_BYTES {
            let reason = format!("it has more than {} bytes, the limit", limits::TABLE_BYTES);
            return Err(file.error(None, format!("{reason}; {SWAPPED_FILES_HINT}")));
        }
    }
}

/// Turns CRLF and CR into LF.
fn with_line_feeds(mut bytes: Vec<u8>) -> Vec<u8> {
    if memchr::memchr(b'\r', &bytes).is_some() {
        let mut follows_return = false;
        bytes.retain_mut(|byte| {
            let is_second_half = follows_return && *byte == b'\n';
            follows_return = *byte == b'\r';
            if follows_return {
                *byte = b'\n';
            }
            !is_second_half
        });
    }
    bytes
}
