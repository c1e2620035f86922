//! 32 lanes, on x86 CPUs since Haswell and Zen.

use std::arch::x86_64::*;

use super::operations::{ByteSet, Simd};

/// Proof that the CPU has the features that `detect` asks for.
#[derive(Clone, Copy, Debug)]
pub(in crate::filter) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        found.then_some(Self(()))
    }
}

impl Simd for Avx2 {
    const LANES: usize = 32;
    type Vector = __m256i;

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn with_features<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists, so `detect` found these features.
        unsafe { with_features(work) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m256i {
        // SAFETY: `self` proves AVX2, and the slice has the 32 bytes that are read.
        unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, vector: __m256i, bytes: &mut [u8]) {
        // SAFETY: `self` proves AVX2, and the slice has the 32 bytes that are written.
        unsafe { _mm256_storeu_si256(bytes[..32].as_mut_ptr().cast(), vector) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn sub(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_sub_epi8(a, b) }
    }

    #[inline(always)]
    fn equal(self, a: __m256i, b: __m256i) -> u64 {
        // SAFETY: `self` proves AVX2.
        u64::from(unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)) } as u32)
    }

    #[inline(always)]
    fn look_up(self, table: &[u8; 32], indexes: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2, and each load reads one half of the 32-byte table.
        unsafe {
            let low = _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast()));
            let high = _mm256_broadcastsi128_si256(_mm_loadu_si128(table[16..].as_ptr().cast()));
            let nibbles = _mm256_and_si256(indexes, self.splat(15));
            _mm256_blendv_epi8(
                _mm256_shuffle_epi8(low, nibbles),
                _mm256_shuffle_epi8(high, nibbles),
                _mm256_slli_epi16::<3>(indexes),
            )
        }
    }

    #[inline(always)]
    fn in_set(self, set: &ByteSet, bytes: __m256i) -> u64 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let powers_of_two = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            let bit_numbers = _mm256_and_si256(_mm256_srli_epi16::<5>(bytes), self.splat(7));
            let bits = _mm256_shuffle_epi8(powers_of_two, bit_numbers);
            self.equal(_mm256_and_si256(self.look_up(set, bytes), bits), bits)
        }
    }

    #[inline(always)]
    fn running_sums(self, bytes: __m256i, previous: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            // Byte shifts stay within each half, so the lower half's total is added afterwards.
            let sums = _mm256_add_epi8(bytes, _mm256_slli_si256::<1>(bytes));
            let sums = _mm256_add_epi8(sums, _mm256_slli_si256::<2>(sums));
            let sums = _mm256_add_epi8(sums, _mm256_slli_si256::<4>(sums));
            let sums = _mm256_add_epi8(sums, _mm256_slli_si256::<8>(sums));
            let totals = _mm256_shuffle_epi8(sums, self.splat(15));
            let sums = _mm256_add_epi8(sums, _mm256_permute2x128_si256::<0x08>(totals, totals));
            let carry = _mm256_permute4x64_epi64::<0xFF>(previous);
            _mm256_add_epi8(sums, _mm256_shuffle_epi8(carry, self.splat(15)))
        }
    }
}
