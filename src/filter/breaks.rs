//! Breaks: how many factors of a target it takes to spell a text.
//!
//! **Relies on:** a hit is at most 3k + d + 1 factors of its target in a row, with a wrong letter
//! between some of them.
//!
//! The text is read for as long as it continues some factor, by the Shift-And method. The letter
//! that does not is a *break*, and reading starts afresh after it. For the target `ACGTTA`, the text
//! `CGTAGTTC` breaks at its `A` and at its last `C`. Between two breaks, the second included, lies a
//! string that is no factor, and so a seam or a mismatch. A hit therefore holds at most 3k + d + 1
//! breaks, wherever the reading began.

use super::letters::Symbols;
use crate::bits::each_bit;
use crate::pattern::{Target, Targets};

pub(super) struct Breaks {
    length: usize,
    most_breaks: u16,
    /// For each 64 positions of the target, those that each code fits.
    fitting: Box<[[u64; 4]]>,
}

#[derive(Default)]
pub(super) struct Scratch {
    /// The positions of the target at which the text since the last break ends.
    ends: Vec<u64>,
    /// The breaks before each letter of the text.
    breaks: Vec<u16>,
}

impl Breaks {
    pub(super) fn new(targets: &Targets, target: Target) -> Self {
        let (alphabet, letters) = (targets.alphabet(), targets.letters(target));
        let mut fitting = vec![[0; 4]; letters.len().div_ceil(64)];
        for (position, &letter) in letters.iter().enumerate() {
            for code in each_bit(Symbols::Codes.set(alphabet, letter).into()) {
                fitting[position / 64][code] |= 1 << (position % 64);
            }
        }
        let most_breaks = targets.rules(target).most_pieces(letters.len()) as u16;
        Self { length: letters.len(), most_breaks, fitting: fitting.into() }
    }

    /// For each window of `codes`, whether it has few enough breaks.
    #[inline(always)]
    pub(super) fn are_few(
        &self,
        codes: &[u8],
        Scratch { ends, breaks }: &mut Scratch,
    ) -> impl Iterator<Item = bool> {
        breaks.resize(codes.len() + 1, 0);
        // With a constant number of words, they stay in registers.
        match self.fitting.len() {
            1 => self.count(codes, &mut [0; 1], &mut breaks[1..]),
            2 => self.count(codes, &mut [0; 2], &mut breaks[1..]),
            3 => self.count(codes, &mut [0; 3], &mut breaks[1..]),
            words => {
                ends.resize(words, 0);
                self.count(codes, ends, &mut breaks[1..])
            }
        }
        let windows = breaks.iter().zip(&breaks[self.length..]);
        windows.map(|(before, through)| through - before <= self.most_breaks)
    }

    /// Writes the breaks up to and including each code.
    #[inline(always)]
    fn count(&self, codes: &[u8], ends: &mut [u64], breaks: &mut [u16]) {
        debug_assert_eq!(ends.len(), self.fitting.len());
        let fitting = &self.fitting[..ends.len()];
        // All ones just after a break, when a factor may start anywhere.
        let mut afresh = u64::MAX;
        let mut count = 0;
        for (&code, breaks) in codes.iter().zip(breaks) {
            let (mut carry, mut any) = (0, 0);
            for (word, fitting) in ends.iter_mut().zip(fitting) {
                let longer = *word << 1 | carry | afresh;
                carry = *word >> 63;
                *word = longer & fitting[usize::from(code % 4)];
                any |= *word;
            }
            count += u16::from(any == 0);
            afresh = u64::from(any == 0).wrapping_neg();
            *breaks = count;
        }
    }
}
