//! The step that all counting sorts share.

/// Turns the size of each key's range into where it starts: `2 0 3` becomes `0 2 2`.
pub(super) fn sizes_to_starts(sizes: &mut [u32]) {
    let mut total = 0;
    for size in sizes {
        total += std::mem::replace(size, total);
    }
}
