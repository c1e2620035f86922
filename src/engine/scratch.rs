//! The working memory of all the engines together.

use super::sets::table::Table;
use super::{align, dawg, dp};

/// One thread's working memory. It grows to fit the longest pattern and is then reused.
#[derive(Default)]
pub(crate) struct Scratch {
    dawg: dawg::Scratch,
    dp: dp::Columns,
    align: align::Scratch,
    pub(super) sets: Table,
}

// Each of the paper's algorithms is lent its own part, and knows nothing of the others.

impl AsMut<dawg::Scratch> for Scratch {
    fn as_mut(&mut self) -> &mut dawg::Scratch {
        &mut self.dawg
    }
}

impl AsMut<dp::Columns> for Scratch {
    fn as_mut(&mut self) -> &mut dp::Columns {
        &mut self.dp
    }
}

impl AsMut<align::Scratch> for Scratch {
    fn as_mut(&mut self) -> &mut align::Scratch {
        &mut self.align
    }
}
