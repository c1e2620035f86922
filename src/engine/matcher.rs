//! What every engine can do.

use super::query::Distance;
use super::scratch::Scratch;

/// An engine, compiled for one query. Texts are normalized, and windows have the pattern's length.
pub(crate) trait Matcher: Send {
    /// That of the window's cheapest alignment, if it is a hit.
    fn distance(&self, window: &[u8], scratch: &mut Scratch) -> Option<Distance>;

    /// Reads all of `text`, and reports the start and the distance of each hit, in order.
    fn scan(&self, text: &[u8], scratch: &mut Scratch, report: &mut dyn FnMut(usize, Distance));

    /// For each number of swaps that is allowed, the alignments with exactly that many. Counts
    /// stop at `u64::MAX`.
    fn count_alignments(&self, window: &[u8], scratch: &mut Scratch) -> Vec<u64>;

    /// Roughly the bytes that the compiled query holds.
    fn heap_size(&self) -> usize;
}
