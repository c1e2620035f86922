//! The last stage of a run that hands its hits to the caller.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::hit::Hit;
use crate::job::Summary;
use crate::output::{Event, SortKey, Writer};

pub(super) struct Visitor<'a, F> {
    pub(super) inputs: &'a [PathBuf],
    pub(super) visit: F,
}

impl<F: FnMut(&Path, &[u8], Hit)> Writer for Visitor<'_, F> {
    fn write(&mut self, key: SortKey, event: Event) -> Result<()> {
        if let Event::Hits(found) = event {
            for &hit in &found.hits {
                (self.visit)(&self.inputs[key.file as usize], &found.record, hit);
            }
        }
        Ok(())
    }

    fn finish(self: Box<Self>, summary: Summary) -> Result<Summary> {
        Ok(summary)
    }
}
