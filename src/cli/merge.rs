//! `merge`: joins the parts of a sharded run.

use std::io;
use std::path::{Path, PathBuf};

use super::args::MergeArgs;
use super::failure::{Failure, Result};
use super::progress::Progress;

pub fn run(args: &MergeArgs) -> Result {
    let mut parts = Vec::new();
    for path in &args.parts {
        if path.is_dir() {
            parts.extend(parts_in(path).map_err(Failure::at(path))?);
        } else {
            parts.push(path.clone());
        }
    }
    // The merge itself checks that the other parts agree with this one.
    if let (Some(expected), Some(path)) = (&args.expect, parts.first())
        && swapscan::Part::open(path)?.fingerprint() != expected
    {
        let reason = "this part is not from the run that was submitted; submit it again";
        return Err(Failure::Other(format!("{}: {reason}", path.display())));
    }
    let mut progress = Progress::new(args.output.quiet, String::new());
    let output = args.output.to_output(args.index);
    let summary = swapscan::merge_with_notices(&parts, &output, |notice| progress.update(notice))?;
    progress.finish(summary);
    Ok(())
}

fn parts_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "part"));
    Ok(paths)
}
