//! What a whole run must print, worked out with the oracle.

mod question;
mod random;
mod tables;

pub use question::{Question, Row};
pub use random::{random_question, random_wide_question};
pub use tables::{HEADER, bed, counts, tsv};
