//! Reads back the rows of `scan --format tsv`.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use super::lines;
use crate::error::{Error, Result, quoted};
use crate::hit::Swap;
use crate::output::{TSV_HEADER, unquote};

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
    /// In order, apart, and within `matched`.
    pub(super) blocks: &'a [Swap],
}

pub(super) fn for_each(text: impl Read, path: &Path, mut visit: impl FnMut(&Row)) -> Result<()> {
    let (mut has_header, mut blocks) = (false, Vec::new());
    lines::for_each(text, path, |line| {
        // Tables that were joined with `cat` have the header more than once.
        if line.starts_with(TSV_HEADER.trim_end()) {
            has_header = true;
            Ok(())
        } else if has_header {
            parse(line, &mut blocks).map(|row| visit(&row))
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

fn parse<'a>(line: &'a str, blocks: &'a mut Vec<Swap>) -> Result<Row<'a>, String> {
    let mut cells = line.split('\t');
    let mut cell = || cells.next().ok_or("the row has too few columns; is the file cut short?");
    let (file, record, start, end) = (cell()?, cell()?, number(cell()?)?, number(cell()?)?);
    let (pattern, strand, swaps) = (cell()?, cell()?, number(cell()?)?);
    let (_swap_counts, _alignments, matched, listed) = (cell()?, cell()?, cell()?, cell()?);
    if !matched.is_ascii() || end <= start || end - start != matched.len() as u64 {
        return Err("the matched letters do not fit the start and the end".into());
    }
    if parse_blocks(listed, matched.len(), blocks).is_none() || blocks.len() as u64 != swaps {
        return Err(format!("{} is not {swaps} swaps in the window", quoted(listed.as_bytes())));
    }
    let [file, record, pattern] = [file, record, pattern].map(unquote);
    Ok(Row { file, record, start, end, pattern, strand, matched, blocks })
}

fn number(cell: &str) -> Result<u64, String> {
    cell.parse().map_err(|_| format!("{} is not a whole number", quoted(cell.as_bytes())))
}

fn parse_blocks(listed: &str, length: usize, blocks: &mut Vec<Swap>) -> Option<()> {
    blocks.clear();
    let mut free = 0;
    for triple in listed.split(',').filter(|_| listed != ".") {
        let mut numbers = triple.splitn(3, ':').map(|number| number.parse::<u16>().ok());
        let mut next = || numbers.next().flatten().map(usize::from);
        let swap = Swap { start: next()?, left: next()?, right: next()? };
        if swap.start < free || swap.span().end > length || swap.left.min(swap.right) == 0 {
            return None;
        }
        free = swap.span().end;
        blocks.push(swap);
    }
    Some(())
}
