//! What the filters read in place of the letters of a text: arrays with an entry for each position.

use super::counts::{CodeCounts, ShortCounts};
use super::letters::{CODES, Planes, WEIGHTS};
use super::simd::{MAX_LANES, Simd};
use crate::alphabet::BLANK;

/// Codes for blanks, by position. With one fixed code, every gap would look like poly-A.
const NOISE: [u8; MAX_LANES] = {
    let mut noise = [0; MAX_LANES];
    let mut lane = 0;
    while lane < MAX_LANES {
        noise[lane] = (0xB7E1_5162_8AED_2A6A_BF71_5880_9CF4_F3C7_u128 >> (2 * lane)) as u8 & 3;
        lane += 1;
    }
    noise
};

const _: () = assert!(CODES[BLANK as usize] == 0, "noise is added to this code");

/// Every `u16` position, plus a `u16` length, is in bounds. That spares the inner loops a check.
const CAPACITY: usize = (1 << 17) + 2 * MAX_LANES;

type Track<T> = Box<[T; CAPACITY]>;

fn new_track<T: Copy + Default>() -> Track<T> {
    let Ok(track) = vec![T::default(); CAPACITY].try_into() else {
        unreachable!("the vector has the array's length")
    };
    track
}

/// The tracks of one strip of text. Entries beyond the strip are stale.
pub(super) struct Tracks {
    /// The letters in the strip.
    pub(super) length: usize,
    /// For each weight, its sum over the letters before each position.
    pub(super) sums: [Track<u8>; 2],
    /// The code of each letter.
    pub(super) codes: Track<u8>,
    /// The 4-gram of codes that starts at each position.
    pub(super) grams4: Track<u8>,
    /// The 8-gram of codes that starts at each position.
    pub(super) grams8: Track<u16>,
    /// The letters before each position, with those of code c counting 256ᶜ. The bytes carry into
    /// each other, but in the difference over a short string each is one code's count.
    counts: Track<u32>,
}

impl Tracks {
    pub(super) fn new() -> Self {
        let sums = [new_track(), new_track()];
        let (codes, grams4, grams8, counts) = (new_track(), new_track(), new_track(), new_track());
        Self { length: 0, sums, codes, grams4, grams8, counts }
    }

    #[inline(always)]
    pub(super) fn fill<S: Simd>(&mut self, simd: S, strip: &[u8]) {
        self.length = strip.len();
        let (whole, rest) = strip.as_chunks::<MAX_LANES>();
        let mut last = [BLANK; MAX_LANES];
        last[..rest.len()].copy_from_slice(rest);

        let mut sums = [simd.splat(0); 2];
        for (number, part) in whole.iter().chain([&last]).enumerate() {
            let base = number * MAX_LANES;
            let mut codes = [0; MAX_LANES];
            for lane in (0..MAX_LANES).step_by(S::LANES) {
                let letters = simd.load(&part[lane..]);
                for (weight, sums) in sums.iter_mut().enumerate() {
                    *sums = simd.running_sums(simd.look_up(&WEIGHTS[weight], letters), *sums);
                    simd.store(*sums, &mut self.sums[weight][base + lane + 1..]);
                }
                simd.store(simd.look_up(&CODES, letters), &mut codes[lane..]);
            }
            for lane in 0..MAX_LANES {
                codes[lane] |= NOISE[lane] & u8::from(part[lane] == BLANK).wrapping_neg();
            }
            self.codes[base..][..MAX_LANES].copy_from_slice(&codes);
        }

        let (codes, grams4) = (&self.codes[..strip.len() + 3], &mut self.grams4[..strip.len()]);
        for (gram, codes) in grams4.iter_mut().zip(codes.array_windows()) {
            let [a, b, c, d] = *codes;
            *gram = a | b << 2 | c << 4 | d << 6;
        }
        let pairs = self.grams4.iter().zip(&self.grams4[4..]);
        for (gram, (&low, &high)) in self.grams8[..strip.len()].iter_mut().zip(pairs) {
            *gram = u16::from_le_bytes([low, high]);
        }
    }

    /// Fills `grams` with every `step`th q-gram of codes from `from` on, for q up to 16.
    #[inline(always)]
    pub(super) fn sample_grams(&self, from: usize, step: usize, q: usize, grams: &mut [u32]) {
        let joined = |low: u16, high: u16| {
            (u32::from(low) | u32::from(high) << 16) & u32::MAX >> (32 - 2 * q)
        };
        // Adjacent ones have a loop of their own, since that can be vectorised.
        if step == 1 {
            let halves = self.grams8[from..].iter().zip(&self.grams8[from + 8..]);
            grams
                .iter_mut()
                .zip(halves)
                .for_each(|(gram, (&low, &high))| *gram = joined(low, high));
        } else {
            for (sample, gram) in grams.iter_mut().enumerate() {
                let position = usize::from((from + sample * step) as u16);
                *gram = joined(self.grams8[position], self.grams8[position + 8]);
            }
        }
    }

    /// The planes of the text from `start` on.
    #[inline(always)]
    pub(super) fn planes<S: Simd>(&self, simd: S, start: u16) -> Planes {
        planes_of(simd, &self.codes[start.into()..])
    }

    /// Fills the track behind [`code_counts`](Self::code_counts), which few indexes need.
    #[inline(always)]
    pub(super) fn count_codes(&mut self) {
        let mut total = 0_u32;
        for (counts, &code) in self.counts[1..].iter_mut().zip(&self.codes[..self.length]) {
            total = total.wrapping_add([1, 1 << 8, 1 << 16, 1 << 24][usize::from(code % 4)]);
            *counts = total;
        }
    }

    #[inline(always)]
    pub(super) fn short_code_counts(&self, start: u16, length: u16) -> ShortCounts {
        debug_assert!(usize::from(length) <= ShortCounts::LETTERS);
        let (start, end) = (usize::from(start), usize::from(start) + usize::from(length));
        ShortCounts(self.counts[end].wrapping_sub(self.counts[start]))
    }

    #[inline(always)]
    pub(super) fn code_counts(&self, start: u16, length: u16) -> CodeCounts {
        const PART: u16 = ShortCounts::LETTERS as u16;
        let part = |done: u16| self.short_code_counts(start + done, PART.min(length - done));
        (0..length).step_by(PART.into()).map(part).fold(CodeCounts::default(), CodeCounts::plus)
    }

    /// The signatures of the windows of `length` letters that start at `from` and in the lanes
    /// after it, one vector for each weight.
    #[inline(always)]
    pub(super) fn signatures<S: Simd>(&self, simd: S, from: u16, length: u16) -> [S::Vector; 2] {
        let (start, end) = (usize::from(from), usize::from(from) + usize::from(length));
        let [first, second] = &self.sums;
        [
            simd.sub(simd.load(&first[end..]), simd.load(&first[start..])),
            simd.sub(simd.load(&second[end..]), simd.load(&second[start..])),
        ]
    }
}

/// The planes of a text's codes, of which there must be a whole vector.
#[inline(always)]
pub(super) fn planes_of<S: Simd>(simd: S, codes: &[u8]) -> Planes {
    let codes = simd.load(codes);
    let one = simd.equal(codes, simd.splat(1)) as u32;
    let two = simd.equal(codes, simd.splat(2)) as u32;
    let three = simd.equal(codes, simd.splat(3)) as u32;
    Planes { low: one | three, high: two | three, known: u32::MAX }
}
