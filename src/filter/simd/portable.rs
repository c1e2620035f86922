//! Vectors as plain arrays, for any CPU. The compiler vectorises what it can.

use std::array::from_fn;

use super::operations::{ByteSet, Simd};

#[derive(Clone, Copy)]
pub(super) struct Portable;

type Bytes = [u8; 32];

impl Simd for Portable {
    const LANES: usize = 32;
    type Vector = Bytes;

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Bytes {
        let mut vector = [0; 32];
        vector.copy_from_slice(&bytes[..32]);
        vector
    }

    #[inline(always)]
    fn store(self, vector: Bytes, bytes: &mut [u8]) {
        bytes[..32].copy_from_slice(&vector);
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Bytes {
        [byte; 32]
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
        let mut sum = previous[31];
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
