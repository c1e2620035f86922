//! Vectors as plain arrays, for any CPU. The compiler vectorises what it can.

use std::array::from_fn;

use super::operations::{ByteSet, Simd};

#[derive(Clone, Copy)]
pub(super) struct Portable;

/// The unit tests take the width of AVX-512, so that it is tested on CPUs without it too.
const LANES: usize = if cfg!(test) { 64 } else { 32 };

type Bytes = [u8; LANES];

impl Simd for Portable {
    const LANES: usize = LANES;
    type Vector = Bytes;

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Bytes {
        let mut vector = [0; LANES];
        vector.copy_from_slice(&bytes[..LANES]);
        vector
    }

    #[inline(always)]
    fn store(self, vector: Bytes, bytes: &mut [u8]) {
        bytes[..LANES].copy_from_slice(&vector);
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Bytes {
        [byte; LANES]
    }

    #[inline(always)]
    fn sub(self, a: Bytes, b: Bytes) -> Bytes {
        from_fn(|i| a[i].wrapping_sub(b[i]))
    }

    #[inline(always)]
    fn equal(self, a: Bytes, b: Bytes) -> u64 {
        to_mask(from_fn(|i| u8::from(a[i] == b[i])))
    }

    #[inline(always)]
    fn look_up(self, table: &[u8; 32], indexes: Bytes) -> Bytes {
        from_fn(|i| table[usize::from(indexes[i] % 32)])
    }

    #[inline(always)]
    fn in_set(self, set: &ByteSet, bytes: Bytes) -> u64 {
        let entries = self.look_up(set, bytes);
        to_mask(from_fn(|i| entries[i] >> (bytes[i] / 32) & 1))
    }

    #[inline(always)]
    fn running_sums(self, bytes: Bytes, previous: Bytes) -> Bytes {
        let mut sum = previous[LANES - 1];
        from_fn(|i| {
            sum = sum.wrapping_add(bytes[i]);
            sum
        })
    }
}

/// Packs lanes that are 0 or 1. The product gathers eight of them in its top byte.
#[inline(always)]
fn to_mask(lanes: Bytes) -> u64 {
    lanes.as_chunks().0.iter().rev().fold(0, |mask, &eight| {
        mask << 8 | u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56
    })
}
