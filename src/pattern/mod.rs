//! The batch of patterns, as the user gave it and as the search needs it.

mod batch;
mod shuffle;
mod strings;
mod targets;

pub use batch::Patterns;
pub(crate) use targets::{Target, Targets};
