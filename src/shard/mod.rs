//! Sharing a run among processes: who reads what, and the parts that they leave for `merge`.

mod merge;
mod part;
mod partition;
mod range;

pub use merge::merge;
pub use part::Part;
pub(crate) use part::PartWriter;
pub(crate) use partition::{Partition, Share};
pub(crate) use range::IndexedFasta;
