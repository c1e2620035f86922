//! Joins parts into the output of a whole run.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;

use super::part::Part;
use crate::error::{Error, Result};
use crate::job::{Notice, Output, Summary};
use crate::output::{self, Frame, RunInfo, SortKey, Writer};
use crate::stages;

/// The parts that stay open while others are read. macOS allows 256 open files by default.
const OPEN_PARTS: usize = 64;

/// Writes exactly what the run would have written without shards. Parts may come in any order.
///
/// # Errors
///
/// If a part is missing, repeated, damaged or from another run. Nothing is written then.
pub fn merge(parts: &[impl AsRef<Path>], output: &Output) -> Result<Summary> {
    merge_with_notices(parts, output, drop)
}

/// [`merge`], where `notify` is told of warnings about the output.
///
/// # Errors
///
/// Those of [`merge`].
pub fn merge_with_notices(
    parts: &[impl AsRef<Path>],
    output: &Output,
    notify: impl FnMut(Notice),
) -> Result<Summary> {
    let paths: Vec<PathBuf> = parts.iter().map(|path| path.as_ref().into()).collect();
    output::check_paths(output, &paths)?;
    let (mut parts, run_info) = open_all(&paths)?;
    let task = parts[0].task;
    output::check_format(output, task)?;

    let (warn, warnings) = channel();
    let last_stage = |file| output::open(file, output, task, run_info, warn);
    let mut writer = stages::open(output, task, parts[0].best, last_stage)?;
    interleave(&mut parts, &mut *writer)?;
    let mut summary = Summary::default();
    parts.iter().for_each(|part| summary.add(part.summary));
    let summary = writer.finish(summary)?;
    warnings.try_iter().map(Notice::Warning).for_each(notify);
    Ok(summary)
}

/// The parts of one whole run in order, and what the first says of that run.
fn open_all(paths: &[PathBuf]) -> Result<(Vec<Part>, RunInfo)> {
    let mut parts = Vec::new();
    let mut run_info = RunInfo::default();
    for path in paths {
        let (part, its_run_info) = Part::with_run_info(path)?;
        if part.shard().number() == 1 {
            run_info = its_run_info;
        }
        parts.push(part);
    }
    check_whole(&mut parts).map_err(|reason| Error::Parts { reason })?;
    Ok((parts, run_info))
}

/// Sorts the parts, and checks that they are those of one run, once each.
fn check_whole(parts: &mut [Part]) -> Result<(), String> {
    parts.sort_by_key(|part| part.shard().number());
    let first = parts.first().ok_or("there are no parts to merge")?;
    let name = |part: &Part| format!("{} (shard {})", part.path.display(), part.shard());
    if let Some(other) = parts.iter().find(|part| part.fingerprint() != first.fingerprint()) {
        return Err(format!(
            "{} and {} are from different runs: their patterns, options, inputs or shard counts differ",
            name(first),
            name(other)
        ));
    }
    if let Some([a, b]) = parts.array_windows().find(|[a, b]| a.shard() == b.shard()) {
        return Err(format!("{} and {} are the same shard; give each once", name(a), name(b)));
    }
    let count = first.shard().count();
    let is_missing =
        |number: &usize| parts.binary_search_by_key(number, |part| part.shard().number()).is_err();
    let missing: Vec<_> =
        (1..=count).filter(is_missing).take(10).map(|number| format!("{number}/{count}")).collect();
    match count - parts.len() {
        0 => Ok(()),
        1 => Err(format!("the part of shard {} is missing; run that shard", missing[0])),
        many => Err(format!(
            "{many} parts are missing, starting with shards {}; run them",
            missing.join(", ")
        )),
    }
}

/// Takes events from whichever part has the least key.
fn interleave(parts: &mut [Part], writer: &mut dyn Writer) -> Result<()> {
    let mut waiting: BinaryHeap<_> =
        (0..parts.len()).map(|index| Reverse((SortKey::default(), index))).collect();
    let mut open = HashMap::new();
    while let Some(Reverse((key, index))) = waiting.pop() {
        let part = &mut parts[index];
        let mut file = open.remove(&index).map_or_else(|| part.resume(), Ok)?;
        loop {
            match part.next_frame(&mut file)? {
                Frame::Event(event) => writer.write(key, event)?,
                Frame::SortKey(next) => {
                    waiting.push(Reverse((next, index)));
                    if open.len() < OPEN_PARTS {
                        open.insert(index, file);
                    }
                    break;
                }
                Frame::End(_) => break,
            }
        }
    }
    Ok(())
}
