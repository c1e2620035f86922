//! Files that appear whole or not at all.
//!
//! A regular file is written under a temporary name beside its own, and renamed at the end.
//! Standard output, devices and FIFOs are written as they are.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::identity::{duplicate, follow_links, index_paths};
use crate::error::{Error, Result};
use crate::path_rules::{folder_of, is_standard_stream};

/// The temporary files of this process, or `None` once they have been discarded.
static UNFINISHED: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));

fn unfinished() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the temporary files of all runs in this process, and makes later ones fail.
///
/// Runs clean up after their own errors. Call this from the thread that handles a fatal signal,
/// just before the process ends.
pub fn discard_unfinished_files() {
    for temporary in unfinished().take().into_iter().flatten() {
        drop(fs::remove_file(temporary));
    }
}

pub(crate) struct OutputFile {
    file: File,
    /// The name for messages.
    label: PathBuf,
    /// The temporary name and the final one.
    rename: Option<(PathBuf, PathBuf)>,
}

impl OutputFile {
    /// Gives all the files their names, or leaves all the old ones.
    pub(crate) fn commit_together(files: &[Self]) -> Result<()> {
        let regular = || files.iter().filter_map(|file| Some((file, file.rename.as_ref()?)));
        for (file, _) in regular() {
            file.file.sync_all().map_err(Error::writing(&file.label))?;
        }
        files.iter().try_for_each(|file| remove_files(&file.indexes()))?;
        // While this is held, a signal cannot end the process between two renames.
        let _unfinished = unfinished();
        let mut replaced = Vec::new();
        for (file, (temporary, path)) in regular() {
            // A second name keeps the old file, if there is one and the file system has links.
            let old = temporary_name().make_in(folder_of(path), |name| fs::hard_link(path, name));
            if let Err(error) = fs::rename(temporary, path) {
                replaced.into_iter().for_each(|(path, old)| put_back(path, old));
                return Err(Error::writing(&file.label)(error));
            }
            replaced.push((path.as_path(), old.ok()));
        }
        Ok(())
    }

    /// Starts a file, or standard output for `None` and `-`.
    pub(crate) fn create(path: Option<&Path>) -> Result<Self> {
        let path = path.filter(|path| !is_standard_stream(path));
        let label = path.unwrap_or(Path::new("standard output"));
        let opened = path.map_or_else(|| Ok((duplicate(io::stdout())?, None)), open);
        let (file, rename) = opened.map_err(Error::writing(label))?;
        Ok(Self { file, label: label.into(), rename })
    }

    pub(crate) fn label(&self) -> &Path {
        &self.label
    }

    pub(crate) fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).map_err(Error::writing(&self.label))
    }

    /// The name that a regular file will get, at the end of any links.
    pub(super) fn target(&self) -> Option<&Path> {
        self.rename.as_ref().map(|(_, target)| target.as_path())
    }

    /// The folder of a regular file.
    pub(super) fn folder(&self) -> Option<&Path> {
        self.target().map(folder_of)
    }

    /// The indexes that may describe the file that this one replaces.
    pub(super) fn indexes(&self) -> Vec<PathBuf> {
        self.target().map_or(Vec::new(), |_| index_paths(&self.label))
    }

    /// Gives the file its name, and removes the indexes of the old one.
    pub(crate) fn commit(self) -> Result<()> {
        let outdated = self.indexes();
        self.commit_removing(&outdated)
    }

    /// Gives the file its name. The `outdated` files, which describe the old one, go just before.
    pub(super) fn commit_removing(self, outdated: &[PathBuf]) -> Result<()> {
        let Some((temporary, path)) = &self.rename else {
            return Ok(());
        };
        // A network file system may report a full disk only now.
        self.file.sync_all().map_err(Error::writing(&self.label))?;
        remove_files(outdated)?;
        fs::rename(temporary, path).map_err(Error::writing(&self.label))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for OutputFile {
    fn drop(&mut self) {
        if let (Some((temporary, _)), Some(unfinished)) = (&self.rename, &mut *unfinished()) {
            drop(fs::remove_file(temporary));
            unfinished.retain(|other| other != temporary);
        }
    }
}

fn temporary_name() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".swapscan-").suffix(".tmp");
    builder
}

/// Undoes a rename as far as it can. The error that called for this is the one to report.
fn put_back(path: &Path, old: Option<tempfile::NamedTempFile<()>>) {
    match old {
        Some(old) => drop(old.persist(path)),
        None => drop(fs::remove_file(path)),
    }
}

fn remove_files(paths: &[PathBuf]) -> Result<()> {
    for path in paths.iter().filter(|path| path.is_file()) {
        fs::remove_file(path).map_err(Error::writing(path))?;
    }
    Ok(())
}

fn open(path: &Path) -> io::Result<(File, Option<(PathBuf, PathBuf)>)> {
    let old = path.metadata().ok();
    let target = follow_links(path);
    let Some(target) = target.filter(|_| old.as_ref().is_none_or(Metadata::is_file)) else {
        return Ok((File::options().append(true).open(path)?, None));
    };
    if old.is_some() {
        // Renaming would replace a file that is write-protected.
        File::options().write(true).open(&target)?;
    }
    let mut unfinished = unfinished();
    let unfinished = unfinished.as_mut().ok_or(io::Error::other("the process is ending"))?;
    let create = |name: &Path| File::options().write(true).create_new(true).open(name);
    let folder = folder_of(&target);
    folder.metadata()?;
    let (file, temporary) = temporary_name().make_in(folder, create)?.keep()?;
    unfinished.push(temporary.clone());
    if let Some(old) = old {
        // Some file systems have no permissions to keep.
        drop(file.set_permissions(Permissions::from_mode(old.mode() & 0o777)));
    }
    Ok((file, Some((temporary, target))))
}
