//! Which letters match which.
//!
//! Engines compare bytes for equality and nothing else, so every rule about case, RNA, masking
//! and IUPAC codes is applied here, before they see a letter.

/// Stands for every letter of a text that matches nothing. No pattern contains it.
pub(crate) const BLANK: u8 = 0;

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
    /// A pattern's letter in upper case, with T for U in DNA, if it belongs to the alphabet.
    pub(crate) fn pattern_letter(self, letter: u8) -> Option<u8> {
        match (self, letter.to_ascii_uppercase()) {
            (Self::Dna, b'U') => Some(b'T'),
            (Self::Dna, upper) if !bases(upper).is_empty() => Some(upper),
            (Self::Protein, upper @ (b'A'..=b'Z' | b'*')) => Some(upper),
            (Self::Peptide, upper @ b'A'..=b'Z') => Some(upper),
            _ => None,
        }
    }

    /// The letters that a pattern's letter stands for.
    pub(crate) fn meanings(self, letter: &u8) -> &[u8] {
        match self {
            Self::Dna => bases(*letter),
            Self::Protein | Self::Peptide => std::slice::from_ref(letter),
        }
    }

    /// Rewrites a text so that each letter equals the pattern letter that it matches.
    pub(crate) fn normalize(self, text: &mut [u8], skip_masked: bool) {
        // Plain arithmetic without tables or branches, so that these loops are vectorised.
        let lower_case = if skip_masked { 0 } else { 26 };
        let upper = |letter: u8| letter - 32 * u8::from(letter.wrapping_sub(b'a') < lower_case);
        let keep_if = |letter: u8, matches: bool| letter & u8::from(matches).wrapping_neg();
        match self {
            Self::Dna => text.iter_mut().for_each(|letter| {
                let base = upper(*letter);
                let base = base - u8::from(base == b'U');
                *letter = keep_if(base, (base | 2 == b'C') | (base == b'G') | (base == b'T'));
            }),
            Self::Protein | Self::Peptide => text.iter_mut().for_each(|letter| {
                let residue = upper(*letter);
                *letter = keep_if(residue, residue.is_ascii_uppercase() | (residue == b'*'));
            }),
        }
    }
}

fn bases(iupac_code: u8) -> &'static [u8] {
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

/// Turns normalized DNA into its reverse complement.
pub(crate) fn reverse_complement(dna: &mut [u8]) {
    dna.reverse();
    for base in dna {
        *base = match *base {
            b'A' => b'T',
            b'C' => b'G',
            b'G' => b'C',
            b'T' => b'A',
            other => other,
        };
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
    fn only_letters_of_the_alphabet_survive() {
        let letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
        assert_eq!(surviving(Alphabet::Dna, false), "ACGTTACGTT");
        assert_eq!(surviving(Alphabet::Dna, true), "ACGTT");
        assert_eq!(surviving(Alphabet::Protein, false), format!("*{letters}{letters}"));
        assert_eq!(surviving(Alphabet::Protein, true), format!("*{letters}"));
    }
}
