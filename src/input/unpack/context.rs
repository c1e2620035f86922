//! What the decoders of one file need besides its bytes.

use std::path::PathBuf;
use std::sync::Arc;

use super::bgzf::Inflaters;
use crate::input::warnings::Warnings;

#[derive(Clone)]
pub(in crate::input) struct Context {
    pub(in crate::input) path: PathBuf,
    pub(in crate::input) warnings: Warnings,
    pub(in crate::input) inflaters: Arc<Inflaters>,
}

impl Context {
    pub(super) fn warn(&self, reason: impl ToString) {
        self.warnings.add(&self.path, reason);
    }
}
