//! The warnings that wait to be passed on, from any layer of a reader.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::error::Warning;

/// Its clones share one list.
#[derive(Clone, Default)]
pub(super) struct Warnings(Arc<Mutex<Vec<Warning>>>);

impl Warnings {
    /// Adds a warning, unless it repeats the last one that is waiting.
    pub(super) fn add(&self, path: &Path, reason: impl ToString) {
        let warning = Warning::new(path, reason);
        let mut waiting = self.lock();
        if waiting.last() != Some(&warning) {
            waiting.push(warning);
        }
    }

    pub(super) fn take(&self) -> Vec<Warning> {
        std::mem::take(&mut self.lock())
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Warning>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
