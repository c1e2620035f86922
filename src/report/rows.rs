//! Reads back the rows of `scan --format tsv`.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use super::edits::Edits;
use super::lines;
use crate::error::{Error, Result, quoted};
use crate::output::{tsv_header, unquote};

const WAY_OUT: &str = "a report is made from the output of `swapscan scan --format tsv`";

pub(super) struct Row<'a> {
    pub(super) file: Cow<'a, str>,
    pub(super) record: Cow<'a, str>,
    pub(super) start: u64,
    pub(super) end: u64,
    pub(super) pattern: Cow<'a, str>,
    pub(super) strand: &'a str,
    /// ASCII, with a letter for each position.
    pub(super) matched: &'a str,
    pub(super) edits: &'a Edits,
}

pub(super) fn for_each(text: impl Read, path: &Path, mut visit: impl FnMut(&Row)) -> Result<()> {
    let (mut has_header, mut has_mismatches, mut edits) = (false, false, Edits::default());
    let (header, wider_header) = (tsv_header(false), tsv_header(true));
    lines::for_each(text, path, |line| {
        // Tables that were joined with `cat` have a header more than once.
        if line.starts_with(header.trim_end()) {
            has_header = true;
            has_mismatches = line.starts_with(wider_header.trim_end());
            Ok(())
        } else if has_header {
            parse(line, has_mismatches, &mut edits).map(|row| visit(&row))
        } else {
            Err(format!("this is not the header of a table of hits; {WAY_OUT}"))
        }
    })?;
    if has_header {
        Ok(())
    } else {
        Err(Error::content(path, None, format!("it is empty; {WAY_OUT}")))
    }
}

fn parse<'a>(line: &'a str, has_mismatches: bool, edits: &'a mut Edits) -> Result<Row<'a>, String> {
    let mut cells = line.split('\t');
    let mut cell = || cells.next().ok_or("the row has too few columns; is the file cut short?");
    let (file, record, start, end) = (cell()?, cell()?, number(cell()?)?, number(cell()?)?);
    let (pattern, strand, swaps) = (cell()?, cell()?, number(cell()?)?);
    let (_swap_counts, _alignments, matched, listed) = (cell()?, cell()?, cell()?, cell()?);
    if !matched.is_ascii() || end <= start || end - start != matched.len() as u64 {
        return Err("the matched letters do not fit the start and the end".into());
    }
    if edits.read_swaps(listed, matched.len()) != Some(swaps) {
        return Err(format!("{} is not {swaps} swaps in the window", quoted(listed.as_bytes())));
    }
    let mut read_mismatches = || {
        let (count, listed) = (number(cell()?)?, cell()?);
        if edits.read_substitutions(listed, matched) == Some(count) {
            return Ok(());
        }
        Err(format!("{} is not {count} mismatches in the window", quoted(listed.as_bytes())))
    };
    // Rows may have been put under an older header. There, further cells can also be the user's.
    if let Err(reason) = read_mismatches() {
        if has_mismatches {
            return Err(reason);
        }
        edits.substitutions.clear();
    }
    let [file, record, pattern] = [file, record, pattern].map(unquote);
    Ok(Row { file, record, start, end, pattern, strand, matched, edits })
}

fn number(cell: &str) -> Result<u64, String> {
    cell.parse().map_err(|_| format!("{} is not a whole number", quoted(cell.as_bytes())))
}
