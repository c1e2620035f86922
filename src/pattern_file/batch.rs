//! Where the patterns of a file go.

use crate::alphabet::Alphabet;
use crate::error::Result;

pub(crate) trait Batch {
    fn alphabet(&self) -> Alphabet;

    /// Adds a pattern as it was typed. Returns false if it only repeats one.
    fn add(&mut self, name: &str, sequence: &str) -> Result<bool>;
}
