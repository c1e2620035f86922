//! The few vector operations that the filters need, for each kind of CPU.
//!
//! A filter is written once, in safe code, against [`Simd`]. A value of a type that implements it
//! can only be had by detecting the CPU's features, so holding one proves that its methods are safe
//! to call. All the `unsafe` of this crate is below this module.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod hints;
#[cfg(target_arch = "aarch64")]
mod neon;
mod operations;
mod portable;

pub(super) use hints::{large_table, prefetch};
pub(super) use operations::{ByteSet, MAX_LANES, Simd, insert};

use crate::options::SimdLevel;

/// Evaluates an expression, compiled with the features of a [`Simd`].
macro_rules! vectorized {
    ($simd:expr, $work:expr) => {
        $simd.vectorize(
            #[inline(always)]
            || $work,
        )
    };
}
pub(super) use vectorized;

/// Work that is written once for any [`Simd`].
pub(super) trait Kernel {
    fn run<S: Simd>(self, simd: S);
}

/// The vector instructions chosen for a run.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cpu {
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(neon::Neon),
    Portable,
}

impl Cpu {
    pub(super) fn detect(ceiling: SimdLevel) -> Self {
        match ceiling {
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Best => {
                avx512::Avx512::detect().map_or_else(|| Self::detect(SimdLevel::Avx2), Self::Avx512)
            }
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx2 => avx2::Avx2::detect().map_or(Self::Portable, Self::Avx2),
            #[cfg(target_arch = "aarch64")]
            SimdLevel::Best | SimdLevel::Avx2 | SimdLevel::Neon => {
                neon::Neon::detect().map_or(Self::Portable, Self::Neon)
            }
            _ => Self::Portable,
        }
    }

    pub(super) fn run(self, kernel: impl Kernel) {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => kernel.run(simd),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => kernel.run(simd),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd) => kernel.run(simd),
            Self::Portable => kernel.run(portable::Portable),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Operations(fastrand::Rng);

    impl Kernel for Operations {
        fn run<S: Simd>(mut self, simd: S) {
            let mut random = |top| (0..S::LANES).map(|_| self.0.u8(..=top)).collect::<Vec<u8>>();
            let (a, b, table) = (random(255), random(255), random(255));
            let (few, other_few) = (random(2), random(2));
            let table: [u8; 32] = table[..32].try_into().unwrap();
            let bytes = |vector| {
                let mut out = vec![0; S::LANES];
                simd.store(vector, &mut out);
                out
            };
            let each = |lane: &dyn Fn(usize) -> u8| (0..S::LANES).map(lane).collect::<Vec<_>>();
            let lanes = |mask: u64| (0..64).filter(|i| mask >> i & 1 == 1).collect::<Vec<usize>>();
            let (va, vb) = (simd.load(&a), simd.load(&b));

            assert_eq!(bytes(simd.splat(7)), each(&|_| 7));
            assert_eq!(bytes(simd.sub(va, vb)), each(&|i| a[i].wrapping_sub(b[i])));
            assert_eq!(bytes(simd.look_up(&table, va)), each(&|i| table[usize::from(a[i] % 32)]));
            let sum =
                |i: usize| a[..=i].iter().fold(b[S::LANES - 1], |sum, x| sum.wrapping_add(*x));
            assert_eq!(bytes(simd.running_sums(va, vb)), each(&sum));

            let equal = simd.equal(simd.load(&few), simd.load(&other_few));
            assert_eq!(
                lanes(equal),
                Vec::from_iter((0..S::LANES).filter(|&i| few[i] == other_few[i]))
            );
            let mut set = ByteSet::default();
            b.iter().for_each(|&byte| insert(&mut set, byte));
            let members = Vec::from_iter((0..S::LANES).filter(|&i| b.contains(&a[i])));
            assert_eq!(lanes(simd.in_set(&set, va)), members);

            for mask in [0, equal, crate::bits::first_bits(S::LANES)] {
                let mut out = [0; MAX_LANES];
                let count = simd.write_positions(mask, 1000, &mut out);
                let written = out[..count].iter().map(|&position| usize::from(position - 1000));
                assert_eq!(Vec::from_iter(written), lanes(mask));
            }
        }
    }

    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    #[test]
    fn arm_gets_neon_unless_it_is_forbidden() {
        for level in [SimdLevel::Best, SimdLevel::Avx2, SimdLevel::Neon] {
            assert!(matches!(Cpu::detect(level), Cpu::Neon(_)), "{level:?}");
        }
        assert!(matches!(Cpu::detect(SimdLevel::Portable), Cpu::Portable));
    }

    /// The portable level meets the same expectations, so all levels agree with it.
    #[test]
    fn each_level_does_what_the_trait_says() {
        for level in [SimdLevel::Best, SimdLevel::Avx2, SimdLevel::Neon, SimdLevel::Portable] {
            let cpu = Cpu::detect(level);
            println!("{level:?} runs as {cpu:?} on this CPU");
            (0..200).for_each(|seed| cpu.run(Operations(fastrand::Rng::with_seed(seed))));
        }
    }
}
