//! `merge`: joins the parts of a sharded run.

use std::io;
use std::path::{Path, PathBuf};

use super::args::MergeArgs;
use super::progress::Progress;
use super::{Failure, Result};

pub fn run(args: &MergeArgs) -> Result {
    let mut parts = Vec::new();
    for path in &args.parts {
        if path.is_dir() {
            parts.extend(parts_in(path).map_err(Failure::at(path))?);
        } else {
            parts.push(path.clone());
        }
    }
    let progress = Progress::new(args.output.quiet, String::new());
    progress.finish(swapscan::merge(&parts, &args.output.to_output(args.index))?);
    Ok(())
}

pub fn parts_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "part"));
    Ok(paths)
}
