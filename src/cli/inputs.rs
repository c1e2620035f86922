//! The files that a search reads.

use std::ffi::OsStr;
use std::io::{self, IsTerminal, Read};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::args::{InputArgs, QueryArgs};
use super::failure::{Failure, Result};
use crate::path_rules::is_standard_stream;

/// The files to search.
pub fn sequence_files(args: &InputArgs) -> Result<Vec<PathBuf>> {
    let mut inputs = args.files.clone();
    if let Some(list) = &args.input_list {
        inputs.extend(listed_inputs(list)?);
    } else if inputs.is_empty() && io::stdin().is_terminal() {
        return Err(Failure::Usage("name a FASTA or FASTQ file to search, or pipe one in".into()));
    } else if inputs.is_empty() {
        inputs.push("-".into());
    }
    Ok(inputs)
}

/// The files of patterns and the list of inputs, which no output may replace either.
pub fn other_files(args: &InputArgs, query: &QueryArgs) -> Vec<PathBuf> {
    query.patterns.pattern_file.iter().chain(&args.input_list).cloned().collect()
}

/// The lines of a list, without blank ones and comments.
fn listed_inputs(list: &Path) -> Result<Vec<PathBuf>> {
    const MOST_BYTES: u64 = 1 << 27;
    let file: Box<dyn Read> = if is_standard_stream(list) {
        Box::new(io::stdin())
    } else {
        Box::new(std::fs::File::open(list).map_err(Failure::at(list))?)
    };
    let mut decoder = encoding_rs_io::DecodeReaderBytesBuilder::new();
    let mut text = Vec::new();
    let mut file = decoder.utf8_passthru(true).strip_bom(true).build(file).take(MOST_BYTES);
    file.read_to_end(&mut text).map_err(Failure::at(list))?;
    let refuse = |reason| Err(Failure::Other(format!("{}: {reason}", list.display())));
    if file.limit() == 0 || text.starts_with(b">") || text.contains(&0) {
        return refuse("this is not a list of files, one a line");
    }
    let lines = text.split(|&byte| byte == b'\n' || byte == b'\r').map(<[u8]>::trim_ascii);
    let paths: Vec<PathBuf> = lines
        .filter(|line| !matches!(line, [] | [b'#', ..]))
        .map(|line| OsStr::from_bytes(line).into())
        .collect();
    if paths.is_empty() { refuse("it names no files") } else { Ok(paths) }
}
