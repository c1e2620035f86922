//! Flanks: the ten letters beside an end, towards the middle of the target.
//!
//! **Relies on:** without swaps, each mismatch in a flank is one of the whole window.
//!
//! An entry that carries its flank is nearly always rejected without another look at memory. Each
//! letter has four bits, one for each code. The text sets the bit of its code, and the target those
//! of the codes that do *not* fit, so the bits that both set are the mismatches:
//!
//! ```text
//! code           ACGT ACGT
//! target  A R    0111 0101    R is A or G
//! text    C G    0100 0010
//! both           0100 0000    one mismatch
//! ```

use crate::alphabet::Alphabet;
use crate::bits::first_bits;
use crate::filter::letters::Symbols;
use crate::filter::openings::End;
use crate::filter::tracks::Tracks;

pub(in crate::filter) const FLANK_LETTERS: usize = 10;
const BITS: usize = 4 * FLANK_LETTERS;

/// The bits of each 4-gram of codes.
const BITS_OF_GRAM: [u16; 256] = {
    let mut table = [0; 256];
    let mut step = 0;
    while step < 4 * 256 {
        let (gram, letter) = (step / 4, step % 4);
        table[gram] |= 1 << (4 * letter + (gram >> (2 * letter) & 3));
        step += 1;
    }
    table
};

/// The number of a listed end, above the bits of its flank. Packing saves a quarter of a listing.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(C, packed(4))]
pub(super) struct Flanked(u64);

impl Flanked {
    /// For an `end` of `q` letters. Where the flank passes the target's other end, anything fits.
    pub(super) fn new(
        number: usize,
        alphabet: Alphabet,
        target: &[u8],
        end: End,
        q: usize,
    ) -> Self {
        debug_assert!(number < 1 << (64 - BITS));
        let misfits = |&letter: &u8| u64::from(!Symbols::Codes.set(alphabet, letter) & 0xF);
        let flank = match end {
            End::Opening => {
                target[q..].iter().take(FLANK_LETTERS).rfold(0, |all, x| all << 4 | misfits(x))
            }
            End::Closing => {
                let before = &target[..target.len() - q];
                before.iter().fold(0, |all, x| all >> 4 | misfits(x) << (BITS - 4))
            }
        };
        Self((number as u64) << BITS | flank)
    }

    #[inline(always)]
    pub(super) fn number(self) -> usize {
        (self.0 >> BITS) as usize
    }

    /// Against the flank of the text on this end's side.
    #[inline(always)]
    pub(super) fn mismatches(self, text: u64) -> usize {
        debug_assert!(text >> BITS == 0, "the number must not count");
        (self.0 & text).count_ones() as usize
    }
}

/// The flanks of the text's q-gram at `position`: the one after it, and the one before it.
#[inline(always)]
pub(super) fn in_text(tracks: &Tracks, position: u16, q: usize) -> [u64; 2] {
    let from = |start: u16| {
        let bits =
            |offset: usize| BITS_OF_GRAM[usize::from(tracks.grams4[usize::from(start) + offset])];
        u64::from(bits(0)) | u64::from(bits(4)) << 16 | u64::from(bits(8)) << 32
    };
    let outside = (FLANK_LETTERS as u16).saturating_sub(position);
    let before = from(position + outside - FLANK_LETTERS as u16) << (4 * outside);
    [from(position + q as u16) & first_bits(BITS), before & first_bits(BITS)]
}
