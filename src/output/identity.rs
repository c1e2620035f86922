//! Which file an output's path leads to, and whether two paths lead to the same one.

use std::fs::{File, Metadata};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::path_rules::{folder_of, is_standard_stream, link_chain};

/// The names at which htslib looks for an index of a file, or of the file that a link leads to.
pub(super) fn index_paths(indexed: &Path) -> Vec<PathBuf> {
    let beside =
        |name: PathBuf| ["tbi", "csi", "gzi", "fai"].map(|kind| name.with_added_extension(kind));
    [indexed.into()].into_iter().chain(follow_links(indexed)).flat_map(beside).collect()
}

/// The name that a chain of links ends in, whether it exists or not. `None` for a loop, and for an
/// open descriptor such as `/dev/stdout`, which is to be written and not replaced.
pub(super) fn follow_links(path: &Path) -> Option<PathBuf> {
    let is_descriptor =
        |name: &Path| name.starts_with("/dev/fd") || name.starts_with("/proc/self/fd");
    link_chain(path).take_while(|name| !is_descriptor(name)).find(|name| !name.is_symlink())
}

pub(super) fn duplicate(stream: impl AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

/// The metadata of a file, or for `-` of the one behind `standard`.
fn metadata(path: &Path, standard: impl AsFd) -> Option<Metadata> {
    if is_standard_stream(path) { duplicate(standard).ok()?.metadata() } else { path.metadata() }
        .ok()
}

/// The device and inode of a regular file, or for `-` of the one that `standard` is redirected to.
fn identity(path: &Path, standard: impl AsFd) -> Option<(u64, u64)> {
    metadata(path, standard).filter(Metadata::is_file).map(|file| (file.dev(), file.ino()))
}

/// Whether two outputs that are written side by side would end up in one file or pipe. They may
/// share a device such as `/dev/null`.
pub(crate) fn is_one_output(first: Option<&Path>, second: &Path) -> bool {
    let first = first.unwrap_or(Path::new("-"));
    let stream = |path| {
        let file =
            metadata(path, io::stdout()).filter(|file| !file.file_type().is_char_device())?;
        Some((file.dev(), file.ino()))
    };
    is_one_file(first, second) || stream(first).is_some() && stream(first) == stream(second)
}

/// Fails if `output`, or standard output for `None`, is one of `inputs` under any name. So it does
/// for the indexes that would go with the old output.
pub(crate) fn refuse_to_overwrite<'a>(
    output: Option<&Path>,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let mut paths = output.map_or(Vec::new(), index_paths);
    paths.push(output.unwrap_or(Path::new("-")).into());
    let written: Vec<_> = paths.iter().filter_map(|path| identity(path, io::stdout())).collect();
    if written.is_empty() {
        return Ok(());
    }
    let is_written =
        |input: &&PathBuf| identity(input, io::stdin()).is_some_and(|file| written.contains(&file));
    match inputs.into_iter().find(is_written) {
        Some(input) => {
            Err(Error::content(input, None, "this input is also the output; write to another file"))
        }
        None => Ok(()),
    }
}

/// Whether two outputs, which need not exist yet, would replace each other.
pub(super) fn is_one_file(a: &Path, b: &Path) -> bool {
    let name = |path: &Path| {
        let path = follow_links(path).filter(|path| path.is_file() || !path.exists())?;
        Some(folder_of(&path).canonicalize().ok()?.join(path.file_name()?))
    };
    name(a).is_some() && name(a) == name(b)
}
