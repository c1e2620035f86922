//! What the filters read in place of letters: running sums of weights, and q-grams.
//!
//! Both are functions of single letters, so a hit remains a hit when it is seen through them. That
//! is why the same filters serve DNA and protein.

use super::simd::{MAX_LANES, Simd};
use crate::alphabet::BLANK;

// The tables are indexed by a letter's low five bits: A is 1, C is 3, G is 7 and T is 20.

/// Two weights for each letter. Those of A, C, G and T are chosen so that DNA strings of one length
/// with nearly the same letter counts differ in each sum, and far-apart ones in at least one.
const WEIGHTS: [[u8; 32]; 2] = [
    [
        94, 0, 76, 1, 90, 186, 175, 218, 226, 157, 113, 84, 184, 67, 159, 170, //
        215, 60, 174, 128, 229, 211, 86, 141, 242, 65, 66, 247, 198, 62, 246, 115,
    ],
    [
        168, 0, 67, 194, 116, 172, 186, 182, 119, 148, 247, 233, 251, 177, 134, 65, //
        166, 202, 224, 85, 1, 221, 135, 90, 145, 188, 255, 189, 108, 137, 132, 210,
    ],
];

/// Two bits for each letter. The amino acids fall into four classes of about equal frequency.
const CODES: [u8; 32] = [
    0, 0, 1, 1, 2, 1, 3, 2, 3, 0, 2, 0, 1, 1, 3, 0, //
    3, 0, 2, 2, 3, 1, 3, 1, 2, 1, 3, 0, 0, 0, 0, 0,
];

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

/// Both sums of the weights of a string. Strings with the same letter counts share it.
pub(super) type Signature = [u8; 2];

pub(super) fn signature(letters: &[u8]) -> Signature {
    [0, 1].map(|track| running_sums(letters, track).last().unwrap_or(0))
}

/// The sum of one weight over each non-empty prefix.
pub(super) fn running_sums(letters: &[u8], track: usize) -> impl Iterator<Item = u8> {
    letters.iter().scan(0_u8, move |sum, letter| {
        *sum = sum.wrapping_add(WEIGHTS[track][usize::from(letter % 32)]);
        Some(*sum)
    })
}

pub(super) fn code(letter: u8) -> u8 {
    CODES[usize::from(letter % 32)]
}

/// Hashes a signature or an 8-gram into the high bits. No two values share a hash.
#[inline(always)]
pub(super) fn spread(value: u16) -> u16 {
    value.wrapping_mul(40_503)
}

/// The low and the high bits of the codes of a string's first 32 letters.
pub(super) type Planes = [u32; 2];

pub(super) fn planes(letters: &[u8]) -> Planes {
    let head = &letters[..letters.len().min(32)];
    [0, 1].map(|bit| {
        head.iter().rev().fold(0, |plane, &letter| plane << 1 | u32::from(code(letter) >> bit & 1))
    })
}

/// The codes of each `q` adjacent letters, with the first in the lowest bits. `q` is 1 to 16.
pub(super) fn grams(letters: &[u8], q: usize) -> impl Iterator<Item = u32> {
    let rolled = letters.iter().scan(0, move |gram, &letter| {
        *gram = *gram >> 2 | u32::from(code(letter)) << (2 * q - 2);
        Some(*gram)
    });
    rolled.skip(q - 1)
}

/// Every `u16` position, plus a `u16` length, is in bounds. That spares the inner loops a check.
const CAPACITY: usize = (1 << 17) + 2 * MAX_LANES;

type Track<T> = Box<[T; CAPACITY]>;

fn new_track<T: Copy + Default>() -> Track<T> {
    let Ok(track) = vec![T::default(); CAPACITY].try_into() else {
        unreachable!("the vector has the array's length")
    };
    track
}

/// The tracks of one tile of text. Entries beyond the tile are stale.
pub(super) struct Tracks {
    /// The letters in the tile.
    pub(super) length: usize,
    /// For each weight, its sum over the letters before each position.
    pub(super) sums: [Track<u8>; 2],
    /// The 4-gram that starts at each position.
    pub(super) quads: Track<u8>,
    /// The 8-gram that starts at each position.
    pub(super) octets: Track<u16>,
    codes: Track<u8>,
}

impl Tracks {
    pub(super) fn new() -> Self {
        let sums = [new_track(), new_track()];
        Self { length: 0, sums, quads: new_track(), octets: new_track(), codes: new_track() }
    }

    #[inline(always)]
    pub(super) fn fill<S: Simd>(&mut self, simd: S, tile: &[u8]) {
        self.length = tile.len();
        let (blocks, rest) = tile.as_chunks::<MAX_LANES>();
        let mut last = [BLANK; MAX_LANES];
        last[..rest.len()].copy_from_slice(rest);

        let mut sums = [simd.splat(0); 2];
        for (number, block) in blocks.iter().chain([&last]).enumerate() {
            let base = number * MAX_LANES;
            let mut codes = [0; MAX_LANES];
            for lane in (0..MAX_LANES).step_by(S::LANES) {
                let letters = simd.load(&block[lane..]);
                for (track, sums) in sums.iter_mut().enumerate() {
                    *sums = simd.running_sums(simd.look_up(&WEIGHTS[track], letters), *sums);
                    simd.store(*sums, &mut self.sums[track][base + lane + 1..]);
                }
                simd.store(simd.look_up(&CODES, letters), &mut codes[lane..]);
            }
            for lane in 0..MAX_LANES {
                codes[lane] |= NOISE[lane] & u8::from(block[lane] == BLANK).wrapping_neg();
            }
            self.codes[base..][..MAX_LANES].copy_from_slice(&codes);
        }

        let (codes, quads) = (&self.codes[..tile.len() + 3], &mut self.quads[..tile.len()]);
        for (quad, codes) in quads.iter_mut().zip(codes.array_windows()) {
            let [a, b, c, d] = *codes;
            *quad = a | b << 2 | c << 4 | d << 6;
        }
        let pairs = self.quads.iter().zip(&self.quads[4..]);
        for (octet, (&low, &high)) in self.octets[..tile.len()].iter_mut().zip(pairs) {
            *octet = u16::from_le_bytes([low, high]);
        }
    }

    /// The [`planes`] of the text from `start` on.
    #[inline(always)]
    pub(super) fn planes<S: Simd>(&self, simd: S, start: u16) -> Planes {
        let codes = simd.load(&self.codes[start.into()..]);
        let one = simd.equal(codes, simd.splat(1)) as u32;
        let two = simd.equal(codes, simd.splat(2)) as u32;
        let three = simd.equal(codes, simd.splat(3)) as u32;
        [one | three, two | three]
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
