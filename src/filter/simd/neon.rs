//! 32 lanes in two registers, on 64-bit ARM.
//!
//! NEON has no instruction that turns lanes into a mask, and two registers share the cost of making
//! one. A pair is also what its table look-up takes.

use std::arch::aarch64::*;
use std::arch::is_aarch64_feature_detected;

use super::operations::{ByteSet, Simd};

/// Proof that the CPU has the features that `detect` asks for.
#[derive(Clone, Copy, Debug)]
pub(in crate::filter) struct Neon(());

/// Lanes 0 to 15, and lanes 16 to 31.
type Pair = uint8x16x2_t;

impl Neon {
    pub(super) fn detect() -> Option<Self> {
        // Bytes are read as wider numbers here, lowest first.
        (is_aarch64_feature_detected!("neon") && cfg!(target_endian = "little")).then_some(Self(()))
    }

    /// 1, 2, 4 ... 128, twice over.
    #[inline(always)]
    fn powers_of_two(self) -> uint8x16_t {
        // SAFETY: `self` proves NEON.
        unsafe { vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)) }
    }

    /// Packs lanes that are 0 or 255. Lane `i` keeps only bit `i % 8`, so adding neighbours three
    /// times carries nothing, and leaves eight lanes in each byte:
    ///
    /// ```text
    /// lanes   255  0  255  255  0  0  0  255
    /// kept      1  0    4    8  0  0  0  128
    /// added       1       12     0     128    ->   13  128   ->   141 = 0b1000_1101
    /// ```
    #[inline(always)]
    fn to_mask(self, low: uint8x16_t, high: uint8x16_t) -> u64 {
        let bits = self.powers_of_two();
        // SAFETY: `self` proves NEON.
        unsafe {
            let twos = vpaddq_u8(vandq_u8(low, bits), vandq_u8(high, bits));
            let fours = vpaddq_u8(twos, twos);
            let eights = vpaddq_u8(fours, fours);
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(eights)).into()
        }
    }

    /// [`Simd::running_sums`] for one register.
    #[inline(always)]
    fn running_sums_of_half(self, bytes: uint8x16_t, previous: uint8x16_t) -> uint8x16_t {
        // SAFETY: `self` proves NEON.
        unsafe {
            // Taking 16 bytes from place 16 - n of zeros and sums moves the sums up by n lanes.
            let zeros = vdupq_n_u8(0);
            let sums = vaddq_u8(bytes, vextq_u8::<15>(zeros, bytes));
            let sums = vaddq_u8(sums, vextq_u8::<14>(zeros, sums));
            let sums = vaddq_u8(sums, vextq_u8::<12>(zeros, sums));
            let sums = vaddq_u8(sums, vextq_u8::<8>(zeros, sums));
            vaddq_u8(sums, vdupq_laneq_u8::<15>(previous))
        }
    }
}

impl Simd for Neon {
    const LANES: usize = 32;
    type Vector = Pair;

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "neon")]
        fn with_features<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists, so `detect` found this feature.
        unsafe { with_features(work) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Pair {
        // SAFETY: `self` proves NEON, and the slice has the 32 bytes that are read.
        unsafe { vld1q_u8_x2(bytes[..32].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, vector: Pair, bytes: &mut [u8]) {
        // SAFETY: `self` proves NEON, and the slice has the 32 bytes that are written.
        unsafe { vst1q_u8_x2(bytes[..32].as_mut_ptr(), vector) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Pair {
        // SAFETY: `self` proves NEON.
        unsafe { uint8x16x2_t(vdupq_n_u8(byte), vdupq_n_u8(byte)) }
    }

    #[inline(always)]
    fn sub(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves NEON.
        unsafe { uint8x16x2_t(vsubq_u8(a.0, b.0), vsubq_u8(a.1, b.1)) }
    }

    #[inline(always)]
    fn equal(self, a: Pair, b: Pair) -> u64 {
        // SAFETY: `self` proves NEON.
        unsafe { self.to_mask(vceqq_u8(a.0, b.0), vceqq_u8(a.1, b.1)) }
    }

    #[inline(always)]
    fn look_up(self, table: &[u8; 32], indexes: Pair) -> Pair {
        let table = self.load(table);
        // SAFETY: `self` proves NEON.
        unsafe {
            let five_bits = vdupq_n_u8(31);
            uint8x16x2_t(
                vqtbl2q_u8(table, vandq_u8(indexes.0, five_bits)),
                vqtbl2q_u8(table, vandq_u8(indexes.1, five_bits)),
            )
        }
    }

    #[inline(always)]
    fn in_set(self, set: &ByteSet, bytes: Pair) -> u64 {
        let entries = self.look_up(set, bytes);
        // SAFETY: `self` proves NEON.
        unsafe {
            let low_bits = vqtbl1q_u8(self.powers_of_two(), vshrq_n_u8::<5>(bytes.0));
            let high_bits = vqtbl1q_u8(self.powers_of_two(), vshrq_n_u8::<5>(bytes.1));
            self.to_mask(vtstq_u8(entries.0, low_bits), vtstq_u8(entries.1, high_bits))
        }
    }

    #[inline(always)]
    fn running_sums(self, bytes: Pair, previous: Pair) -> Pair {
        let low = self.running_sums_of_half(bytes.0, previous.1);
        uint8x16x2_t(low, self.running_sums_of_half(bytes.1, low))
    }
}
