//! Nameless files for work in progress, whose failures name their folder.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use super::file::OutputFile;
use crate::error::{Error, Result};

pub(crate) struct ScratchFolder {
    folder: PathBuf,
}

impl ScratchFolder {
    /// In `TMPDIR`.
    pub(crate) fn temporary() -> Self {
        Self { folder: std::env::temp_dir() }
    }

    /// On the output's own disk if it has one, and otherwise in `TMPDIR`.
    pub(crate) fn beside(output: &OutputFile) -> Self {
        output.folder().map_or_else(Self::temporary, |folder| Self { folder: folder.into() })
    }

    pub(crate) fn file(&self) -> Result<File> {
        tempfile::tempfile_in(&self.folder).map_err(|error| self.failure(error))
    }

    pub(crate) fn failure(&self, source: io::Error) -> Error {
        Error::Scratch { folder: self.folder.clone(), source }
    }
}
