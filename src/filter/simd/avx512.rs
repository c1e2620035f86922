//! 64 lanes, on x86 CPUs since Ice Lake and Zen 4. Older AVX-512 lacks the byte permutes.

use std::arch::x86_64::*;

use super::operations::{ByteSet, Simd};

/// Proof that the CPU has the features that `detect` asks for.
#[derive(Clone, Copy, Debug)]
pub(in crate::filter) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let found = super::avx2::Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2");
        found.then_some(Self(()))
    }

    #[inline(always)]
    fn lane_numbers(self) -> __m512i {
        let mut numbers = [0; 64];
        for (number, lane) in numbers.iter_mut().zip(0..64) {
            *number = lane;
        }
        self.load(&numbers)
    }
}

impl Simd for Avx512 {
    const LANES: usize = 64;
    type Vector = __m512i;

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
        fn with_features<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists, so `detect` found these features.
        unsafe { with_features(work) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m512i {
        // SAFETY: `self` proves AVX-512, and the slice has the 64 bytes that are read.
        unsafe { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, vector: __m512i, bytes: &mut [u8]) {
        // SAFETY: `self` proves AVX-512, and the slice has the 64 bytes that are written.
        unsafe { _mm512_storeu_si512(bytes[..64].as_mut_ptr().cast(), vector) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_sub_epi8(a, b) }
    }

    #[inline(always)]
    fn equal(self, a: __m512i, b: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmpeq_epi8_mask(a, b) }
    }

    #[inline(always)]
    fn look_up(self, table: &[u8; 32], indexes: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512, and the table has the 32 bytes that are read.
        unsafe {
            let twice = _mm512_broadcast_i64x4(_mm256_loadu_si256(table.as_ptr().cast()));
            _mm512_permutexvar_epi8(indexes, twice)
        }
    }

    #[inline(always)]
    fn in_set(self, set: &ByteSet, bytes: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let powers_of_two = _mm512_set1_epi64(0x8040_2010_0804_0201_u64 as i64);
            let bits = _mm512_permutexvar_epi8(_mm512_srli_epi16::<5>(bytes), powers_of_two);
            _mm512_test_epi8_mask(self.look_up(set, bytes), bits)
        }
    }

    #[inline(always)]
    fn running_sums(self, bytes: __m512i, previous: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let mut sums = bytes;
            for shift in [1, 2, 4, 8, 16, 32] {
                let sources = self.sub(self.lane_numbers(), self.splat(shift));
                let shifted = _mm512_maskz_permutexvar_epi8(u64::MAX << shift, sources, sums);
                sums = _mm512_add_epi8(sums, shifted);
            }
            _mm512_add_epi8(sums, _mm512_permutexvar_epi8(self.splat(63), previous))
        }
    }

    #[inline(always)]
    fn write_positions(self, mask: u64, base: u16, out: &mut [u16]) -> usize {
        let (first, second) = out[..64].split_at_mut(32);
        // SAFETY: `self` proves AVX-512, and each half has the 32 entries that are written.
        unsafe {
            let lanes = _mm512_maskz_compress_epi8(mask, self.lane_numbers());
            let base = _mm512_set1_epi16(base as i16);
            let low = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(lanes));
            let high = _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64::<1>(lanes));
            _mm512_storeu_si512(first.as_mut_ptr().cast(), _mm512_add_epi16(low, base));
            _mm512_storeu_si512(second.as_mut_ptr().cast(), _mm512_add_epi16(high, base));
        }
        mask.count_ones() as usize
    }
}
