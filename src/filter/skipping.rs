//! Narrows a run of windows by a count that changes slowly.

use std::ops::Range;

/// What is left of `starts` without the windows at either end that have an `excess`. It must change
/// by at most 1 from window to window, so a window with 30 too many rules out the next 29 as well.
#[inline(always)]
pub(super) fn narrow(starts: Range<usize>, excess: impl Fn(usize) -> usize) -> Range<usize> {
    let Range { mut start, mut end } = starts;
    while start < end
        && let skipped @ 1.. = excess(start)
    {
        start += skipped;
    }
    // The window at `start` has no excess, so no skip can pass it.
    while start < end
        && let skipped @ 1.. = excess(end - 1)
    {
        end -= skipped;
    }
    start..end
}
