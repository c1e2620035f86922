//! Which letters match which. Every rule about case, RNA, masking and letter sets is here.

/// Stands for every letter of a text that matches nothing. It can be a mismatch.
pub(crate) const BLANK: u8 = 0;

/// Stands where no window may reach: between records, and at a stop in a peptide search.
pub(crate) const BARRIER: u8 = b'\n';

const CAPITALS: &[u8; 26] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// The kind of sequence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alphabet {
    /// A, C, G and T (or U) on two strands. Patterns may hold IUPAC codes.
    #[default]
    Dna,
    /// A to Z and `*`, each matching itself, on one strand.
    Protein,
    /// Protein as mass spectrometry sees it: I, L and J match each other, a pattern's B, Z and X
    /// stand for several residues, and patterns may carry modifications.
    Peptide,
}

impl Alphabet {
    /// Whether a letter of a pattern matches a letter of a sequence.
    ///
    /// ```
    /// use swapscan::Alphabet::{Dna, Peptide};
    ///
    /// assert!(Dna.matches('Y', 'u') && !Dna.matches('N', 'N'));
    /// assert!(Peptide.matches('B', 'D') && !Peptide.matches('D', 'B'));
    /// ```
    pub fn matches(self, in_pattern: char, in_sequence: char) -> bool {
        let letter = u8::try_from(in_pattern).ok().and_then(|byte| self.pattern_letter(byte));
        letter.is_some_and(|letter| self.meanings(letter).contains(&self.normalized(in_sequence)))
    }

    /// Whether no window may hold this letter of a sequence, even as a mismatch: a line end, or the
    /// stop `*` in [`Peptide`](Self::Peptide).
    pub fn is_barrier(self, in_sequence: char) -> bool {
        self.normalized(in_sequence) == BARRIER
    }

    fn normalized(self, letter: char) -> u8 {
        let mut text = [u8::try_from(letter).unwrap_or(BLANK)];
        self.normalize(&mut text, false);
        text[0]
    }

    /// A pattern's letter in upper case, with T for U in DNA, if it belongs to the alphabet.
    pub(crate) fn pattern_letter(self, letter: u8) -> Option<u8> {
        Some(self.spelling()[usize::from(letter)]).filter(|&letter| letter != BLANK)
    }

    /// Whether [`pattern_letter`](Self::pattern_letter) leaves all of a text as it is.
    pub(crate) fn is_spelled(self, text: &[u8]) -> bool {
        let spelling = self.spelling();
        text.iter().all(|&byte| spelling[usize::from(byte)] == byte && byte != BLANK)
    }

    /// Each byte as a pattern's letter, or a blank.
    fn spelling(self) -> &'static [u8; 256] {
        const fn table(alphabet: Alphabet) -> [u8; 256] {
            let mut table = [BLANK; 256];
            let mut byte = 0;
            while byte < table.len() {
                let upper = match (alphabet, (byte as u8).to_ascii_uppercase()) {
                    (Alphabet::Dna, b'U') => b'T',
                    (_, upper) => upper,
                };
                if !alphabet.meanings(upper).is_empty() {
                    table[byte] = upper;
                }
                byte += 1;
            }
            table
        }
        match self {
            Self::Dna => &const { table(Self::Dna) },
            Self::Protein => &const { table(Self::Protein) },
            Self::Peptide => &const { table(Self::Peptide) },
        }
    }

    /// The letters of a normalized text that a pattern's letter matches.
    pub(crate) const fn meanings(self, letter: u8) -> &'static [u8] {
        match (self, letter) {
            (Self::Dna, _) => bases(letter),
            (Self::Protein, b'*') => b"*",
            (Self::Peptide, b'I' | b'J' | b'L') => b"IJL",
            (Self::Peptide, b'B') => b"BDN",
            (Self::Peptide, b'Z') => b"EQZ",
            (Self::Peptide, b'X') => CAPITALS,
            (_, b'A'..=b'Z') => std::slice::from_ref(&CAPITALS[(letter - b'A') as usize]),
            _ => b"",
        }
    }

    /// Whether a pattern's letter matches every letter of the alphabet.
    pub(crate) fn is_wildcard(self, letter: u8) -> bool {
        matches!((self, letter), (Self::Dna, b'N') | (Self::Peptide, b'X'))
    }

    /// How a letter of a normalized text is written.
    pub(crate) fn shown(self, letter: u8) -> u8 {
        match (self, letter) {
            (Self::Dna, BLANK) => b'N',
            (_, BLANK) => b'X',
            _ => letter,
        }
    }

    /// Rewrites a text as capitals of the alphabet, blanks and barriers.
    pub(crate) fn normalize(self, text: &mut [u8], skip_masked: bool) {
        // Plain arithmetic without tables or branches, so that these loops are vectorised.
        let folded = if skip_masked { 0 } else { 26 };
        if self == Self::Dna {
            for letter in text {
                let base = capital(*letter, folded);
                // U (0x55) follows T (0x54). A (0x41) and C (0x43) differ only in the bit worth 2.
                let base = base - u8::from(base == b'U');
                let is_base = (base | 2 == b'C') | (base == b'G') | (base == b'T');
                debug_assert_eq!(is_base, matches!(base, b'A' | b'C' | b'G' | b'T'));
                *letter = keep_if(base, is_base | (base == BARRIER));
            }
        } else {
            let stop = if self == Self::Peptide { BARRIER } else { b'*' };
            for letter in text {
                let residue = capital(*letter, folded);
                *letter = keep_if(residue, residue.is_ascii_uppercase() | (residue == BARRIER))
                    | keep_if(stop, residue == b'*');
            }
        }
    }
}

