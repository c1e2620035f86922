//! Leaves out each hit that has a cheaper rival.
//!
//! ```text
//! events --> judge sees each hit --> backlog --> judge's verdict on each hit --> writer
//! ```
//!
//! This happens on the one thread that sees all hits in order, in a run or in a merge, so chunks,
//! threads and shards cannot change the outcome. An event waits in the backlog only until the
//! verdicts on its hits are known.

mod backlog;
mod judge;
mod least;
mod locus;
mod rivalry;
mod selector;

pub(crate) use rivalry::Rivalry;
pub(crate) use selector::Selector;
