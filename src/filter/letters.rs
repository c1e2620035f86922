//! How the filters see letters: as two weights, as a 2-bit code, or as a 4-bit residue.
//!
//! Each is a function of a single letter, so a hit remains a hit when it is seen through one. That
//! is why the same filters serve DNA and protein. None of them tells I, J and L apart.

use crate::alphabet::Alphabet;

// The tables are indexed by a letter's low five bits: A is 1, C is 3, G is 7 and T is 20.

/// Two weights for each letter. Those of A, C, G and T are chosen so that DNA strings of one length
/// with nearly the same letter counts differ in each sum, and far-apart ones in at least one.
pub(super) const WEIGHTS: [[u8; 32]; 2] = [
    [
        94, 0, 76, 1, 90, 186, 175, 218, 226, 184, 184, 84, 184, 67, 159, 170, //
        215, 60, 174, 128, 229, 211, 86, 141, 242, 65, 66, 247, 198, 62, 246, 115,
    ],
    [
        168, 0, 67, 194, 116, 172, 186, 182, 119, 251, 251, 233, 251, 177, 134, 65, //
        166, 202, 224, 85, 1, 221, 135, 90, 145, 188, 255, 189, 108, 137, 132, 210,
    ],
];

/// Two bits for each letter. The amino acids fall into four sets of about equal frequency.
pub(super) const CODES: [u8; 32] = numbered(&["AKQRWO", "CEIJLMUZ", "GBDHSY", "TFNPVX"]);

/// Four bits for each amino acid. Rare ones share theirs.
const RESIDUES: [u8; 32] = numbered(&[
    "HX", "IJL", "S", "EZ", "A", "G", "P", "V", "KO", "R", "T", "Q", "BD", "NW", "FM", "CUY",
]);

/// The table that gives the letters of each set its number.
const fn numbered(sets: &[&str]) -> [u8; 32] {
    let mut table = [0; 32];
    let mut number = 0;
    while number < sets.len() {
        let mut letters = sets[number].as_bytes();
        while let [letter, rest @ ..] = letters {
            table[*letter as usize % 32] = number as u8;
            letters = rest;
        }
        number += 1;
    }
    table
}

/// What a pattern's letter stands for, as far as any filter can tell.
pub(super) fn meanings(alphabet: Alphabet, letter: u8) -> &'static [u8] {
    match alphabet.meanings(letter) {
        b"IJL" => b"L",
        meanings => meanings,
    }
}

/// The letters of a q-gram: `bits` for each, with the first in the lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbols {
    Codes,
    Residues,
}

impl Symbols {
    /// The finest view that suits the alphabet.
    pub(super) fn finest(alphabet: Alphabet) -> Self {
        if alphabet == Alphabet::Dna { Self::Codes } else { Self::Residues }
    }

    pub(super) fn bits(self) -> usize {
        match self {
            Self::Codes => 2,
            Self::Residues => 4,
        }
    }

    /// The longest q-gram whose letters, in twice the bits, are less than a `u64`.
    pub(super) fn longest_gram(self) -> usize {
        31 / self.bits()
    }

    #[inline(always)]
    pub(super) fn of(self, letter: u8) -> u8 {
        let table = match self {
            Self::Codes => &CODES,
            Self::Residues => &RESIDUES,
        };
        table[usize::from(letter % 32)]
    }

    /// A bit for the symbol of each meaning of a pattern's letter.
    pub(super) fn set(self, alphabet: Alphabet, letter: u8) -> u16 {
        alphabet.meanings(letter).iter().fold(0, |set, &meaning| set | 1 << self.of(meaning))
    }

    /// Each q-gram of plain letters, of at most 32 bits.
    #[inline(always)]
    pub(super) fn grams(self, letters: &[u8], q: usize) -> impl Iterator<Item = u32> {
        let bits = self.bits();
        let rolled = letters.iter().scan(0, move |gram, &letter| {
            *gram = *gram >> bits | u32::from(self.of(letter)) << (bits * (q - 1));
            Some(*gram)
        });
        rolled.skip(q - 1)
    }
}

/// Both sums of the weights of a string. Strings with the same letter counts share it.
pub(super) type Signature = [u8; 2];

pub(super) fn signature(letters: &[u8]) -> Signature {
    [0, 1].map(|weight| running_sums(letters, weight).last().unwrap_or(0))
}

/// The sum of one of the two weights over each non-empty prefix.
pub(super) fn running_sums(letters: &[u8], weight: usize) -> impl Iterator<Item = u8> {
    letters.iter().scan(0_u8, move |sum, letter| {
        *sum = sum.wrapping_add(WEIGHTS[weight][usize::from(letter % 32)]);
        Some(*sum)
    })
}

/// Hashes a signature or an 8-gram into the high bits. No two values share a hash.
#[inline(always)]
pub(super) fn spread(value: u16) -> u16 {
    value.wrapping_mul(40_503)
}

/// The codes of a string's first 32 letters: bit `i` of each word belongs to letter `i`.
///
/// ```text
/// letter  A C N T
/// code    0 1 - 3
/// low     0 1 0 1
/// high    0 0 0 1
/// known   1 1 0 1
/// ```
#[derive(Clone, Copy, Default)]
pub(super) struct Planes {
    pub(super) low: u32,
    pub(super) high: u32,
    /// The letters that have one code only. The others are taken to match anything.
    pub(super) known: u32,
}

impl Planes {
    pub(super) const LETTERS: usize = 32;

    pub(super) fn new(alphabet: Alphabet, pattern: &[u8]) -> Self {
        let mut planes = Self::default();
        for (position, &letter) in pattern.iter().take(Self::LETTERS).enumerate() {
            if let Some(code) = only_code(alphabet, letter) {
                planes.low |= (code as u32 & 1) << position;
                planes.high |= (code as u32 >> 1) << position;
                planes.known |= 1 << position;
            }
        }
        planes
    }

    /// Those of a string without sets. Each letter of a protein has just one meaning.
    pub(super) fn of_form(letters: &[u8]) -> Self {
        Self::new(Alphabet::Protein, letters)
    }

    /// The known letters that differ from a window's.
    #[inline(always)]
    pub(super) fn mismatches(self, window: Self) -> usize {
        (((self.low ^ window.low) | (self.high ^ window.high)) & self.known).count_ones() as usize
    }
}

/// The code of a pattern's letter, unless its meanings have several.
pub(super) fn only_code(alphabet: Alphabet, letter: u8) -> Option<usize> {
    let codes = Symbols::Codes.set(alphabet, letter);
    codes.is_power_of_two().then_some(codes.trailing_zeros() as usize)
}

#[test]
fn no_table_tells_leucine_from_isoleucine() {
    for table in [WEIGHTS[0], WEIGHTS[1], CODES, RESIDUES] {
        let [i, j, l] = b"IJL".map(|letter| table[usize::from(letter % 32)]);
        assert_eq!((i, j), (l, l));
    }
}