/// The capital of each of the first `folded` small letters, and any other byte as it is.
///
/// A small letter lies 32 above its capital. A byte below `a` wraps to 159 or more, so one
/// comparison checks both ends: with 26 folded, `c` gives 2 and becomes `C`, but `C` gives 226.
#[inline(always)]
fn capital(byte: u8, folded: u8) -> u8 {
    debug_assert!(folded <= 26, "only letters have capitals");
    byte - 32 * u8::from(byte.wrapping_sub(b'a') < folded)
}

/// The letter, or else a blank: `true` negated is `0xFF`, which keeps every bit, and `false` is 0.
#[inline(always)]
fn keep_if(letter: u8, keep: bool) -> u8 {
    const { assert!(BLANK == 0) };
    letter & u8::from(keep).wrapping_neg()
}

const fn bases(iupac_code: u8) -> &'static [u8] {
    match iupac_code {
        b'A' => b"A",
        b'C' => b"C",
        b'G' => b"G",
        b'T' => b"T",
        b'R' => b"AG",
        b'Y' => b"CT",
        b'S' => b"CG",
        b'W' => b"AT",
        b'K' => b"GT",
        b'M' => b"AC",
        b'B' => b"CGT",
        b'D' => b"AGT",
        b'H' => b"ACT",
        b'V' => b"ACG",
        b'N' => b"ACGT",
        _ => b"",
    }
}

/// Turns a DNA pattern, or normalized DNA, into its reverse complement.
pub(crate) fn reverse_complement(dna: &mut [u8]) {
    const COMPLEMENTS: [u8; 256] = {
        let (codes, partners) = (b"ACGTRYKMBVDH", b"TGCAYRMKVBHD");
        let mut complements = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            complements[byte] = byte as u8;
            byte += 1;
        }
        let mut code = 0;
        while code < codes.len() {
            complements[codes[code] as usize] = partners[code];
            code += 1;
        }
        complements
    };
    dna.reverse();
    for base in dna {
        *base = COMPLEMENTS[usize::from(*base)];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn surviving(alphabet: Alphabet, skip_masked: bool) -> String {
        let mut every_byte: Vec<u8> = (0..=255).collect();
        alphabet.normalize(&mut every_byte, skip_masked);
        every_byte.retain(|&letter| letter != BLANK);
        String::from_utf8(every_byte).unwrap()
    }

    #[test]
    fn only_letters_of_the_alphabet_and_barriers_survive() {
        let letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
        assert_eq!(surviving(Alphabet::Dna, false), "\nACGTTACGTT");
        assert_eq!(surviving(Alphabet::Dna, true), "\nACGTT");
        assert_eq!(surviving(Alphabet::Protein, false), format!("\n*{letters}{letters}"));
        assert_eq!(surviving(Alphabet::Protein, true), format!("\n*{letters}"));
        assert_eq!(surviving(Alphabet::Peptide, true), format!("\n\n{letters}"));
    }

    #[test]
    fn the_complement_of_a_code_stands_for_the_complements_of_its_bases() {
        for &code in CAPITALS {
            let (mut complement, mut meant) = ([code], bases(code).to_vec());
            reverse_complement(&mut complement);
            reverse_complement(&mut meant);
            assert_eq!(bases(complement[0]), meant);
        }
    }
}
