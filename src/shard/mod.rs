//! Sharing a run among processes: who reads what, and the parts that they leave for `merge`.

mod blocks;
mod fingerprint;
mod merge;
mod part;
mod partition;
mod range;

pub(crate) use fingerprint::fingerprint;
pub use merge::{merge, merge_with_notices};
pub use part::Part;
pub(crate) use part::PartWriter;
pub(crate) use partition::{Partition, Share};
