//! What each kind of CPU must provide.

/// The bytes in the widest vector. Buffers have this much slack at their ends.
pub(in crate::filter) const MAX_LANES: usize = 64;

/// Operations on vectors of bytes. Arithmetic wraps. A mask has one bit for each lane.
pub(in crate::filter) trait Simd: Copy {
    const LANES: usize;
    type Vector: Copy;

    /// Runs `work`, compiled with this CPU's features. Only what is inlined into it has them, so it
    /// and all that it calls with vectors must be `#[inline(always)]`.
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T;

    /// Reads the first `LANES` bytes. Like `store`, it panics if there are fewer.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    fn store(self, vector: Self::Vector, bytes: &mut [u8]);
    fn splat(self, byte: u8) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn equal(self, a: Self::Vector, b: Self::Vector) -> u64;

    /// The entries of `table` for the low five bits of each lane.
    fn look_up(self, table: &[u8; 32], indexes: Self::Vector) -> Self::Vector;

    /// The lanes whose bytes are in `set`.
    fn in_set(self, set: &ByteSet, bytes: Self::Vector) -> u64;

    /// The sum of each lane, the lanes before it, and the last lane of `previous`.
    fn running_sums(self, bytes: Self::Vector, previous: Self::Vector) -> Self::Vector;

    /// Writes `base + i` for each bit `i` of `mask`, and returns how many that was. It may
    /// overwrite up to `LANES` entries.
    #[inline(always)]
    fn write_positions(self, mut mask: u64, base: u16, out: &mut [u16]) -> usize {
        let count = mask.count_ones() as usize;
        // Writing a few too many costs less than a mispredicted end of the loop.
        for group in out[..Self::LANES].chunks_exact_mut(8) {
            for position in group {
                *position = base + mask.trailing_zeros() as u16;
                mask &= mask.wrapping_sub(1);
            }
            if mask == 0 {
                break;
            }
        }
        count
    }
}

/// A set of bytes: bit `b / 32` of entry `b % 32` stands for `b`.
pub(in crate::filter) type ByteSet = [u8; 32];

pub(in crate::filter) fn insert(set: &mut ByteSet, byte: u8) {
    set[usize::from(byte % 32)] |= 1 << (byte / 32);
}
