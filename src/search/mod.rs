//! Filters, then an engine, on one text. No files and no threads.

mod explain;
mod held;
mod matchers;
mod memo;
mod searcher;

pub(crate) use explain::{Detail, Explainer, Explanation};
pub(crate) use searcher::{Search, Searcher, WindowHit};
